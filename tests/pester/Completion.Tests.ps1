BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1

    $shell = New-ModuleShell
    $shell.AddScript({
            $study = Import-LinkageStudy examples/example.ped
            $odd = New-LinkageStudy -FamilyCount 2 -Trait "Crohn's", 'HDL' -Seed 1
            $number = 3
        }).Invoke()

    function Get-Completion([string] $Line) {
        $completion = [Management.Automation.CommandCompletion]::CompleteInput($Line, $Line.Length, $null, $shell)
        $completion.CompletionMatches.ForEach('CompletionText')
    }
}
AfterAll { $shell.Dispose() }

Describe 'Tab completion' {
    It 'of <Line> is <Expected>' -ForEach @(
        @{ Line = 'Invoke-LinkageScan -Statistic Npl'; Expected = 'NplAll', 'NplPairs' }
        @{ Line = 'Get-LinkagePeak -Method G'; Expected = 'GeneDrop' }
        @{ Line = 'Get-GenomewideThreshold -Scale N'; Expected = 'NplScore' }
        @{ Line = '$study | Invoke-LinkageScan -Trait '; Expected = 'disease', 'height', 'lipid' }
        @{ Line = '$study | Invoke-LinkageScan -Trait height, L'; Expected = 'lipid' }
        @{ Line = 'Invoke-LinkageScan -Study $study -Trait h'; Expected = 'height' }
        @{ Line = '$study | Split-LinkageStudy -Nuclear | Get-PolygenicModel -Covariate a'; Expected = 'age' }
        @{ Line = '$odd | Get-MultivariateLrtNull -Trait '; Expected = "'Crohn''s'", 'HDL' }
    ) {
        Get-Completion $Line | Should -Be $Expected
    }

    It 'offers no trait for <_>' -ForEach '$number | Invoke-LinkageScan -Trait heig',
        '$unset | Invoke-LinkageScan -Trait heig', 'Invoke-LinkageScan -Trait heig' {
        Get-Completion $_ | Should -BeNullOrEmpty
    }

    It 'knows the traits on every cmdlet that picks one from a study' {
        $commands = (Get-Command -Module LinkageSig).Where({
            $_.Parameters.ContainsKey('Trait') -and -not $_.Parameters.ContainsKey('Shape')
        })
        $commands.Name.Where({ (Get-Completion "`$study | $_ -Trait dis") -notcontains 'disease' }) |
            Should -BeNullOrEmpty
    }
}
