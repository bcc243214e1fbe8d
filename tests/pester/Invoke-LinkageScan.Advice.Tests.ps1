BeforeAll {
    . $PSScriptRoot/Common.ps1
    $traps = Join-Path $cases 'traps'

    function Get-BestLod([object[]] $Scan) {
        [Math]::Round(($Scan.Lod | Measure-Object -Maximum).Maximum, 2)
    }
}

Describe 'Families with one inbred affected child' {
    It 'get a warning from the default scan, whose commands use them' {
        $study = Import-LinkageStudy (Join-Path $traps 'inbred-children.ped.gz')
        $null = $study | Invoke-LinkageScan -Step 50 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*leaves out 4 families*-Statistic NplPairs or -DiseaseModel Recessive*'
        Get-BestLod ($study | Invoke-LinkageScan -Statistic NplPairs) | Should -Be 2.57
        Get-BestLod ($study | Invoke-LinkageScan -DiseaseModel Recessive) | Should -Be 5.37
    }
}

Describe 'A selected sample' {
    It 'is noticed, and takes the shape of its population: <Name>' -ForEach @(
        @{ Name = 'probands'; Lod = 4.13 }
        @{ Name = 'concordant'; Lod = 7.24 }
    ) {
        $study = Import-LinkageStudy (Join-Path $traps "$Name.ped.gz")
        $null = $study | Invoke-LinkageScan -Step 20 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*selected for their values*-Mean, -Variance and -Heritability*'

        $population = @{ Mean = 0; Variance = 1; Heritability = 0.5; Step = 20 }
        Get-BestLod ($study | Invoke-LinkageScan @population | Where-Object Position -eq 20) | Should -Be $Lod
    }

    It 'gives the default result when told the moments of the sample' {
        $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
        $model = $study | Get-PolygenicModel height
        $told = $study | Invoke-LinkageScan height -Step 20 -Skewness $model.Skewness -Kurtosis $model.Kurtosis
        Get-BestLod $told | Should -Be (Get-BestLod ($study | Invoke-LinkageScan height -Step 20))
        ($study | Invoke-LinkageScan height -Step 20 -Skewness 0 -Kurtosis 0).Lod.ForEach('ToString', 'F6') |
            Should -Be ($study | Invoke-LinkageScan height Regression -Step 20).Lod.ForEach('ToString', 'F6')
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'BadPopulationValue'; Arguments = @{ Skewness = 2; Kurtosis = 1 } }
        @{ Id = 'OptionNotUsed'; Arguments = @{ Statistic = 'Regression'; Skewness = 0 } }
        @{ Id = 'TransformOfFixedScale'; Arguments = @{ Transform = 'RankNormal'; Kurtosis = 1 } }
    ) {
        { Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan height @Arguments -ErrorAction Stop } |
            Should -Throw -ErrorId "$Id*"
    }
}

Describe 'A parametric scan of a split pedigree' {
    BeforeAll { $whole = Import-LinkageStudy (Join-Path $traps 'two-sibships.ped') }

    It 'is warned of once, with the typed people who are left out' {
        $pieces = $whole | Split-LinkageStudy -MaxBits 8 -Trait disease -WarningVariable said 3> $null
        "$said" | Should -BeLike '*4 people with data: P/*lose most of a parametric LOD*'
        $null = $pieces | Invoke-LinkageScan -DiseaseModel Dominant -WarningVariable said
        $said | Should -BeNullOrEmpty
        Get-BestLod ($whole | Invoke-LinkageScan -DiseaseModel Dominant) | Should -Be 2.71
    }

    It 'is warned of when the split named no disease' {
        $null = $whole | Split-LinkageStudy -Nuclear | Invoke-LinkageScan -DiseaseModel Dominant -WarningVariable said 3> $null
        "$said" | Should -BeLike '*lose most of a parametric LOD*'
    }
}

Describe 'A skewed trait with imported IBD' {
    BeforeAll {
        $path = Join-Path $traps 'skewed.ped.gz'
        $ibd = Join-Path $TestDrive 'ibd.csv'
        Import-LinkageStudy $path | Get-IbdSharing -Step 10 | Export-Csv $ibd
        $study = Import-LinkageStudy $path -IbdPath $ibd
    }

    It 'gets the p-value of gene dropping, 0.18, for a LOD of 4' {
        $peak = $study | Invoke-LinkageScan t2 3> $null | Get-LinkagePeak -Replicates 199 -Seed 1 |
            Select-Object -First 1
        $peak.Method | Should -Be Residuals
        $peak.Lod | Should -BeGreaterThan 4
        [Math]::Abs($peak.GenomewidePValue - 0.18) | Should -BeLessThan (3 * $peak.StandardError)
    }

    It 'is significant about once in twenty' {
        $significant = @(1..50 | Where-Object {
                $rows = $study | Invoke-LinkageScan "t$_" 3> $null
                @($rows | Get-LinkagePeak -Replicates 19 -Seed $_)[0].Verdict -eq 'Significant'
            })

        # Chance gives 7 or more of 50 with a probability of 0.012.
        $significant.Count | Should -BeLessThan 7
    }
}

