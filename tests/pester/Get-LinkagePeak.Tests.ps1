BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    $study = New-LinkedStudy
    $scan = $study | Invoke-LinkageScan -Trait height -Step 2
    $fixed = @{ Method = 'Multiplier'; Seed = 1 }
}

Describe 'Get-LinkagePeak' {
    It 'warns when there are too few replicates for any peak to be significant' {
        $null = New-LinkedStudy | Invoke-LinkageScan -Step 10 |
            Get-LinkagePeak -Method GeneDrop -Replicates 9 -Seed 1 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*9 cannot give a p-value as small as 0.05*'
    }

    It 'finds the simulated locus, with the p-value of the maximum' {
        $peak = $scan | Get-LinkagePeak @fixed | Select-Object -First 1
        $peak.Chromosome, $peak.Verdict | Should -Be 1, 'Significant'
        $peak.Start -le 30 -and $peak.End -ge 30 | Should -BeTrue
        $peak.GenomewidePValue | Should -Be ($scan | Get-GenomewidePValue @fixed).PValue
        $peak.GenomewidePValue | Should -BeGreaterThan $peak.PValue
    }

    It 'keeps only positions within one LOD inside the interval' {
        $peak = $scan | Get-LinkagePeak @fixed | Select-Object -First 1
        $inside = $scan |
            Where-Object { $_.Chromosome -eq 1 -and $_.Position -ge $peak.Start -and $_.Position -le $peak.End }
        ($inside.Lod | Measure-Object -Minimum).Minimum | Should -BeGreaterOrEqual ($peak.Lod - 1)
    }

    It 'takes the verdict from -Alpha' {
        ($scan | Get-LinkagePeak -Alpha 1e-30 @fixed | Select-Object -First 1).Verdict | Should -Be 'Suggestive'
    }

    It 'shows the best peak when there is no linkage' {
        $against = New-IndependentScore 3 | Get-LinkagePeak -Alternative Less
        $against.Verdict, $against.GenomewidePValue | Should -Be 'None', 1
    }

    It 'lists every chromosome of every analysis with -All, best first' {
        $peaks = $study | Invoke-LinkageScan -Trait height, lipid -Step 5 | Get-LinkagePeak -All @fixed
        @($peaks | Group-Object Analysis, Chromosome).Count | Should -Be 4
        $peaks.Lod | Should -Be ($peaks.Lod | Sort-Object -Descending)
    }

    It 'warns that a small study has too few families for multipliers' {
        $null = Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan -Step 10 |
            Get-LinkagePeak @fixed -WarningVariable warnings 3> $null
        $warnings | Should -BeLike '*too few families*GeneDrop*'
    }

    It 'keeps two scans of one trait and statistic apart, or says that it cannot' {
        $plain = $study | Invoke-LinkageScan height -Step 10
        $alike, $labelled = @{}, @{ Label = 'ranked' } |
            ForEach-Object { , @($study | Invoke-LinkageScan height -Step 10 -Transform RankNormal @_) }
        $null = $plain + $alike | Get-LinkagePeak @fixed -WarningVariable said 3> $null
        "$said" | Should -BeLike '*Several scans are named*-Label*'
        { $plain + $alike | ConvertTo-Csv | ConvertFrom-Csv | Get-LinkagePeak -ErrorAction Stop } |
            Should -Throw '*another result at this position*-Label*'

        $live = $plain + $labelled | Get-LinkagePeak -Method Dense -CrossoverRate 2 3> $null
        $read = $plain + $labelled + $plain | ConvertTo-Csv | ConvertFrom-Csv |
            Get-LinkagePeak -Method Dense -CrossoverRate 2 3> $null
        $live.Analysis | Should -Contain 'height RobustHigherMoment ranked'
        $read.GenomewidePValue | Should -Be $live.GenomewidePValue
    }

    It 'says that score rows give the score test, and refuses those that are LODs' {
        $example = Import-LinkageStudy (Join-Path $cases 'small.ped')
        $null = $example | Invoke-LinkageScan height VarianceComponents -Step 20 | Get-FamilyScore |
            Get-LinkagePeak -Seed 1 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*those of its score test*'
        $lods = $example |
            Invoke-LinkageScan -Statistic Parametric -DiseaseAlleleFrequency 0.3 -Penetrance 0.05, 0.25, 0.8 -Step 20 |
            Get-FamilyScore 3> $null
        { $lods | Get-LinkagePeak } | Should -Throw '*LODs, which are not scores*'
    }

    It 'uses null rows that were drawn earlier' {
        $rows = $scan | Get-GenomewideNull -Replicates 99 @fixed
        $peak = $scan | Get-LinkagePeak -NullDistribution $rows | Select-Object -First 1
        $peak.GenomewidePValue | Should -Be ((@($rows | Where-Object ChiSquare -ge $peak.ChiSquare).Count + 1) / 100)
    }

    It 'says what to pipe in place of a study' {
        { $study | Get-LinkagePeak } | Should -Throw '*Invoke-LinkageScan*' -ErrorId 'NoScanRows,*'
    }
}
