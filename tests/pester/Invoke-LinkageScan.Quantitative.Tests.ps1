BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $unlinked = New-LinkageStudy -Shape Sibs3 -FamilyCount 1500 -ChromosomeLength 10 -Seed 1
}

Describe 'Invoke-LinkageScan on quantitative traits' {
    It 'uses RobustHigherMoment by default' {
        $rows = $study | Invoke-LinkageScan height -Step 30
        $rows.Analysis | Select-Object -Unique | Should -Be 'height RobustHigherMoment'
        $rows[0].Information | Should -BeGreaterThan 0
    }

    It 'gives each trait and statistic the rows that it has alone' {
        $all = $study | Invoke-LinkageScan height,
            lipid -Statistic RobustLrt, Regression, HasemanElston -Covariate age -Step 30 -WarningAction Ignore
        $all | Group-Object Analysis | Should -HaveCount 6
        $alone = $study | Invoke-LinkageScan lipid HasemanElston -Covariate age -Step 30 -WarningAction Ignore
        $together = @($all | Where-Object Analysis -EQ 'lipid HasemanElston')
        $together | Should -HaveCount $alone.Count
        0..($alone.Count - 1) | ForEach-Object { [Math]::Abs($together[$_].Z - $alone[$_].Z) | Should -BeLessThan 1e-4 }
    }

    It 'passes the population values on' {
        $model = @{ Mean = 170; Variance = 50; Heritability = 0.6 }
        $row = $study | Invoke-LinkageScan height Regression @model -Chromosome 1 -Step 30 |
            Where-Object Position -EQ 30
        [Math]::Abs($row.Lod - 1.722) | Should -BeLessThan 0.001
    }

    It 'warns of a skewed trait unless it is transformed' {
        $null = $study | Invoke-LinkageScan lipid VarianceComponents -Step 30 -WarningVariable raw 3> $null
        $null = $study |
            Invoke-LinkageScan lipid VarianceComponents -Step 30 -Transform RankNormal -WarningVariable ranked 3> $null
        "$raw" | Should -Match 'not normal.*RobustLrt'
        "$ranked" | Should -Not -Match 'not normal'
    }

    It 'never loses likelihood by adding dominance' {
        $additive = $study | Invoke-LinkageScan height VarianceComponents -Step 20
        $both = $study | Invoke-LinkageScan height VarianceComponents -Step 20 -Dominance
        0..($both.Count - 1) | ForEach-Object { $both[$_].Lod | Should -BeGreaterThan ($additive[$_].Lod - 1e-4) }
        $both[0].DominanceEffect | Should -Not -BeNullOrEmpty
        $both[0].Z | Should -BeNullOrEmpty
    }

    It 'stacks traits in a joint Haseman-Elston test' {
        $rows = $study | Invoke-LinkageScan height, lipid HasemanElston -Joint -Step 30 -WarningAction Ignore
        $rows.Analysis | Select-Object -Unique | Should -Be 'height+lipid HasemanElston'
        ($rows | Get-FamilyScore).Component | Select-Object -Unique | Should -Be 'height', 'lipid'
    }

    It 'gives <_> the pointwise threshold by multipliers at one position of a large normal sample' -ForEach @(
        'VarianceComponents', 'StudentT', 'RobustWald', 'Score', 'SibshipScore', 'RobustHigherMoment', 'HasemanElston'
    ) {
        $row = $unlinked | Invoke-LinkageScan trait $_ -Step 0 -WarningAction Ignore | Select-Object -First 1
        $threshold = $row | Get-GenomewideThreshold -Method Multiplier -Replicates 20000 -Seed 1 -WarningAction Ignore

        # The draws have variance sum(U^2) / V, which is 1 to within the standard error of that sum.
        $squares = ($row | Get-FamilyScore).Score.ForEach{ $_ * $_ } | Measure-Object -Average -StandardDeviation
        $relativeError = $squares.StandardDeviation / $squares.Average / [Math]::Sqrt($squares.Count)
        [Math]::Abs($threshold.ChiSquare - 2.7055) |
            Should -BeLessThan (3 * (2.7055 * $relativeError + $threshold.StandardError))
    }
}

Describe 'Invoke-LinkageScan on quantitative traits with imported IBD' {
    BeforeAll {
        $file = Join-Path $TestDrive 'ibd.csv'
        $study | Get-IbdSharing -Chromosome 1 -Step 30 | Export-Csv $file
        $imported = Import-LinkageStudy (Join-Path $cases 'small.ped') -IbdPath $file
    }

    It 'gives what the markers give' {
        $statistics = 'VarianceComponents', 'RobustLrt', 'StudentT', 'Wald', 'RobustWald', 'Score', 'RobustScore',
            'HigherMoment', 'HasemanElston', 'HasemanElstonOriginal'
        $expected = $study | Invoke-LinkageScan height $statistics -Chromosome 1 -Step 30 -WarningAction Ignore
        $actual = $imported | Invoke-LinkageScan height $statistics -WarningAction Ignore
        $actual | Should -HaveCount $expected.Count
        0..($actual.Count - 1) | Where-Object { [Math]::Abs($actual[$_].Z - $expected[$_].Z) -gt 1e-4 } |
            Should -BeNullOrEmpty
    }

    It 'falls back on HigherMoment by default, and says so' {
        $rows = $imported | Invoke-LinkageScan height -WarningVariable warned -WarningAction SilentlyContinue
        $rows[0].Analysis | Should -Be 'height HigherMoment'
        "$warned" | Should -Match 'RobustHigherMoment, needs markers'
    }

    It 'says what <_> lacks' -ForEach 'Regression', 'RobustHigherMoment' {
        { $imported | Invoke-LinkageScan height $_ -ErrorAction Stop } |
            Should -Throw "$_ needs the covariance*" -ErrorId 'NeedsGenotypes*'
    }
}
