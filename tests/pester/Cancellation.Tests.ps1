BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1

    # The limit only keeps a failure from hanging the suite. Left alone, each job below outlasts it or never ends.
    function Wait-Until([scriptblock] $Condition) {
        for ($tries = 0; $tries -lt 1500 -and -not (& $Condition); $tries++) { Start-Sleep -Milliseconds 20 }
        [bool](& $Condition)
    }

    # Linux lists the threads of a process by name, which shows whether the work itself has ended.
    function Test-Working {
        $IsLinux -and [IO.Directory]::GetDirectories('/proc/self/task').Where({
            (Get-Content "$_/comm" -ErrorAction Ignore) -eq 'LinkageSig'
        })
    }

    function Assert-Interruptible([string] $Cmdlet, [string] $Script, [scriptblock] $Release = {}) {
        $shell.Commands.Clear()
        $shell.Streams.ClearStreams()
        $running = $shell.AddScript($Script).BeginInvoke()
        $hasProgress = {
            @($shell.Streams.Progress.ReadAll()).Where({ $_.Activity -eq $Cmdlet }) -and ($seen.Value = $true)
        }
        $seen = [ref]$false
        $null = Wait-Until { $seen.Value -or (& $hasProgress) -or $running.IsCompleted }
        $stopping = $shell.BeginStop($null, $null)
        $stopped = Wait-Until { $stopping.IsCompleted }
        & $Release

        $seen.Value | Should -BeTrue -Because "$Cmdlet must show progress ($($shell.InvocationStateInfo.Reason))"
        $stopped | Should -BeTrue
        $shell.InvocationStateInfo.State | Should -Be 'Stopped'
        Wait-Until { -not (Test-Working) } | Should -BeTrue -Because 'the work must end too'
    }

    $shell = New-ModuleShell $TestDrive
    $setup = {
        $study = Import-LinkageStudy $args[0]
        $scan = $study | Invoke-LinkageScan
        $endless = @{ Method = 'GeneDrop'; Replicates = 10000000; ThrottleLimit = 1 }
        $large = New-LinkageStudy Cousins5+5 40 -MarkerSpacing 0.5 -AlleleCount 2 -Penetrance 0.3, 0.5,
            0.8 -MinimumAffected 4 -Seed 1
    }
    $shell.AddScript($setup).AddArgument($example).Invoke()
}
AfterAll { $shell.Dispose() }

Describe 'Progress and Ctrl+C' {
    It 'work in <Cmdlet>' -ForEach @(
        @{ Cmdlet = 'Invoke-LinkageScan'; Script = '$large | Invoke-LinkageScan -ThrottleLimit 1' }
        @{ Cmdlet = 'Get-IbdSharing'; Script = '$large | Get-IbdSharing -ThrottleLimit 1' }
        @{ Cmdlet = 'Get-LinkagePeak'; Script = '$scan | Get-LinkagePeak @endless' }
        @{ Cmdlet = 'Get-GenomewideThreshold'; Script = '$scan | Get-GenomewideThreshold @endless' }
        @{ Cmdlet = 'Get-GenomewidePValue'; Script = '$scan | Get-GenomewidePValue @endless' }
        @{ Cmdlet = 'Get-GenomewideNull'; Script = '$scan | Get-GenomewideNull @endless' }
        @{ Cmdlet = 'Export-LinkagePlot'; Script = '$scan | Export-LinkagePlot -Path stopped.svg @endless' }
        @{ Cmdlet = 'Export-LinkageReport'; Script = '$scan | Export-LinkageReport -Path stopped.html @endless' }
        @{
            Cmdlet = 'Get-MultivariateLrtNull'
            Script = 'Get-MultivariateLrtNull -TraitCount 10 -Replicates 10000000 -ThrottleLimit 1'
        }
        @{ Cmdlet = 'Measure-LinkagePower'; Script = 'Measure-LinkagePower -Replicates 1000000 -ThrottleLimit 1' }
        @{
            Cmdlet = 'New-LinkageStudy'
            Script = 'New-LinkageStudy Sibs8 100000 -Penetrance 0, 0, 1 -AlleleFrequency 1e-6 ' +
                '-MinimumAffected 8 -ThrottleLimit 1'
        }
    ) {
        Assert-Interruptible $Cmdlet $Script
        Get-ChildItem "$TestDrive/*stopped*" -Force | Should -BeNullOrEmpty
    }

    # A named pipe stands for a file that is slow to read.
    It 'work in <_>, while it reads' -Skip:$IsWindows -ForEach 'Import-LinkageStudy', 'Test-LinkageStudy',
        'Get-CrossoverRate', 'Get-NplDistribution' {
        $pipe = Join-Path $TestDrive "$_.ped"
        mkfifo $pipe
        Assert-Interruptible $_ "$_ $_.ped" -Release {
            [IO.File]::Open($pipe, 'Open', 'ReadWrite', 'ReadWrite').Dispose()
        }
    }

    It 'leave the session usable' {
        Assert-Interruptible Get-GenomewideNull '$scan | Get-GenomewideNull @endless'
        $shell.Commands.Clear()
        $shell.AddScript('($scan | Get-GenomewideNull -Method GeneDrop -Replicates 20).Count').Invoke() | Should -Be 20
    }
}
