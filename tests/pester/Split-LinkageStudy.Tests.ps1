BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
}

Describe 'Split-LinkageStudy' {
    It 'makes one family of each couple' {
        $couples = Get-Content (Join-Path $cases 'small.ped') |
            ForEach-Object { $cells = -split $_; if ($cells[2] -ne '0') { $cells[0, 2, 3] -join ' ' } } |
            Sort-Object -Unique
        ($study | Split-LinkageStudy -Nuclear).FamilyCount | Should -Be $couples.Count
    }

    It 'gives pieces that a scan of the same size accepts' {
        $pieces = $study | Split-LinkageStudy -MaxBits 4 -Trait disease -WarningAction SilentlyContinue
        $pieces | Invoke-LinkageScan -MaxBits 4 -Step 50 -WarningAction SilentlyContinue | Should -Not -BeNullOrEmpty
    }

    It 'makes pedigrees that the exact engine refuses small enough for it' {
        $large = New-LinkageStudy -Shape Cousins9+8 -FamilyCount 2 -ChromosomeLength 20 -Seed 1
        { $large | Invoke-LinkageScan -Statistic Score -Engine Exact -ErrorAction Stop } |
            Should -Throw '*Split-LinkageStudy*'
        $large | Split-LinkageStudy -MaxBits 8 |
            Invoke-LinkageScan -Statistic Score -MaxBits 8 -Step 10 -WarningAction SilentlyContinue |
            Should -HaveCount 3
    }

    It 'gives the pieces of one pedigree one multiplier' {
        $pieces = New-LinkageStudy -Shape Cousins3+3 -FamilyCount 70 -ChromosomeLength 20 -Seed 1 |
            Split-LinkageStudy -Nuclear
        $scan = $pieces | Invoke-LinkageScan -Statistic Score -Step 10 -WarningAction SilentlyContinue
        $scores = $scan | Get-FamilyScore
        $scores.Family | Select-Object -Unique | Should -HaveCount 210
        $scores.Cluster | Select-Object -Unique | Should -HaveCount 70

        # If a pedigree's pieces share a multiplier, only the sum of their scores can matter.
        $summed = $scores | Group-Object Cluster, Position | ForEach-Object {
            $row = $_.Group[0] | Select-Object *
            $row.Score = ($_.Group.Score | Measure-Object -Sum).Sum
            $row.FamilyCount = 70
            $row
        }
        $multipliers = @{ Method = 'Multiplier'; Seed = 1; Replicates = 2000; WarningAction = 'SilentlyContinue' }
        $expected = ($summed | Get-GenomewideThreshold @multipliers).ChiSquare
        [Math]::Abs(($scan | Get-GenomewideThreshold @multipliers).ChiSquare - $expected) | Should -BeLessThan 1e-4
    }

    It 'leaves a study that fits as it is' {
        ($study | Split-LinkageStudy -MaxBits 24).PersonCount | Should -Be $study.PersonCount
    }

    It 'names the traits when given an unknown one' {
        { $study | Split-LinkageStudy -Nuclear -Trait weight -ErrorAction Stop } |
            Should -Throw '*height*' -ErrorId 'UnknownTrait*'
    }
}
