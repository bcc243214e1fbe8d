BeforeAll {
    . $PSScriptRoot/Common.ps1

    $design = @{ HumanGenome = $true; MarkerSpacing = 1; AlleleCount = 2; ErrorRate = 0.002; Seed = 1 }
    $study = New-LinkageStudy Sibs3 2 @design

    # The first family's father and last child have each other's genotypes.
    $null = $study | Export-LinkageStudy "$TestDrive/swapped.ped"
    $rows = (Get-Content "$TestDrive/swapped.ped").ForEach({ , ($_ -split '\s+', 7) })
    $rows[0][6], $rows[4][6] = $rows[4][6], $rows[0][6]
    $rows.ForEach({ "$_" }) | Set-Content "$TestDrive/swapped.ped"
}

Describe 'Get-Relatedness' {
    It 'gives each pair of a clean family its kinship' {
        $pairs = $study | Get-Relatedness
        $pairs | Should -HaveCount 20
        $pairs.Verdict | Should -BeIn AsExpected
        ($pairs | Where-Object ExpectedKinship -eq 0.25) | Should -HaveCount 18
        $pairs.ForEach({ [Math]::Abs($_.Kinship - $_.ExpectedKinship) | Should -BeLessThan 0.07 })
        ($pairs | Where-Object Ibd0 -lt 0.02) | Should -HaveCount 12
    }

    It 'writes its rows whole to CSV' {
        ($study | Get-Relatedness | ConvertTo-Csv -UseQuotes Never)[0] |
            Should -Be 'Family1,Person1,Family2,Person2,ExpectedKinship,Kinship,Ibd0,Verdict'
    }

    It 'shows the evidence of a swap' {
        $pairs = Import-LinkageStudy "$TestDrive/swapped.ped" -WarningAction Ignore | Get-Relatedness
        $failing = $pairs | Where-Object Verdict -ne AsExpected
        $failing.Family1 | Should -BeIn F1
        $failing.Verdict | Should -Contain NotParentAndChild
    }

    It 'keeps the pairs of a split pedigree once' {
        $whole = New-LinkageStudy Cousins2+2 1 @design
        $pairs = $whole | Split-LinkageStudy -Nuclear -WarningAction Ignore | Get-Relatedness
        $pairs | Should -HaveCount 45
        $pairs.Verdict | Should -BeIn AsExpected
    }
}

Describe 'Import-LinkageStudy, with swapped samples,' {
    It 'names them in one warning, whose remedy works' {
        $null = Import-LinkageStudy "$TestDrive/swapped.ped" -WarningVariable warnings -WarningAction SilentlyContinue
        $swaps = @($warnings -like 'Samples appear to be swapped*')
        $swaps | Should -HaveCount 1
        $names = "$swaps" -replace '.*-ExcludeSample (.*)\.$', '$1' -split ', '
        $names | Sort-Object | Should -Be 'F1/1', 'F1/5'

        $kinds = @(Test-LinkageStudy "$TestDrive/swapped.ped" -ExcludeSample $names | ForEach-Object Kind)
        $kinds | Where-Object { $_ -in 'SampleMixup', 'Relationship' } | Should -BeNullOrEmpty
    }

    It 'names everyone whose sex is wrong in one warning' {
        $x = New-LinkageStudy Brothers5 1 -XLength 150 -MarkerSpacing 1 -AlleleCount 2 -Seed 1
        $null = $x | Export-LinkageStudy "$TestDrive/x.ped"
        (Get-Content "$TestDrive/x.ped") -replace '^(\S+\s+[3-6]\s+1\s+2\s+)1', '${1}2' | Set-Content "$TestDrive/x.ped"
        $null = Import-LinkageStudy "$TestDrive/x.ped" -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings -like '*belie their sex*: F1/3, F1/4, F1/5, F1/6.*-ExcludeSample*' | Should -HaveCount 1
    }
}
