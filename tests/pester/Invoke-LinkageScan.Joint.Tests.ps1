BeforeAll {
    . $PSScriptRoot/Common.ps1
    $design = @{
        Shape = 'Sibs3', 'Cousins2+2'; FamilyCount = 120, 10; ChromosomeLength = 40, 40; LocusPosition = 20; Seed = 1
        Trait = 'a', 'b'; LocusVariance = 0.5,
            30; PolygenicVariance = 0.3, 40; ResidualVariance = 0.3, 50; AgeEffect = 0.02, 0
    }
    $study = New-LinkageStudy @design
    $quiet = @{ Step = 10; Covariate = 'age'; WarningAction = 'SilentlyContinue' }
    $scan = $study | Invoke-LinkageScan -Statistic VarianceComponents -Joint -Trait a, b @quiet
    $multipliers = @{ Method = 'Multiplier'; Seed = 1; Replicates = 4000; WarningAction = 'SilentlyContinue' }
}

Describe 'Invoke-LinkageScan -Joint' {
    It 'gives the <_> test of any covariance, which its score rows repeat' -ForEach 'Score', 'RobustScore' {
        $rows = $study | Invoke-LinkageScan a, b -Statistic $_ -Joint -Chromosome 1 @quiet
        $peak = $rows | Get-LinkagePeak @multipliers | Select-Object -First 1
        $peak.Position | Should -BeIn 10, 20, 30
        $again = $rows | Get-FamilyScore | ConvertTo-Csv | ConvertFrom-Csv | Get-LinkagePeak @multipliers |
            Select-Object -First 1
        [Math]::Abs($again.ChiSquare - $peak.ChiSquare) | Should -BeLessThan 1e-4
        $again.GenomewidePValue | Should -Be $peak.GenomewidePValue
    }

    It 'finds the locus, with each loading in the units of its trait' {
        $peak = $scan | Get-LinkagePeak @multipliers | Select-Object -First 1
        $peak.Analysis | Should -Be 'a+b VarianceComponents'
        $peak.Chromosome | Should -Be 1
        $peak.GenomewidePValue | Should -BeLessThan 0.01
        $row = $scan | Where-Object { $_.Chromosome -eq 1 -and $_.Position -eq 20 }
        [Math]::Abs($row.Loading_a / [Math]::Sqrt(0.5) - 1) | Should -BeLessThan 0.35
        [Math]::Abs($row.Loading_b / [Math]::Sqrt(30) - 1) | Should -BeLessThan 0.35
    }

    It 'writes the loadings to CSV' {
        ($scan | ConvertTo-Csv | ConvertFrom-Csv).Loading_b | ForEach-Object { [double] $_ } |
            Should -Be $scan.Loading_b
    }

    It 'takes every quantitative trait by default, and their order does not matter' {
        ($study | Invoke-LinkageScan -Joint @quiet).ChiSquare | Should -Be $scan.ChiSquare
        $reversed = $study | Invoke-LinkageScan -Joint -Trait b, a @quiet
        foreach ($i in 0..($scan.Count - 1)) {
            [Math]::Abs($reversed[$i].ChiSquare - $scan[$i].ChiSquare) | Should -BeLessThan 1e-4
        }
    }

    It 'gives one trait its univariate scan' {
        $small = Import-LinkageStudy (Join-Path $cases 'small.ped')
        $single = $small | Invoke-LinkageScan -Trait height -Statistic VarianceComponents @quiet
        $joint = $small | Invoke-LinkageScan -Trait height -Joint @quiet
        $joint | Should -HaveCount $single.Count
        foreach ($i in 0..($single.Count - 1)) {
            foreach ($column in 'ChiSquare', 'PValue', 'Effect') {
                [Math]::Abs($joint[$i].$column - $single[$i].$column) | Should -BeLessThan 2e-3
            }
        }
    }

    It 'has the pointwise threshold of the rank-one cone at one position of a large unlinked sample' {
        $unlinked = New-LinkageStudy -Shape Sibs3 -FamilyCount 3000 -ChromosomeLength 10 -Trait a, b -Seed 1
        $rows = $unlinked | Invoke-LinkageScan -Joint -Step 10
        $threshold = $rows[0] | Get-GenomewideThreshold -Method Multiplier -Replicates 20000 -Seed 1

        # The draws have covariance sum(UU'), which is the model's information to within the standard error of that sum.
        $squares = ($rows[0] | Get-FamilyScore).Where{ $_.Component -eq 'a' }.ForEach{ $_.Score * $_.Score } |
            Measure-Object -Average -StandardDeviation
        $relativeError = $squares.StandardDeviation / $squares.Average / [Math]::Sqrt($squares.Count)
        [Math]::Abs($threshold.ChiSquare - 5.31) |
            Should -BeLessThan (3 * (5.31 * $relativeError + $threshold.StandardError))
        ($rows | Get-GenomewideThreshold -Method Multiplier -Replicates 20000 -Seed 1).ChiSquare |
            Should -BeGreaterThan $threshold.ChiSquare
    }

    It 'gives the same threshold from family scores that went through CSV' {
        $scores = $scan | Get-FamilyScore | ConvertTo-Csv | ConvertFrom-Csv
        $scores.Component | Select-Object -Unique | Should -Be 'a', 'a*b', 'b'
        [Math]::Abs(($scores | Get-GenomewideThreshold @multipliers).ChiSquare -
            ($scan | Get-GenomewideThreshold @multipliers).ChiSquare) | Should -BeLessThan 1e-3
    }

    It 'draws a null by <_>' -ForEach 'GeneDrop', 'Permutation', 'Bootstrap' {
        $maxima = $scan | Where-Object Chromosome -eq 2 |
            Get-GenomewideNull -Method $_ -Replicates 10 -Seed 1 -WarningAction SilentlyContinue
        $mean = ($maxima.ChiSquare | Measure-Object -Average).Average
        $mean | Should -BeGreaterThan 0.5
        $mean | Should -BeLessThan 7
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'DuplicateTrait'; Given = @{ Trait = 'a', 'A' } }
        @{ Id = 'UnknownTrait'; Given = @{ Trait = 'a', 'c' } }
        @{ Id = 'OptionMismatch'; Given = @{ Dominance = $true } }
        @{ Id = 'TraitMismatch'; Given = @{ Statistic = 'NplAll' } }
    ) {
        { $study | Invoke-LinkageScan -Joint @Given -ErrorAction Stop } | Should -Throw -ErrorId "$Id*"
    }
}
