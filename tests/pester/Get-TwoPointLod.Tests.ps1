BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'loops.ped')
    $model = @{ DiseaseAlleleFrequency = 0.3; Penetrance = 0.05, 0.25, 0.8 }
}

Describe 'Get-TwoPointLod' {
    It 'gives seven recombination fractions for each marker' {
        $rows = $study | Get-TwoPointLod @model
        $rows | Should -HaveCount (7 * $study.MarkerCount)
        $rows[0..6].Theta | Should -Be 0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4
    }

    It 'agrees with the multipoint scan of a lone marker' {
        $lone = $study | New-LinkageStudy -MarkerPosition 0 -Penetrance $model.Penetrance -Seed 1
        $multipoint = ($lone | Invoke-LinkageScan -Statistic Parametric @model).Lod
        [Math]::Abs(($lone | Get-TwoPointLod @model -Theta 0).Lod - $multipoint) | Should -BeLessThan 1e-4
    }

    It 'sums over the families that are named' {
        $one = @{ Marker = ($study | Get-TwoPointLod @model)[0].Marker; Theta = 0.1 } + $model
        $parts = 'F1', 'F2' | ForEach-Object { ($study | Get-TwoPointLod @one -Family $_).Lod }
        ($study | Get-TwoPointLod @one -Family F1, F2).Lod | Should -Be ($parts[0] + $parts[1])
    }

    It 'takes X by name' {
        $rows = Import-LinkageStudy (Join-Path $cases 'xlinked.ped') | Get-TwoPointLod @model -Chromosome X
        $rows.Chromosome | Select-Object -Unique | Should -Be 23
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'NoDiseaseModel'; Given = @{} }
        @{ Id = 'UnknownMarker'; Given = @{ Marker = 'absent'; DiseaseModel = 'Dominant' } }
        @{ Id = 'UnknownFamily'; Given = @{ Family = 'absent'; DiseaseModel = 'Dominant' } }
        @{ Id = 'ImpossiblePhenotypes'; Given = @{ DiseaseAlleleFrequency = 0.1; Penetrance = 0, 1, 0 } }
    ) {
        { $study | Get-TwoPointLod @Given -ErrorAction Stop } | Should -Throw -ErrorId "$Id*"
    }
}
