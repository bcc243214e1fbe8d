BeforeAll {
    . $PSScriptRoot/Common.ps1

    $disease = @{ AlleleFrequency = 0.001; Penetrance = 0, 1, 1; AbsentParents = 1; Seed = 1 }
    $small = New-LinkageStudy Cousins3+3 2 -ChromosomeLength 30 -XLength 30 -MinimumAffected 3 @disease
    $large = New-LinkageStudy Kindred60 1 -ChromosomeLength 20 -MarkerSpacing 2 -MinimumAffected 8 @disease
    $quiet = @{ Step = 5; WarningAction = 'SilentlyContinue' }
    $scan = $large | Invoke-LinkageScan @quiet
}

Describe 'Invoke-LinkageScan -Engine' {
    It 'samples <_> to within its error of the exact LOD, on an autosome and X' -ForEach 'NplAll', 'NplPairs' {
        $exact = $small | Invoke-LinkageScan -Statistic $_ -Engine Exact @quiet
        $sampled = $small | Invoke-LinkageScan -Statistic $_ -Engine Sampled @quiet

        $sampled.ChromosomeName | Select-Object -Unique | Should -Be '1', 'X'
        $exact.Where({ $null -ne $_.LodError }) | Should -BeNullOrEmpty
        foreach ($row in 0..($exact.Count - 1)) {
            [Math]::Abs($sampled[$row].Lod - $exact[$row].Lod) |
                Should -BeLessOrEqual (5 * $sampled[$row].LodError + 0.005)
        }
    }

    It 'samples a family of 60 bits by default, and gives each LOD an error' {
        $scan.Where({ $null -eq $_.LodError -or -not $_.Converged }) | Should -BeNullOrEmpty
        ($scan | Measure-Object Lod -Maximum).Maximum | Should -BeGreaterThan 0.5
    }

    It 'gives the same LODs on any number of threads' {
        ($large | Invoke-LinkageScan -ThrottleLimit 1 @quiet).Lod | Should -Be $scan.Lod
    }

    It 'refuses that family when Exact, and names -MaxBits' {
        { $large | Invoke-LinkageScan -Engine Exact -ErrorAction Stop } | Should -Throw '*-MaxBits*'
    }

    It 'gives its pairwise IBD as probabilities' {
        $rows = $large | Get-IbdSharing -Step 20
        $range = $rows | Measure-Object Sharing -Minimum -Maximum
        $range.Minimum | Should -BeGreaterOrEqual 0
        $range.Maximum | Should -BeGreaterThan 0.9
        $range.Maximum | Should -BeLessOrEqual 1.0001
    }
}
