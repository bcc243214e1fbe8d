BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $model = @{ Statistic = 'Parametric'; DiseaseAlleleFrequency = 0.3; Step = 5 }
}

Describe 'Invoke-LinkageScan' {
    It 'scans the affection status by NplAll at 1 cM, as MERLIN does' {
        $row = $study | Invoke-LinkageScan | Where-Object { $_.Chromosome -eq 1 -and $_.Position -eq 10 }
        $row.Analysis | Should -Be 'disease NplAll'
        '{0:F3} {1:F3} {2:F3} {3:F3}' -f $row.Z, $row.Lod, $row.ExponentialLod, $row.Information |
            Should -Be ('{0:F3} {1:F3} {2:F3} {3:F3}' -f 2.876, 1.586, 2.170, 0.773)
    }

    It 'reports the exponential LOD when asked' {
        $row = $study | Invoke-LinkageScan -Model Exponential -Step 10 | Select-Object -Index 1
        $row.Lod | Should -Be $row.ExponentialLod
        $row.Lod | Should -BeGreaterThan $row.LinearLod
    }

    It 'makes one analysis of each trait and statistic that suit each other' {
        ($study | Invoke-LinkageScan disease, height NplAll, NplPairs, RobustScore -Step 50).Analysis |
            Select-Object -Unique |
            Should -Be 'disease NplAll', 'disease NplPairs', 'height RobustScore'
    }

    It 'leaves out a family of weight 0, and says so' {
        $scores = $study |
            Invoke-LinkageScan -FamilyWeight @{ F1 = 0; F2 = '2.5' } -Step 50 -WarningVariable said 3> $null |
            Get-FamilyScore
        $scores.Family | Should -Not -Contain 'F1'
        "$said" | Should -BeLike '*weight of 0 (F1)*'
    }

    It 'gives the parametric LOD and HLOD' {
        $row = $study | Invoke-LinkageScan @model -Penetrance 0.05, 0.25, 0.8 | Select-Object -Index 4
        [Math]::Abs($row.Lod - 0.9936) + [Math]::Abs($row.Hlod - 0.9974) + [Math]::Abs($row.Alpha - 0.9432) |
            Should -BeLessThan 0.002
    }

    It 'says why multipliers do not suit a parametric LOD, and simulates instead' {
        $scan = $study | Invoke-LinkageScan @model -Penetrance 0.05, 0.25, 0.8
        { $scan | Get-GenomewideThreshold -Method Multiplier -ErrorAction Stop } | Should -Throw '*fits no parameter*'
        ($scan | Get-GenomewidePValue -Replicates 100 -Seed 1).Method | Should -Be 'GeneDrop'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'UnknownTrait'; Arguments = @{ Trait = 'weight' } }
        @{ Id = 'TraitMismatch'; Arguments = @{ Trait = 'height'; Statistic = 'NplAll' } }
        @{ Id = 'UnknownFamily'; Arguments = @{ FamilyWeight = @{ Nobody = 1 } } }
        @{ Id = 'InvalidWeight'; Arguments = @{ FamilyWeight = @{ F1 = -1 } } }
        @{ Id = 'OptionNotUsed'; Arguments = @{ Penetrance = 0, 0, 1 } }
        @{ Id = 'NoDiseaseModel'; Arguments = @{ Statistic = 'Parametric' } }
        @{
            Id = 'InvalidDiseaseModel'
            Arguments = @{ Statistic = 'Parametric'; DiseaseAlleleFrequency = 0.1; Penetrance = 0, 50, 90 }
        }
        @{
            Id = 'NoLiabilityClass'
            Arguments = @{
                Statistic = 'Parametric'
                DiseaseAlleleFrequency = 0.1
                Penetrance = (0, 0.5, 0.5), (0.1, 0.9, 0.9)
            }
        }
    ) {
        { $study | Invoke-LinkageScan @Arguments -ErrorAction Stop } | Should -Throw -ErrorId "$Id*"
    }
}