Describe 'Extreme people' {
    It 'do not blow up the default statistic or its threshold' {
        $study = Import-LinkageStudy (Join-Path $traps 'unstable-variance.ped.gz')
        $rows = $study | Invoke-LinkageScan -Step 2 3> $null
        Get-BestLod $rows | Should -BeLessThan 2
        $threshold = $rows | Get-GenomewideThreshold -Replicates 99 -Seed 1
        $threshold.Lod | Should -BeGreaterThan 1.5
        $threshold.Lod | Should -BeLessThan 3.5
    }

    It 'make no false peak, and are named with a remedy that finds the true one' {
        $study = Import-LinkageStudy (Join-Path $traps 'outlying-pair.ped.gz')
        Get-BestLod ($study | Invoke-LinkageScan -Step 2 -WarningVariable said 3> $null) | Should -BeLessThan 2
        "$said" | Should -BeLike '*2 extreme people*F1/3*F1/4*-Transform RankNormal*'

        $rows = $study | Invoke-LinkageScan -Step 2 -Transform RankNormal -WarningVariable said
        $said | Should -BeNullOrEmpty
        ($rows | Sort-Object Lod)[-1].Chromosome | Should -Be 1
    }
}

Describe 'A family too large to enumerate' {
    It 'is scanned from imported IBD' {
        $ibd = Join-Path $traps 'thirty-bits.ibd.gz'
        $study = Import-LinkageStudy (Join-Path $traps 'thirty-bits.ped') -IbdPath $ibd -Chromosome 1
        Get-BestLod ($study | Invoke-LinkageScan 3> $null) | Should -BeGreaterThan 0
    }

    It 'keeps its whole parametric LOD of 5.99' {
        $study = Import-LinkageStudy (Join-Path $traps 'wide-recessive.ped')
        $rows = $study | Invoke-LinkageScan -DiseaseModel Recessive -DiseaseAlleleFrequency 0.0001 -Step 2

        # The sampler runs until a LOD's standard error is at most a thirtieth of it.
        [Math]::Abs((Get-BestLod $rows) - 5.99) | Should -BeLessThan (5.99 / 30)
    }
}

Describe 'Three affected sibs with no allele frequencies' {
    It 'have their LOD of 2.40, and a word on the frequencies: <Name>' -ForEach @(
        @{ Name = 'three-sibs'; Options = @{} }
        @{ Name = 'three-sibs-errors'; Options = @{} }
        @{ Name = 'three-sibs-errors'; Options = @{ MinimumSpacing = 0.5 } }
    ) {
        $files = @{ Path = Join-Path $traps "$Name.ped.gz"; MapPath = Join-Path $traps 'three-sibs.map.gz' }
        $study = Import-LinkageStudy @files @Options -WarningVariable said 3> $null
        "$said" | Should -BeLike '*counted in 3 people*-FrequencyPath*'
        Get-BestLod ($study | Invoke-LinkageScan -DiseaseModel Recessive -Step 10 | Where-Object Position -eq 30) |
            Should -Be 2.40
    }
}

Describe 'A stranger''s sample' {
    It 'is named, with a remedy that restores the LOD' {
        $path = Join-Path $traps 'sample-mixup.ped'
        $null = Import-LinkageStudy $path -WarningVariable said 3> $null
        "$said" | Should -BeLike '*A/7 is not the child of*-ExcludeSample A/7*'

        $study = Import-LinkageStudy $path -ExcludeSample A/7 -WarningVariable said
        $said | Should -BeNullOrEmpty
        $row = $study | Invoke-LinkageScan -DiseaseModel Recessive -Step 25 | Where-Object Position -eq 75
        [Math]::Round($row.Lod, 3) | Should -Be 2.055
    }
}

Describe 'A pedigree of which only some are sequenced' {
    It 'is the same study from <File> as from one file with everyone' -ForEach @(
        @{ File = 's.vcf' }
        @{ File = 'seq.bed' }
    ) {
        $folder = Join-Path $traps 'sequenced'
        $whole = Import-LinkageStudy (Join-Path $folder 'ref.ped') 3> $null
        $files = @{ Path = Join-Path $folder 'full.fam'; MarkerPath = Join-Path $folder $File }
        $joined = Import-LinkageStudy @files -MapUnit BasePair 3> $null

        $joined.PersonCount, $joined.MarkerCount | Should -Be 10, 40
        ($joined | Invoke-LinkageScan -DiseaseModel Recessive).Lod.ForEach('ToString', 'F3') |
            Should -Be ($whole | Invoke-LinkageScan -DiseaseModel Recessive).Lod.ForEach('ToString', 'F3')
    }
}

Describe 'Allele frequencies that the genotypes contradict' {
    It 'are named, and true ones are not' {
        $design = @{ Shape = 'Sibs2'; FamilyCount = 100; AbsentParents = 1; AlleleCount = 2; Seed = 1 }
        $path = Join-Path $TestDrive 'pairs.ped'
        New-LinkageStudy @design | Export-LinkageStudy $path
        $null = Import-LinkageStudy $path -WarningVariable said
        $said | Should -BeNullOrEmpty

        $frequencies = Join-Path $TestDrive 'pairs.freq'
        Set-Content $frequencies ('M m1', 'A 1 0.95', 'A 2 0.05' + (Get-Content $frequencies | Select-Object -Skip 3))
        $null = Import-LinkageStudy $path -WarningVariable said 3> $null
        "$said" | Should -BeLike '*contradict the allele frequencies given for 1 marker: m1 (allele 2*'
    }
}
