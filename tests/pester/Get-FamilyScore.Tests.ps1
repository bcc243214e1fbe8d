BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $scan = $study | Invoke-LinkageScan -Step 20
    $fixed = @{ Method = 'Multiplier'; Seed = 1; Replicates = 500; WarningAction = 'SilentlyContinue' }
}

Describe 'Get-FamilyScore' {
    It 'gives scores that add up to the NPL score' {
        $scores = $scan[1] | Get-FamilyScore
        $scores.Count | Should -Be $study.FamilyCount
        [Math]::Abs(($scores.Score | Measure-Object -Sum).Sum / [Math]::Sqrt($scores.Count) - $scan[1].Z) |
            Should -BeLessThan 1e-5
    }

    It 'takes a peak' {
        $peak = $scan | Get-LinkagePeak @fixed | Select-Object -First 1
        ($peak | Get-FamilyScore).Position | Select-Object -Unique | Should -Be $peak.Position
    }

    It 'stands in for the scan after a trip through CSV: <Name>' -ForEach @(
        @{ Name = 'NPL'; Options = @{} }
        @{ Name = 'variance components'; Options = @{ Trait = 'height'; Statistic = 'VarianceComponents' } }
        @{ Name = 'two components'; Options = @{ Trait = 'height'; Statistic = 'HasemanElston'; Dominance = $true } }
        @{ Name = 'two traits'; Options = @{ Trait = 'height', 'lipid'; Joint = $true } }
    ) {
        $rows = $study | Invoke-LinkageScan @Options -Step 20 3> $null
        ($rows | Get-FamilyScore | ConvertTo-Csv | ConvertFrom-Csv | Get-GenomewideThreshold @fixed).ChiSquare |
            Should -Be ($rows | Get-GenomewideThreshold @fixed).ChiSquare
    }

    It 'gives the pieces of a pedigree one cluster' {
        $scores = $study | Split-LinkageStudy -Nuclear | Invoke-LinkageScan -Trait height -Step 100 3> $null |
            Get-FamilyScore
        @($scores | Group-Object Cluster).Count | Should -BeLessThan @($scores | Group-Object Family).Count
    }

    It 'says what to pipe in place of rows from a file' {
        { $scan | ConvertTo-Csv | ConvertFrom-Csv | Get-FamilyScore -ErrorAction Stop } |
            Should -Throw '*Invoke-LinkageScan*' -ErrorId 'NotLinked,*'
    }
}
