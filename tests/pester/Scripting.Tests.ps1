BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1
}

Describe 'In a scheduled script' {
    It 'runs the main job without the plotting or CSV libraries, then exits with code 1 under -ErrorAction Stop' {
        $script = {
            Import-Module $args[0]
            $peaks = @(Import-LinkageStudy $args[1] | Invoke-LinkageScan |
                Get-LinkagePeak -Seed 1 -WarningAction Ignore)
            "Chromosome $($peaks[0].Chromosome)"
            "Loaded $([AppDomain]::CurrentDomain.GetAssemblies().GetName().Name -match 'OxyPlot|CsvHelper')."
            Import-LinkageStudy absent.ped -ErrorAction Stop
            'Went on'
        }
        $run = Invoke-Script $script -ArgumentList $manifest, $example
        $run.Output | Should -Be 'Chromosome 1', 'Loaded .'
        $run.Errors | Should -BeLike '*absent.ped*'
        $run.ExitCode | Should -Be 1
    }

    It 'has no cmdlet that asks by default' {
        $asking = (Get-Command -Module LinkageSig).Where({
            [Management.Automation.CommandMetadata]::new($_).ConfirmImpact -eq 'High'
        })
        $asking | Should -BeNullOrEmpty
    }

    It 'replaces files without a prompt' {
        $shell = New-ModuleShell $TestDrive
        $script = {
            $study = Import-LinkageStudy $args[0]
            $scan = $study | Invoke-LinkageScan -Step 20
            foreach ($time in 1, 2) {
                $null = $study | Export-LinkageStudy -Path again.ped
                $null = $scan | Export-LinkagePlot -Path again.svg -Replicates 200
                $null = $scan | Export-LinkageReport -Path again.html -Replicates 200
            }
        }
        $shell.AddScript($script).AddArgument($example).Invoke()
        $shell.Dispose()
        'ped', 'svg', 'html' | ForEach-Object { "$TestDrive/again.$_" | Should -Exist }
    }
}

Describe 'In parallel runspaces' {
    It 'gives the serial results for a shared study' {
        $study = Import-LinkageStudy $example
        $job = {
            param([object] $Study, [int] $Seed)
            $trait = ('disease', 'height')[$Seed % 2]
            $p = $Study | Invoke-LinkageScan -Trait $trait -Step 5 |
                Get-GenomewidePValue -Method GeneDrop -Replicates 200 -Seed $Seed
            "$Seed $($p.ChiSquare) $($p.PValue)"
        }.ToString()
        $parallel = 1..4 | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:manifest
            & ([scriptblock]::Create($using:job)) $using:study $_
        }
        $parallel | Sort-Object | Should -Be (1..4 | ForEach-Object { & ([scriptblock]::Create($job)) $study $_ })
    }

    It 'resolves a relative path against the location of each runspace' {
        $folders = 3, 5 | ForEach-Object {
            $folder = (New-Item "$TestDrive/$_" -ItemType Directory).FullName
            $null = New-LinkageStudy -FamilyCount $_ -Seed 1 | Export-LinkageStudy -Path "$folder/own.ped"
            $folder
        }
        $counts = $folders | ForEach-Object -Parallel {
            Import-Module $using:manifest
            Set-Location -LiteralPath $_
            (Import-LinkageStudy own.ped -WarningAction Ignore).FamilyCount
        }
        $counts | Sort-Object | Should -Be 3, 5
    }
}
