BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Two brothers and their parents, with one more column.
    function Write-Sibship([string] $Column, [string[]] $Value) {
        $people = 'A,1,0,0,1', 'A,2,0,0,2', 'A,3,1,2,1', 'A,4,1,2,1'
        "FID,IID,PAT,MAT,Sex,$Column", (0..3 | ForEach-Object { "$($people[$_]),$($Value[$_])" }) |
            Set-Content "$TestDrive/sibship.csv"
        "$TestDrive/sibship.csv"
    }
}

Describe 'Import-LinkageStudy, on a file that could be misread,' {
    It 'warns of -9 only where real values are near it' {
        (Test-LinkageStudy (Write-Sibship change -9, -12, -8, 3)).Kind | Should -Be 'MissingCode'
        Test-LinkageStudy (Write-Sibship weight -9, 72, 58, 63) | Should -BeNullOrEmpty
    }

    It 'takes <Label> in MZTwin as twins: <AreTwins>' -ForEach @(
        @{ Label = 'no'; AreTwins = $false }
        @{ Label = 'DZ'; AreTwins = $false }
        @{ Label = 'a'; AreTwins = $true }
    ) {
        $null = Import-LinkageStudy (Write-Sibship MZTwin '', '', $Label, $Label) |
            Export-LinkageStudy "$TestDrive/out.ped"
        [bool] (Select-String '^Z' "$TestDrive/out.dat") | Should -Be $AreTwins
    }

    It 'warns of a twin column that it does not use' {
        (Test-LinkageStudy (Write-Sibship Twin '', '', MZ, MZ)).Kind | Should -Contain 'TwinColumn'
    }

    It 'refuses a map in Mb until it is told to take it as cM' {
        $pedigree = Write-Sibship m1 1/2, 3/4, 1/3, 1/4
        'CHR MARKER Mb', '1 m1 12.5' | Set-Content "$TestDrive/physical.map"
        { Import-LinkageStudy $pedigree -MapPath "$TestDrive/physical.map" -ErrorAction Stop } |
            Should -Throw '*physical.map*1*in Mb*' -ErrorId 'MapUnit,*'
        (Import-LinkageStudy $pedigree -MapPath "$TestDrive/physical.map" -MapUnit Centimorgan).MarkerCount |
            Should -Be 1
    }
}
