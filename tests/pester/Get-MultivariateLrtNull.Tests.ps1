BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $quick = @{ Seed = 1; Replicates = 5000; WarningAction = 'SilentlyContinue' }
}

Describe 'Get-MultivariateLrtNull' {
    It 'gives the 5% and 1% critical values beside the binomial ones' {
        $rows = Get-MultivariateLrtNull 2 -Seed 1
        $rows.Alpha | Should -Be 0.05, 0.01
        $rows.BinomialCriticalValue.ForEach({ [Math]::Round($_, 3) }) | Should -Be 4.231, 7.289
        [Math]::Abs($rows[0].CriticalValue - 5.305) | Should -BeLessThan (4 * $rows[0].StandardError)
    }

    It 'takes statistics as an argument, as piped numbers and as rows of text' {
        $expected = (Get-MultivariateLrtNull 3 -ChiSquare 5.5, 0 @quick).PValue
        $expected[1] | Should -Be 1
        (5.5, 0 | Get-MultivariateLrtNull 3 @quick).PValue | Should -Be $expected
        ('Peak;ChiSquare', 'a;5,5', 'b;0' | ConvertFrom-Csv -Delimiter ';' | Get-MultivariateLrtNull 3 @quick).PValue |
            Should -Be $expected
    }

    It 'goes on after a bad statistic' {
        $rows = 4, 'many', -1, 6 | Get-MultivariateLrtNull 2 @quick -ErrorAction SilentlyContinue -ErrorVariable faults
        $rows.ChiSquare | Should -Be 4, 6
        $faults | Should -HaveCount 2
    }

    It 'reads a matrix in every usual form' {
        $table = [double[, ]]::new(2, 2)
        $table[0, 0] = 0.4; $table[1, 1] = 0.4; $table[0, 1] = 0.04; $table[1, 0] = 0.04
        $expected = (Get-MultivariateLrtNull 2 -ChiSquare 6 @quick).PValue
        foreach ($matrix in ((0.4, 0.04), (0.04, 0.4)), (0.4, 0.04, 0.04, 0.4), $table, ('a,b', '0.4,0.04', '0.04,0.4' |
            ConvertFrom-Csv)) {
            (Get-MultivariateLrtNull -Polygenic $matrix -Environmental (0.6, 0.06),
                (0.06, 0.6) -ChiSquare 6 @quick).PValue | Should -Be $expected
        }
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'MatrixNotSymmetric'; G = 1, 0.5, 0.2, 1; E = 1, 0, 0, 1 }
        @{ Id = 'MatrixNotPositiveSemidefinite'; G = 1, 1.5, 1.5, 1; E = 1, 0, 0, 1 }
        @{ Id = 'SingularCovariance'; G = 1, 1, 1, 1; E = 2, 2, 2, 2 }
        @{ Id = 'MatrixSizeMismatch'; G = 1; E = 1, 0, 0, 1 }
        @{ Id = 'MatrixNotSquare'; G = 1, 0, 1; E = 1, 0, 0, 1 }
        @{ Id = 'MatrixNotNumeric'; G = 1, 'NA', 0, 1; E = 1, 0, 0, 1 }
    ) {
        { Get-MultivariateLrtNull -Polygenic $G -Environmental $E } | Should -Throw -ErrorId "$Id*"
    }

    It 'refuses a call with no model, two questions or a repeated trait' {
        { Get-MultivariateLrtNull -ErrorAction Stop } | Should -Throw -ErrorId 'NoModel*'
        { Get-MultivariateLrtNull 2 -Alpha 0.05 -Raw } | Should -Throw -ErrorId 'ConflictingQuestions*'
        { $study | Get-MultivariateLrtNull -Trait height, Height -ErrorAction Stop } |
            Should -Throw -ErrorId 'DuplicateTrait*'
    }

    It 'emits the same raw draws for any number of threads' {
        $draws = Get-MultivariateLrtNull 2 -Raw -Replicates 50 -Seed 3 -ThrottleLimit 1
        $draws.Draw | Should -Be (1..50)
        (Get-MultivariateLrtNull 2 -Raw -Replicates 50 -Seed 3 -ThrottleLimit 3).ChiSquare | Should -Be $draws.ChiSquare
    }

    It 'gives a study the p-values that its joint scan reports' {
        $peak = $study | Invoke-LinkageScan -Joint -Trait height, lipid -Step 10 -WarningAction SilentlyContinue |
            Sort-Object Lod | Select-Object -Last 1
        $row = $peak | Get-MultivariateLrtNull -Study $study -Trait height, lipid @quick
        [Math]::Abs($row.PValue - $peak.PValue) | Should -BeLessThan (5 * $row.StandardError)
        ($study | Get-MultivariateLrtNull -Trait height, lipid -ChiSquare $peak.ChiSquare @quick).PValue |
            Should -Be $row.PValue
    }
}
