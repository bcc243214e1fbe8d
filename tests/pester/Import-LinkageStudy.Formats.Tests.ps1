BeforeAll {
    . $PSScriptRoot/Common.ps1
    $plink = Join-Path $cases 'formats' 'plink'
}

Describe 'Import-LinkageStudy, on other programs'' files,' {
    It 'finds the PLINK study''s peak from <Name>' -ForEach @(
        @{ Name = 'b.bed'; Map = 'part.bim' }
        @{ Name = 'del.ped.gz'; Map = 'del.map' }
        @{ Name = 'tp.tped.gz'; Map = 'pg.pvar' }
    ) {
        $peak = Import-LinkageStudy "$plink/$Name" -MapPath "$plink/$Map" -WarningAction Ignore |
            Invoke-LinkageScan -Step 1 | Sort-Object Lod -Bottom 1
        $peak.Position | Should -Be 47
        [math]::Round($peak.Lod, 2) | Should -BeIn 8.32, 8.33
    }

    It 'gives the LOD of a pedigree whose two loops makeped marked alike' {
        $linkage = Join-Path $cases 'formats' 'linkage'
        $peak = Import-LinkageStudy "$linkage/post.ped" -DataPath "$linkage/loop.dat" |
            Invoke-LinkageScan -Statistic Parametric | Sort-Object Lod -Bottom 1
        [math]::Round($peak.Lod, 2) | Should -Be 3.13
    }

    It 'loads the library that reads workbooks' {
        $workbook = Join-Path $cases 'formats' 'tables' 'clinic.xls'
        (Import-LinkageStudy $workbook -PhenotypePath $workbook).Traits | Should -Be 'Affected', 'weight, kg'
    }

    It 'reads back what Export-Csv writes under <_>' -ForEach 'he-IL', 'ar-SA', 'fa-IR', 'sv-SE', 'de-DE' {
        $rows = foreach ($person in (1, 0, 0, 1, -1.25), (2, 0, 0, 2, 1234.5), (3, 1, 2, 1, -2.5e-7)) {
            [pscustomobject]@{ ID = $person[0]; FA = $person[1]; MO = $person[2]; Sex = $person[3]; dose = $person[4] }
        }
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            $rows | Export-Csv "$TestDrive/people.csv"
            $null = Import-LinkageStudy "$TestDrive/people.csv" -WarningAction Ignore |
                Export-LinkageStudy "$TestDrive/$_.ped"
        }
        finally { [cultureinfo]::CurrentCulture = $before }

        [double[]](Get-Content "$TestDrive/$_.ped").ForEach{ $_.Split()[5] } | Should -Be $rows.dose
    }
}
