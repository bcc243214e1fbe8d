BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
}

Describe 'Test-TriangleConstrainedAsp' {
    It 'moves an estimate to the edge that it crossed, and keeps the unconstrained test beside it' {
        $test = Test-TriangleConstrainedAsp -N0 10 -N1 60 -N2 30
        Get-Rounded $test.Z0, $test.Z1, $test.Z2, $test.ChiSquare, $test.Lod, $test.UnconstrainedChiSquare 3 |
            Should -Be 0.125, 0.5, 0.375, 10.465, 2.272, 14.492
        Get-Rounded (Test-TriangleConstrainedAsp 20 42 38).PValue 6 | Should -Be 0.00362
    }

    It 'gives 0 and a p-value of 1 for too little sharing' {
        $test = Test-TriangleConstrainedAsp 35 45 20
        $test.ChiSquare, $test.PValue, $test.Z0 | Should -Be 0, 1, 0.25
    }

    It 'takes zero cells and fractional counts' {
        Get-Rounded (Test-TriangleConstrainedAsp 0 0 2.5).Lod 6 | Should -Be (Get-Rounded (2.5 * [Math]::Log10(4)) 6)
    }

    It 'takes the multinomial with -Exact, for whole counts' {
        $test = Test-TriangleConstrainedAsp 0 0 3 -Exact
        Get-Rounded $test.PValue 10 | Should -Be (1 / 64)
        $test.AsymptoticPValue | Should -Be (Test-TriangleConstrainedAsp 0 0 3).PValue
        { Test-TriangleConstrainedAsp 0 0.5 3 -Exact -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidCounts,*'
    }

    It 'reports a row with <Cause>, and goes on' -ForEach @(
        @{ Line = 'B,-1,2,3'; Cause = 'N0 is -1' }
        @{ Line = 'B,1,,3'; Cause = 'N1 has no value' }
        @{ Line = 'B,1,2,many'; Cause = "N2 is 'many'" }
        @{ Line = 'B,0,0,0'; Cause = 'no pairs' }
        @{ Line = 'B,"1,010",2000,990'; Cause = 'decimals or thousands' }
    ) {
        $tests = 'Marker,N0,N1,N2', 'A,1,2,3', $Line, 'C,1,2,4' | ConvertFrom-Csv |
            Test-TriangleConstrainedAsp -ErrorVariable faults -ErrorAction SilentlyContinue
        $tests.Marker | Should -Be 'A', 'C'
        $faults | Should -HaveCount 1
        "$faults" | Should -BeLike "Row 2: *$Cause*"
    }

    It 'reads a file with a title and semicolons, and names the line of a bad row' {
        Set-Content ($path = Join-Path $TestDrive 'counts.csv') 'Sharing on chromosome 3', 'Marker;N0;N1;N2', 'A;1;x;3',
            'B;0,5;2;3'
        (Get-Item $path | Test-TriangleConstrainedAsp -ErrorVariable faults -ErrorAction SilentlyContinue).N0 |
            Should -Be 0.5
        "$faults" | Should -BeLike '*counts.csv, line 3*'
    }

    It 'passes on positions and the number of pairs, so that the maximum can be judged' {
        $tests = 'Chromosome,Position,N0,N1,N2', 'chr3,5,26,48,26', 'chr3,15,20,42,38' | ConvertFrom-Csv |
            Test-TriangleConstrainedAsp
        $row = $tests | Get-GenomewidePValue -Seed 1
        $row.Method, $row.PairCount, $row.GenomeLength, $row.ChiSquare |
            Should -Be 'FullInformation', 100, 10, $tests[1].ChiSquare

        # The chance for two positions lies between that for one and twice as much.
        $one = (Test-TriangleConstrainedAsp 20 42 38 -Exact).PValue
        $row.PValue | Should -BeGreaterThan ($one - 3 * $row.StandardError)
        $row.PValue | Should -BeLessThan (2 * $one + 3 * $row.StandardError)

        $peak = $tests | ConvertTo-Csv | ConvertFrom-Csv | Get-LinkagePeak -Seed 1
        $peak.Chromosome, $peak.Position, $peak.GenomewidePValue | Should -Be 3, 15, $row.PValue
    }
}
