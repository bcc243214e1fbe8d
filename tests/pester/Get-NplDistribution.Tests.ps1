BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
}

Describe 'Get-NplDistribution' {
    It 'gives Tables 4 and 5 for five sibs' {
        $one = New-PaperPedigree 5 | Get-NplDistribution -Z 1
        Get-Rounded $one.K1, $one.K2, $one.K3, $one.K4, $one.Minimum, $one.Maximum 4 |
            Should -Be 0, 1, 1.9972, 4.1044, -0.7711, 5.3142
        [Math]::Abs($one.Median + 0.1876) | Should -BeLessThan 0.001
        $sixty = New-PaperPedigree 5 60 | Get-NplDistribution -Z 1
        Get-Rounded $sixty.Minimum, $sixty.Maximum, $sixty.FamilyCount 4 | Should -Be -5.9728, 41.1638, 60
    }

    It 'keeps a tail of 4^-60 to six digits' {
        # Only when all 60 pairs of cousins share is the score above 13.2.
        Get-Rounded ((New-PaperPedigree 4 60 | Get-NplDistribution -Z 13.2).TailProbability * [Math]::Pow(4, 60)) 6 |
            Should -Be 1
    }

    It 'is exactly 1 below the range and 0 above it' {
        (New-PaperPedigree 1 2 | Get-NplDistribution -Z -2.1, 2.1, 1e300).TailProbability | Should -Be 1, 0, 0
    }

    It 'shows a heavy tail by a negative Edgeworth term' {
        $row = New-PaperPedigree 5 60 | Get-NplDistribution -Z 3 -BinWidth 0.002
        $row.EdgeworthTerm | Should -BeLessThan 0
        [Math]::Abs(($row.NormalTailProbability - $row.EdgeworthTerm) / $row.TailProbability - 1) |
            Should -BeLessThan 0.05
    }

    It 'says when it sampled' {
        $row = New-PaperPedigree 5 10 | Get-NplDistribution -Z 2 -Method MonteCarlo -Seed 4
        $row.Method, $row.Replicates, $row.Seed | Should -Be 'MonteCarlo', 10000, 4
    }

    It 'refuses a level that is not a number, and a study with no affection status' {
        { New-PaperPedigree 1 | Get-NplDistribution -Z ([double]::NaN) } | Should -Throw -ErrorId 'InvalidLevel,*'
        { New-LinkageStudy -FamilyCount 2 -Trait height | Get-NplDistribution -Trait height -ErrorAction Stop } |
            Should -Throw -ErrorId 'NotAffectionStatus,*'
    }
}
