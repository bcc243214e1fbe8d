BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1
}

Describe 'The module' {
    It 'has a valid manifest, with the version of its assemblies' {
        $module = Test-ModuleManifest $manifest
        $module.Name | Should -Be 'LinkageSig'
        $module.Version |
            Should -Be (Get-Command Invoke-LinkageScan).ImplementingType.Assembly.GetName().Version.ToString(3)
    }

    It 'exports every cmdlet that it has, and lists no other' {
        $built = (Get-Command Invoke-LinkageScan).ImplementingType.Assembly.GetExportedTypes() |
            ForEach-Object { $_.GetCustomAttributes([Management.Automation.CmdletAttribute], $false) } |
            ForEach-Object { "$($_.VerbName)-$($_.NounName)" }
        (Import-PowerShellDataFile $manifest).CmdletsToExport | Sort-Object | Should -Be ($built | Sort-Object)
    }

    It 'is an optimised build' {
        $assembly = (Get-Command Invoke-LinkageScan).ImplementingType.Assembly
        $assembly.GetCustomAttributes([Reflection.AssemblyConfigurationAttribute], $false).Configuration |
            Should -Be 'Release'
    }

    It 'has the recorded public surface' {
        $recorded = Get-Content -LiteralPath (Join-Path $repository 'tests' 'public-surface.txt')
        $current = & $repository/build/Get-PublicSurface.ps1
        $changes = Compare-Object $recorded $current -CaseSensitive -SyncWindow 200 |
            ForEach-Object { "$($_.SideIndicator -eq '=>' ? 'added' : 'removed') $($_.InputObject.Trim())" }
        $changes -join "`n" | Should -BeNullOrEmpty -Because 'a deliberate change is recorded with build.ps1 Surface'
        $current -join "`n" |
            Should -BeExactly ($recorded -join
                "`n") -Because 'a parameter may not move to another cmdlet, nor a column to another place'
    }

    It 'names every library that it ships in the third-party notices' {
        $notices = Get-Content -LiteralPath (Join-Path $repository 'THIRD-PARTY-NOTICES.md') -Raw
        $libraries = (Get-ChildItem -LiteralPath (Join-Path $repository 'lib') -Filter *.dll).Name -notlike
            'LinkageSig.*'
        $libraries | Should -Not -BeNullOrEmpty
        $libraries.Where({ -not $notices.Contains($_) }) | Should -BeNullOrEmpty
    }

    It 'can be imported again, and keeps its studies' {
        $shell = New-ModuleShell
        $script = {
            $study = Import-LinkageStudy examples/example.ped
            Import-Module ./LinkageSig.psd1 -Force
            ($study | Invoke-LinkageScan -Step 10).Count
            Remove-Module LinkageSig
            Import-Module ./LinkageSig.psd1
            ($study | Invoke-LinkageScan -Step 10).Count
        }
        $shell.AddScript($script).Invoke() | Should -Be 12, 12
        $shell.Dispose()
    }

    It 'says what to do when a study is <Case>' -ForEach @(
        @{
            Case = 'only a path'
            Line = { $example | Invoke-LinkageScan -ErrorAction Stop }
            Advice = '*Import-LinkageStudy*example.ped*'
        }
        @{
            Case = 'given by position'
            Line = { Invoke-LinkageScan (Import-LinkageStudy $example) }
            Advice = '*Pipe the study*'
        }
        @{
            Case = 'a scan'
            Line = { Import-LinkageStudy $example | Invoke-LinkageScan | Get-IbdSharing -ErrorAction Stop }
            Advice = '*ScanRow is not a study*'
        }
        @{
            Case = 'deserialised'; Advice = '*another process*'
            Line = {
                Import-LinkageStudy $example | ConvertTo-CliXml | ConvertFrom-CliXml |
                    Get-PolygenicModel -ErrorAction Stop
            }
        }
    ) {
        $Line | Should -Throw $Advice
    }

    It 'says how to build it when it is not built' {
        Copy-Item -LiteralPath $manifest, (Join-Path $repository 'LinkageSig.psm1'),
            (Join-Path $repository 'views') $TestDrive -Recurse
        $shell = [powershell]::Create().AddCommand('Import-Module').AddArgument("$TestDrive/LinkageSig.psd1")
        $null = $shell.AddParameter('ErrorAction', 'Stop')
        { $shell.Invoke() } | Should -Throw '*build.ps1 Build*'
        $shell.Dispose()
    }
}

Describe 'Beside a module with its own CsvHelper and MathNet' {
    BeforeAll {
        # Empty stand-ins with a later version, which the runtime would take in place of ours.
        foreach ($name in 'CsvHelper', 'MathNet.Numerics') {
            $identity = "$name, Version=99.0.0.0"
            $builder = [Reflection.Emit.PersistedAssemblyBuilder]::new($identity, [object].Assembly, $null)
            $null = $builder.DefineDynamicModule($name).DefineType("$name.StandIn", 'Public').CreateType()
            $builder.Save("$TestDrive/$name.dll")
        }
        New-ModuleManifest "$TestDrive/Other.psd1" -RequiredAssemblies 'CsvHelper.dll', 'MathNet.Numerics.dll'
        Set-Content "$TestDrive/weight.csv" 'Family,Person,weight', 'F1,3,70', 'F1,4,64.5'

        $other = 'Import-Module ./Other.psd1'
        $ours = {
            Import-Module $args[0]
            $study = Import-LinkageStudy $args[1] -PhenotypePath weight.csv -WarningAction Ignore
            $null = $study | Invoke-LinkageScan -Trait height, lipid -Joint -Step 50 -WarningAction Ignore
        }
        $report = {
            $context = [Runtime.Loader.AssemblyLoadContext]::GetLoadContext($study.GetType().Assembly)
            "Traits $($study.Traits)"
            foreach ($name in 'CsvHelper', 'MathNet.Numerics') {
                "$name theirs $(([type]"$name.StandIn").Assembly.GetName().Version.Major)"
                "$name ours $($context.Assemblies.GetName().Name -contains $name)"
            }
        }
    }

    It 'each gets its own when LinkageSig is imported <_>' -ForEach 'first', 'second' {
        $steps = $_ -eq 'first' ? ($ours, $other) : ($other, $ours)
        $run = Invoke-Script (@('$ErrorActionPreference = "Stop"'; $steps; $report) -join "`n") -ArgumentList $manifest,
            $example
        $run.Errors | Should -BeNullOrEmpty
        $run.Output | Should -Be 'Traits disease height lipid weight', 'CsvHelper theirs 99', 'CsvHelper ours True',
            'MathNet.Numerics theirs 99', 'MathNet.Numerics ours True'
    }
}
