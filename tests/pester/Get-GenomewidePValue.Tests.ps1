BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    $scan = New-LinkedStudy | Invoke-LinkageScan -Trait height -Step 5
    $fixed = @{ Method = 'Multiplier'; Seed = 1 }
}

Describe 'Get-GenomewidePValue' {
    It 'judges the observed maximum by default' {
        ($scan | Get-GenomewidePValue @fixed).Lod | Should -Be ($scan.Lod | Measure-Object -Maximum).Maximum
    }

    It 'takes the observed statistic of score rows from their sum' {
        # Each position has 15 scores of 0.5, so W = 7.5² / 3.75.
        [Math]::Abs((New-IndependentScore 4 | Get-GenomewidePValue).ChiSquare - 15) | Should -BeLessThan 1e-9
    }

    It 'reaches 1e-8 on four independent positions' {
        # The normal tail beyond 5.8472 is 2.5e-9.
        [Math]::Abs((New-IndependentScore 4 | Get-GenomewidePValue -Z 5.8472 -Seed 1).PValue / 1e-8 - 1) |
            Should -BeLessThan 0.01
    }

    It 'gives back the alpha of a threshold of <_>' -ForEach 0.05, 1e-8 {
        $threshold = $scan | Get-GenomewideThreshold -Alpha $_ @fixed
        $row = $scan | Get-GenomewidePValue -Lod $threshold.Lod -Method Multiplier -Seed 2
        [Math]::Abs($row.PValue - $_) | Should -BeLessThan (4 * [Math]::Sqrt(2) * $row.StandardError)
        $row.StandardError / $row.PValue | Should -BeLessThan 0.05
    }

    It 'takes a level on any scale' {
        $byZ, $byChiSquare = @{ Z = 2 }, @{ ChiSquare = 4 } | ForEach-Object { $scan | Get-GenomewidePValue @_ @fixed }
        $byZ.PValue | Should -Be $byChiSquare.PValue
    }

    It 'tells the NPL score from the LOD' {
        $npl = Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan -Step 10
        $byZ, $byLod = @{ Z = 2 }, @{ Z = 2; Scale = 'Lod' } |
            ForEach-Object { $npl | Get-GenomewidePValue @_ @fixed 3> $null }
        $byZ.Scale, $byLod.Scale | Should -Be 'NplScore', 'Lod'
        $byZ.PValue | Should -Not -Be $byLod.PValue
    }

    It 'is 1 on the wrong side, and never 0' {
        $wrong, $far = $scan | Get-GenomewidePValue -Z -3, 100 @fixed
        $wrong.PValue | Should -Be 1
        $far.PValue | Should -BeGreaterThan 0
    }

    It 'refuses two scales at once' {
        { $scan | Get-GenomewidePValue -Lod 3 -Z 3 } | Should -Throw -ErrorId 'AmbiguousLevel,*'
    }
}
