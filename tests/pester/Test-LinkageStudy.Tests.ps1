BeforeAll {
    . $PSScriptRoot/Common.ps1
    Set-Content $TestDrive/s.dat 'M m1', 'M m2'
    Set-Content $TestDrive/s.map '1 m1 0', '1 m2 10'
    $sound = 'A 1 0 0 1 1/1 1/2', 'A 2 0 0 2 1/1 1/2', 'A 3 1 2 1 1/2 2/2'
}

Describe 'Test-LinkageStudy' {
    It 'emits nothing for a clean study' {
        Test-LinkageStudy (Join-Path $cases 'small.ped') | Should -BeNullOrEmpty
    }

    It 'gives a row for each problem of files that cannot be imported' {
        Set-Content $TestDrive/s.ped ($sound + 'B 1 2 3 1 0/0 0/0', 'B 2 1 3 1 0/0 0/0')
        $problems = Test-LinkageStudy $TestDrive/s.ped -ErrorAction Stop -WarningAction Stop
        $problems | ForEach-Object { "$($_.Severity) $($_.Kind) $($_.Family)" } |
            Should -Be 'Warning MissingParent B', 'Error OwnAncestor B', 'Warning MendelianError A'
    }

    It 'gives the Mendelian errors of an imported study by family and marker' {
        Set-Content $TestDrive/s.ped $sound
        $problem = Import-LinkageStudy $TestDrive/s.ped -WarningAction SilentlyContinue | Test-LinkageStudy
        $problem.Kind, $problem.Family, $problem.Person, $problem.Marker, $problem.Line |
            Should -Be 'MendelianError', 'A', '3', 'm1', 3
    }

    It 'lists all of the problems that an import only sums up' {
        Set-Content $TestDrive/s.ped (1..500 | ForEach-Object { $sound -replace '^A', "F$_" })
        $null = Import-LinkageStudy $TestDrive/s.ped -WarningVariable said -WarningAction SilentlyContinue
        $said.Count | Should -Be 1
        (Test-LinkageStudy $TestDrive/s.ped).Count | Should -Be 500
    }

    It 'checks pedigree rows' {
        ('ID,FA,MO,SEX', '1,0,0,F', '2,0,0,F', '3,1,2,M' | ConvertFrom-Csv | Test-LinkageStudy).Kind |
            Should -Be 'ParentSex'
    }
}
