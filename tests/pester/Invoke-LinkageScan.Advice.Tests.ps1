BeforeAll {
    . $PSScriptRoot/Common.ps1

    function Get-BestLod([object[]] $Scan) {
        [Math]::Round(($Scan.Lod | Measure-Object -Maximum).Maximum, 2)
    }
}

Describe 'Families with one inbred affected child' {
    It 'get a warning from the default scan, whose commands use them' {
        $study = Import-LinkageStudy (Join-Path $cases 'inbred-children.ped')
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
        $study = Import-LinkageStudy (Join-Path $cases "$Name.ped")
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
    BeforeAll { $whole = Import-LinkageStudy (Join-Path $cases 'two-sibships.ped') }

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
