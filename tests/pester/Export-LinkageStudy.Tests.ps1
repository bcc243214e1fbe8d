BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'loops.ped')
}

Describe 'Export-LinkageStudy' {
    It 'writes four files that give the same scan' {
        ($study | Export-LinkageStudy $TestDrive/copy.ped -PassThru).Name |
            Should -Be 'copy.ped', 'copy.dat', 'copy.map', 'copy.freq'
        $scans = $study, (Import-LinkageStudy $TestDrive/copy.ped) |
            ForEach-Object { "$(($_ | Invoke-LinkageScan -Step 20 -WarningAction SilentlyContinue).Z)" }
        $scans[1] | Should -Be $scans[0]
    }

    It 'writes a pedigree that has no markers' {
        'ID,FA,MO', '1,0,0', '2,0,0', '3,1,2' | ConvertFrom-Csv | Import-LinkageStudy |
            Export-LinkageStudy $TestDrive/bare
        $copy = Import-LinkageStudy $TestDrive/bare.ped -WarningAction Stop
        $copy.PersonCount, $copy.MarkerCount | Should -Be 3, 0
    }

    It 'writes nothing under -WhatIf' {
        $study | Export-LinkageStudy $TestDrive/never.ped -WhatIf
        Test-Path $TestDrive/never.* | Should -BeFalse
    }

    It 'writes nothing under -NoClobber if any of its files exists' {
        Set-Content $TestDrive/old.map 'mine'
        { $study | Export-LinkageStudy $TestDrive/old.ped -NoClobber -ErrorAction Stop } |
            Should -Throw -ErrorId 'FileExists*'
        (Get-ChildItem $TestDrive/old.*).Name, (Get-Content $TestDrive/old.map) | Should -Be 'old.map', 'mine'
    }

    It 'does not let a second study overwrite the first' {
        { $study, $study | Export-LinkageStudy $TestDrive/two.ped -ErrorAction Stop } |
            Should -Throw -ErrorId 'OneStudyOnly*'
    }
}
