BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    $scan = New-LinkedStudy | Invoke-LinkageScan -Trait height -Step 2
    $small = Import-LinkageStudy (Join-Path $cases 'small.ped')

    function Get-Warning([object[]] $Rows) {
        $null = $Rows | Get-LinkagePeak -Method Dense -CrossoverRate 2 -WarningVariable said 3> $null
        "$($said -like '*judged for these rows alone*')"
    }
}

Describe 'A peak in part of a genome' {
    It 'says what was searched, and what a whole genome would give' {
        $peak = $scan | Get-LinkagePeak -Method Multiplier -Seed 1 | Select-Object -First 1
        $peak.SearchedLength | Should -Be 100
        $peak.WholeGenomePValue | Should -BeGreaterThan (10 * $peak.GenomewidePValue)
        $peak | Out-String | Should -BeLike '*Searched: 100 cM*whole genome*p ≈*'
    }

    It 'has no extrapolation when the p-value is for a genome' {
        $peak = $scan | Get-LinkagePeak -Method Dense -ChromosomeCount 22 3> $null | Select-Object -First 1
        [Math]::Round($peak.SearchedLength) | Should -Be 3575
        $peak.WholeGenomePValue | Should -BeNullOrEmpty
    }

    It 'warns of rows that were filtered by <Filter>' -ForEach @(
        @{ Filter = { $_.Chromosome -eq 1 } }
        @{ Filter = { $_.Position -gt 20 } }
        @{ Filter = { $_.Lod -gt 1 } }
    ) {
        Get-Warning ($scan | Where-Object $Filter) | Should -BeLike 'Only * of the 52 positions of height*'
    }

    It 'warns of a file that was filtered by <Filter>' -ForEach @(
        @{ Filter = { $_.Position -lt 10 -or $_.Position -gt 30 }; Sign = '*none between 8 and 32 cM*' }
        @{ Filter = { $_.Lod -gt 1 -and $_.Chromosome -eq 1 }; Sign = '*none has a LOD below*' }
    ) {
        Get-Warning ($scan | Where-Object $Filter | ConvertTo-Csv | ConvertFrom-Csv) | Should -BeLike $Sign
    }

    It 'does not warn of a whole scan, live or from a file' {
        Get-Warning $scan | Should -BeNullOrEmpty
        Get-Warning ($scan | ConvertTo-Csv | ConvertFrom-Csv) | Should -BeNullOrEmpty
    }
}

Describe 'A p-value at the floor' {
    It 'is marked as a bound' {
        $rows = $scan | Get-GenomewideNull -Method Multiplier -Replicates 99 -Seed 1
        $low, $high = $rows | Get-GenomewidePValue -Lod 0.5, 20
        $low.IsBound, $high.IsBound | Should -Be $false, $true
        $high | Out-String | Should -BeLike '*≤ 0*01*'

        $peak = $scan | Get-LinkagePeak -NullDistribution $rows | Select-Object -First 1
        $peak.IsBound | Should -BeTrue
        $peak | Out-String | Should -BeLike '*≤ 0*01 Significant*'
    }
}

Describe 'A disease model' {
    It 'is named by -DiseaseModel <Mode>' -ForEach @(
        @{ Mode = 'Dominant'; Frequency = 0.0001; Penetrance = 0, 1, 1 }
        @{ Mode = 'Recessive'; Frequency = 0.001; Penetrance = 0, 0, 1 }
    ) {
        $model = @{ DiseaseAlleleFrequency = $Frequency; Penetrance = $Penetrance }
        $study = New-LinkageStudy -Shape Sibs3 -FamilyCount 4 -MinimumAffected 2 -Seed 1 `
            -AlleleFrequency $Frequency -Penetrance $Penetrance
        $short = $study | Invoke-LinkageScan -DiseaseModel $Mode -Step 20
        $short[0].Analysis | Should -Be "disease $Mode"
        $short.Lod | Should -Be ($study | Invoke-LinkageScan -Statistic Parametric @model -Step 20).Lod
    }

    It 'refuses penetrances of the other mode' {
        { $small | Invoke-LinkageScan -DiseaseModel Dominant -Penetrance 0.01, 0.01, 0.9 -ErrorAction Stop } |
            Should -Throw '*contradicts*' -ErrorId 'InvalidDiseaseModel*'
    }

    It 'warns when its allele protects' {
        $model = @{ DiseaseAlleleFrequency = 0.3; Penetrance = 0.8, 0.25, 0.05 }
        $null = $small | Invoke-LinkageScan -Statistic Parametric @model -Step 50 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*protective*you may mean*'
    }

    It 'never gives a negative LOD a small p-value' {
        $rows = $small | Invoke-LinkageScan -DiseaseModel Recessive -Penetrance 0.001, 0.001, 0.99 -Step 20 3> $null
        $peak = $rows | Get-LinkagePeak -Replicates 50 -Seed 1
        $peak.Lod | Should -BeLessThan 0
        $peak.GenomewidePValue, ($rows | Get-GenomewidePValue -Lod -0.1 -Replicates 50 -Seed 1).PValue |
            Should -Be 1, 1
    }
}
