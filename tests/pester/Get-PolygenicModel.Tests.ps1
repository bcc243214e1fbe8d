BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
}

Describe 'Get-PolygenicModel' {
    It 'fits every quantitative trait by default' {
        ($study | Get-PolygenicModel -WarningAction Ignore).Trait | Should -Be 'height', 'lipid'
    }

    It 'finds the heritability that MERLIN does' {
        $model = $study | Get-PolygenicModel height -Covariate age
        [Math]::Abs($model.Heritability - 0.7589) | Should -BeLessThan 0.001
        $model.Converged | Should -BeTrue
    }

    It 'gives each covariate two columns that survive Export-Csv' {
        $row = $study | Get-PolygenicModel height -Covariate age, sex | ConvertTo-Csv | ConvertFrom-Csv
        $row.PSObject.Properties.Name -match '_' |
            Should -Be 'Effect_age', 'StandardError_age', 'Effect_Sex_Female', 'StandardError_Sex_Female'
        $row.SharedEnvironment | Should -BeNullOrEmpty
    }

    It 'takes one population value for each trait' {
        $models = $study | Get-PolygenicModel height, lipid -Mean 170, 5 -Heritability 0.6, 0.3
        $models.Mean.ForEach{ [Math]::Round($_, 8) } | Should -Be 170, 5
        $models[0].HeritabilityStandardError | Should -BeNullOrEmpty
    }

    It 'removes skewness with -Transform RankNormal' {
        ($study | Get-PolygenicModel lipid).Skewness | Should -BeGreaterThan 0.5
        [Math]::Abs(($study | Get-PolygenicModel lipid -Transform RankNormal).Skewness) | Should -BeLessThan 0.01
    }

    It 'refuses <Trait>, and lists what the study has' -ForEach @(
        @{ Trait = 'disease'; Id = 'TraitMismatch*' }
        @{ Trait = 'weight'; Id = 'UnknownTrait*' }
    ) {
        { $study | Get-PolygenicModel $Trait -ErrorAction Stop } | Should -Throw '*height (quantitative)*' -ErrorId $Id
    }
}
