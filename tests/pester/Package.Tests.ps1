BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1

    $mainJob = {
        $pedigree = Join-Path (Get-Module LinkageSig -ListAvailable).ModuleBase 'examples' 'example.ped'
        $peaks = Import-LinkageStudy $pedigree |
            Invoke-LinkageScan | Get-LinkagePeak -Seed 1 -WarningAction Ignore
        $peak = @($peaks)[0]
        $peak.GetType().Assembly.Location
        "$($peak.Chromosome) $($peak.Position) $($peak.GenomewidePValue)"
        (Get-Help Get-LinkagePeak).PSTypeNames -contains 'MamlCommandHelpInfo'
        ($peak | Out-String) -match 'Chr Position'
        $installed = Test-ModuleManifest (Get-Module LinkageSig -ListAvailable).Path
        Test-Path (Join-Path $installed.ModuleBase 'THIRD-PARTY-NOTICES.md')
    }
    $peak = @(Import-LinkageStudy $example | Invoke-LinkageScan | Get-LinkagePeak -Seed 1 -WarningAction Ignore)[0]

    function Assert-MainJob([object] $Run, [string] $Folder) {
        $Run.Errors | Should -BeNullOrEmpty
        $location, $rest = $Run.Output
        $location | Should -BeLike "$Folder*"
        $rest | Should -Be "$($peak.Chromosome) $($peak.Position) $($peak.GenomewidePValue)", 'True', 'True', 'True'
    }
}

Describe 'Outside the checkout' {
    # Only on Linux can the repository list and the modules folder be pointed away from the user's own.
    It 'the package installs from a local repository and runs the main job' -Skip:(-not $IsLinux) {
        $install = {
            $ErrorActionPreference = 'Stop'
            $null = & $args[0] Pack -NoBuild -Destination feed
            Register-PSResourceRepository Local (Convert-Path feed) -Trusted
            Install-PSResource LinkageSig -Repository Local
        }
        # Install-PSResource goes by HOME, and PowerShell by XDG_DATA_HOME.
        $data = (New-Item "$TestDrive/home/.local/share" -ItemType Directory).FullName
        $user = @{ HOME = "$TestDrive/home"; XDG_DATA_HOME = $data; PSModulePath = '' }
        $run = Invoke-Script "$install`n$mainJob" $user (Join-Path $repository 'build.ps1')
        Assert-MainJob $run $data
    }

    It 'an installed clone runs the main job, even on a platform that it was not precompiled for' {
        $modules = Join-Path $TestDrive 'modules'
        $install = {
            $ErrorActionPreference = 'Stop'
            foreach ($time in 1, 2) { $null = & $args[0] Install -NoBuild -Destination modules }
            Get-ChildItem modules/LinkageSig/*/lib/* -Directory | Remove-Item -Recurse
            $env:PSModulePath = (Convert-Path modules), (Join-Path $PSHOME 'Modules') -join [IO.Path]::PathSeparator
        }
        Assert-MainJob (Invoke-Script "$install`n$mainJob" -ArgumentList (Join-Path $repository 'build.ps1')) $modules
    }
}
