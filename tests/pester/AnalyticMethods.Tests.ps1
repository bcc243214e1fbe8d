BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
    $fiveSibs = New-PaperPedigree 5 60 | Import-LinkageStudy
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $scan = $study | Invoke-LinkageScan -Step 2
}

Describe 'The methods that need no genotypes, from bare parameters' {
    It 'default to Dense, sibs and the human autosomes' {
        $row = Get-GenomewideThreshold
        $row.Method, $row.CrossoverRate, $row.GenomeLength, $row.ChromosomeCount | Should -Be 'Dense', 2, 3575, 22
        Get-Rounded $row.Lod, $row.SuggestiveLod 1 | Should -Be 3.6, 2.2
    }

    It 'give the dense and sparse thresholds for one Morgan' {
        Get-Rounded (Get-GenomewideThreshold 0.05, 0.01 -GenomeLength 100 -ChromosomeCount 1).ChiSquare 3 |
            Should -Be 8.939, 12.570
        $sparse = Get-GenomewideThreshold -ChromosomeLength 100 -MarkerSpacing 10
        $sparse.Method, (Get-Rounded $sparse.ChiSquare 3) | Should -Be 'Sparse', 6.408
    }

    It 'take a relative type for its crossover rate' {
        Get-Rounded (Get-GenomewidePValue -Lod 3 -RelativeType Avuncular).PValue 10 |
            Should -Be (Get-Rounded (Get-GenomewidePValue -Lod 3 -CrossoverRate 2.5).PValue 10)
    }

    It 'simulate the triangle statistic unless the mixture is asked for' {
        $region = @{ Statistic = 'TriangleAsp'; ChromosomeLength = 50; ChiSquare = 7.99 }
        $row = Get-GenomewidePValue @region -Seed 1
        $row.Method, $row.PairCount, $row.MarkerSpacing | Should -Be 'FullInformation', 500, 1
        [Math]::Abs($row.PValue - 0.05) | Should -BeLessThan (4 * $row.StandardError)
        Get-Rounded (Get-GenomewidePValue @region -Method ChiSquareMixture).PValue 3 | Should -Be 0.037
    }

    It 'warn: <Warning>' -ForEach @(
        @{ Warning = 'in Morgans by 100'; Arguments = @{ GenomeLength = 35.75 } }
        @{ Warning = 'looks like Morgans'; Arguments = @{ GenomeLength = 35.75; ChromosomeCount = 22 } }
        @{
            Warning = 'up to 150 cM'
            Arguments = @{ Statistic = 'TriangleAsp'; Method = 'ChiSquareMixture'; ChromosomeLength = 100, 280 }
        }
        @{ Warning = 'no use of -MarkerSpacing'; Arguments = @{ Method = 'Dense'; MarkerSpacing = 5 } }
        @{ Warning = 'formula for high levels'; Arguments = @{ ChromosomeLength = 100; Alpha = 0.4 } }
        @{ Warning = 'More families are needed'; Arguments = @{ PairCount = 4 } }
    ) {
        (Get-GenomewideThreshold @Arguments -WarningVariable warned 3> $null).ChiSquare | Should -BeGreaterThan 0
        "$warned" | Should -BeLike "*$Warning*"
    }

    It 'refuse <Id>' -ForEach @(
        @{ Id = 'ConflictingParameters'; Arguments = @{ CrossoverRate = 2; RelativeType = 'Sibs' } }
        @{ Id = 'ConflictingParameters'; Arguments = @{ GenomeLength = 100; ChromosomeLength = 100 } }
        @{ Id = 'MissingGenomeLength'; Arguments = @{ ChromosomeCount = 5 } }
        @{ Id = 'MissingMarkerSpacing'; Arguments = @{ Method = 'Sparse' } }
        @{ Id = 'InvalidParameter'; Arguments = @{ CrossoverRate = [double]::NaN } }
        @{ Id = 'InvalidParameter'; Arguments = @{ GenomeLength = 3e9 } }
        @{ Id = 'MethodNotValid'; Arguments = @{ Method = 'Adjusted' } }
        @{ Id = 'MethodNotValid'; Arguments = @{ Method = 'ChiSquareMixture' } }
        @{ Id = 'MethodNotValid'; Arguments = @{ Method = 'Dense'; Statistic = 'TriangleAsp' } }
        @{ Id = 'MethodNotValid'; Arguments = @{ Statistic = 'Parametric' } }
        @{ Id = 'ScoreBeyondMaximum'; Arguments = @{ PairCount = 4 } }
    ) {
        { Get-GenomewidePValue -Z 3 @Arguments 3> $null } | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'The methods that need no genotypes, from a study' {
    It 'default to Adjusted, and report both crossover rates' {
        $rows = $fiveSibs | Get-GenomewidePValue -Z 4.5, 5
        $rows[0].Method, $rows[0].Scale, $rows[0].HermiteTerms | Should -Be 'Adjusted', 'NplScore', 5
        Get-Rounded ($rows.PValue + $rows[0].CrossoverRate + $rows[0].AdjustedCrossoverRate) 3 |
            Should -Be 0.095, 0.023, 2.085, 2.077
    }

    It 'take -HermiteTerms and -MarkerSpacing under Adjusted' {
        $row = $fiveSibs | Get-GenomewideThreshold -HermiteTerms 1
        $row.AdjustedCrossoverRate | Should -Be $row.CrossoverRate
        ($fiveSibs | Get-GenomewideThreshold -MarkerSpacing 10).Z | Should -BeLessThan ($row.Z - 0.3)
    }

    It 'repeat FullInformation from the seed that it reports' {
        $simulation = @{ Method = 'FullInformation'; Replicates = 500 }
        $first = $fiveSibs | Get-GenomewideThreshold @simulation
        ($fiveSibs | Get-GenomewideThreshold @simulation -Seed $first.Seed -ThrottleLimit 1).Z | Should -Be $first.Z
    }

    It 'take the genome from its map, and the rate from its families' {
        $row = $study | Get-GenomewideThreshold -Method Sparse
        $row.GenomeLength, $row.ChromosomeCount, $row.MarkerSpacing | Should -Be 100, 2, 10
        $row.CrossoverRate | Should -Be ($study | Get-CrossoverRate -Overall).CrossoverRate
    }

    It 'warn that a LOD is not the NPL score' {
        $null = $fiveSibs | Get-GenomewidePValue -Lod 3 -Method Adjusted -WarningVariable warned 3> $null
        "$warned" | Should -BeLike '*not the Kong-Cox LOD*'
    }
}

Describe 'The methods that need no genotypes, from a scan' {
    It 'judge its peak by <Method>, on the scale <Scale>' -ForEach @(
        @{ Method = 'Dense'; Scale = 'Lod'; Column = 'Lod' }
        @{ Method = 'Sparse'; Scale = 'Lod'; Column = 'Lod' }
        @{ Method = 'Adjusted'; Scale = 'NplScore'; Column = 'Z' }
        @{ Method = 'FullInformation'; Scale = 'NplScore'; Column = 'Z' }
    ) {
        $peak = ($scan | Get-LinkagePeak -Method $Method -Seed 1 3> $null)[0]
        $level = @{ $Column = ($scan.$Column | Measure-Object -Maximum).Maximum }
        $peak.Scale | Should -Be $Scale
        Get-Rounded $peak.GenomewidePValue 8 |
            Should -Be (Get-Rounded ($study | Get-GenomewidePValue @level -Method $Method -Seed 1).PValue 8)
    }

    It 'cover only the rows that were piped' {
        ($scan | Where-Object Chromosome -eq 2 | Get-GenomewideThreshold -Method Dense).GenomeLength | Should -Be 40
    }

    It 'add the expected peaks of several analyses' {
        $height = $study | Invoke-LinkageScan -Trait height -Step 2
        $first, $second, $both = $scan, $height, ($scan + $height) |
            ForEach-Object { ($_ | Get-GenomewidePValue -Lod 2 -Method Dense).PValue }
        Get-Rounded (1 - $both) 10 | Should -Be (Get-Rounded ((1 - $first) * (1 - $second)) 10)
    }

    It 'serve rows that were read back, and say when the pedigrees are missing' {
        $saved = $scan | ConvertTo-Csv | ConvertFrom-Csv
        ($saved | Get-GenomewidePValue -WarningVariable warned 3> $null).CrossoverRate | Should -Be 2
        "$warned" | Should -BeLike '*No pedigrees were given*'
        ($saved + $study | Get-GenomewidePValue).PValue |
            Should -Be ($scan | Get-GenomewidePValue -Method Adjusted).PValue
    }
}
