BeforeAll {
    . $PSScriptRoot/Common.ps1
    $expected = (Test-TriangleConstrainedAsp 20 42 38).ChiSquare
    $file = Join-Path $TestDrive 'counts.csv'
    $strict = @{ ErrorAction = 'Stop'; WarningAction = 'Stop' }
}

Describe 'Counts from another program' {
    It 'are found under <Header>' -ForEach @(
        @{ Header = 'Marker,Chr,cM,IBD0,IBD1,IBD2' }
        @{ Header = 'SNP,CHROM,Position (cM),IBD=0,IBD=1,IBD=2' }
        @{ Header = 'marker_name,chromosome,genetic_pos,n_share_0,n_share_1,n_share_2' }
        @{ Header = 'Locus,Chr.,Location,Pairs sharing 0 alleles,Pairs sharing 1 allele,Pairs sharing 2 alleles' }
    ) {
        $Header, 'D3S1,chr3,15.5,20,42,38' | Set-Content $file
        foreach ($source in (Import-Csv $file), (Get-Item $file)) {
            $test = $source | Test-TriangleConstrainedAsp @strict
            $test.Marker, $test.Chromosome, $test.Position, $test.ChiSquare | Should -Be 'D3S1', 3, 15.5, $expected
        }
    }

    It 'take cM before base pairs, and Morgans as cM' {
        $test = 'Position,cM,N0,N1,N2', '1200000,1.5,20,42,38' | ConvertFrom-Csv | Test-TriangleConstrainedAsp
        $test.Position, $test.InputPosition | Should -Be 1.5, '1200000'
        ('Morgans,N0,N1,N2', '0.07,20,42,38' | ConvertFrom-Csv | Test-TriangleConstrainedAsp).Position | Should -Be 7
    }

    It 'keep their other columns, which do not mislead the next cmdlet' {
        $tests = 'Gene,cM,IBD0,IBD1,IBD2,PValue,Score', 'ABC,5,26,48,26,0.9,a', 'XYZ,15,20,42,38,0.01,b' |
            ConvertFrom-Csv | Test-TriangleConstrainedAsp | ConvertTo-Csv | ConvertFrom-Csv
        $tests[1].Gene, $tests[1].InputPValue, $tests[1].Score | Should -Be 'XYZ', '0.01', 'b'
        $tests[1].PSObject.Properties.Name | Should -Not -Contain 'IBD0'
        $peak = $tests | Get-LinkagePeak -Seed 1 -Replicates 500
        $peak.Position, $peak.ChiSquare, $peak.PairCount | Should -Be 15, $expected, 100
    }

    It 'are not a line of text' {
        { 'counts.csv' | Test-TriangleConstrainedAsp @strict } | Should -Throw "*'counts.csv' is not a row*Get-Item*"
    }

    It 'are refused with <Cause>' -ForEach @(
        @{ Lines = 'Share0,IBD0,N1,N2', '1,2,3,4'; Cause = 'Share0 and IBD0 could each be' }
        @{ Lines = 'IBS0,IBS1,IBS2', '1,2,3'; Cause = 'no N0 or IBD0 column' }
        @{ Lines = 'Chr,N0,N1,N2', 'X,1,2,3'; Cause = 'on X' }
        @{ Lines = 'N0,N1,N2', '0.2,0.42,0.38'; Cause = 'proportions*-PairCount' }
        @{ Lines = 'N0,N1,N2', '0.2,0.3,0.3'; Cause = 'neither counts nor proportions' }
        @{ Lines = 'N0,N1,N2,Pairs', '20,42,38,250'; Cause = 'percentages' }
        @{ Lines = 'N0,N1,N2', '922,2.047,1.131'; Cause = 'decimals or thousands' }
    ) {
        { $Lines | ConvertFrom-Csv | Test-TriangleConstrainedAsp @strict } | Should -Throw "Row 1: *$Cause*"
    }
}

Describe 'A workbook of counts' {
    It 'is read from the first sheet that has them, and names the others' {
        $book = Get-Item (Join-Path $cases 'formats' 'tables' 'counts.xlsx')
        ($book | Test-TriangleConstrainedAsp -WarningVariable said 3> $null).ChiSquare | Should -Be $expected
        "$said" | Should -BeLike '*counts.xlsx, only the first sheet*not chr2.*'
    }
}

Describe 'Proportions' {
    It 'become counts from <Lines>' -ForEach @(
        @{ Lines = 'Z0,Z1,Z2,Pairs', '0.2,0.42,0.38,200' }
        @{ Lines = 'p0,p1,p2,N', '0.2,0.42,0.38,200' }
        @{ Lines = 'IBD0 %,IBD1 %,IBD2 %,Number of pairs', '20,42,38,200' }
        @{ Lines = 'IBD0,IBD1,IBD2,Total', '20%,42%,38%,200' }
    ) {
        $test = $Lines | ConvertFrom-Csv | Test-TriangleConstrainedAsp @strict
        $test.N0, $test.N1, $test.N2 | Should -Be 40, 84, 76
    }

    It 'take -PairCount, which must agree with counts' {
        (Test-TriangleConstrainedAsp 0.2 0.42 0.38 -PairCount 100).ChiSquare | Should -Be $expected
        (Test-TriangleConstrainedAsp 20 42 38 -PairCount 200).N1 | Should -Be 84
        (Test-TriangleConstrainedAsp 0.14 0.29 0.57 -PairCount 7 -Exact).PValue |
            Should -Be (Test-TriangleConstrainedAsp 1 2 4 -Exact).PValue
        { Test-TriangleConstrainedAsp 0.2 0.42 0.38 @strict } | Should -Throw -ErrorId 'InvalidCounts,*'
        { Test-TriangleConstrainedAsp 2 4 3 -PairCount 50 @strict } | Should -Throw '*sum to 9*'
    }

    It 'are not mistaken for one pair that shares both alleles' {
        (Test-TriangleConstrainedAsp 0 0 1).N2 | Should -Be 1
    }
}

Describe 'A thousands mark' {
    It 'is not a decimal point in <Lines>' -ForEach @(
        @{ Lines = 'Position;N0;N1;N2', '0,5;26;48;26', '20;922;2.047;1.131' }
        @{ Lines = 'Position;N0;N1;N2', '0.5;26;48;26', '20;922;2,047;1,131' }
        @{ Lines = 'Position;N0;N1;N2', '0;26;48;26', "20;922;2 047;1'131" }
        @{ Lines = 'Position;N0;N1;N2', '0;26;48;26', '20;922;2.047,0;1.131,0' }
    ) {
        $Lines | Set-Content $file
        foreach ($source in (Import-Csv $file -Delimiter ';'), (Get-Item $file)) {
            [Math]::Round(($source | Test-TriangleConstrainedAsp @strict)[1].Lod, 2) | Should -Be 4.63
        }
    }

    It 'is not seen in expected counts with three decimals' {
        ('N0,N1,N2', '20.125,41.750,38.125' | ConvertFrom-Csv | Test-TriangleConstrainedAsp).N1 | Should -Be 41.75
        ('cM,N0,N1,N2', '1.5,2.125,4.750,3.125' | ConvertFrom-Csv | Test-TriangleConstrainedAsp).N1 | Should -Be 4.75
    }
}

Describe 'A row of totals' {
    It 'is skipped with one warning when it reads <Total>' -ForEach @(
        @{ Total = 'Total,,46,90,64' }
        @{ Total = 'chr1 subtotal,,1,2,3' }
        @{ Total = 'Mean,5,23,45,32' }
        @{ Total = 'Gesamt,,46,90,64' }
        @{ Total = ',,46,90,64' }
    ) {
        $tests = 'Marker,cM,N0,N1,N2', 'TOTAL1,0,26,48,26', 'SUM2,10,20,42,38', $Total | ConvertFrom-Csv |
            Test-TriangleConstrainedAsp -WarningVariable said 3> $null
        $tests.Marker | Should -Be 'TOTAL1', 'SUM2'
        $said | Should -HaveCount 1
        "$said" | Should -BeLike 'Skipped 1 row as totals*'
    }

    It 'is not a family, and a trait is not a total' {
        $rows = 'Family,Position,Score', 'A,0,1', 'B,0,2', 'Total,0,3' | ConvertFrom-Csv
        ($rows | Get-LinkagePeak -Seed 1 3> $null).ChiSquare | Should -Be (9 / 5)
        ('Trait,cM,LOD', 'total,0,1', 'total,9,0' | ConvertFrom-Csv | Get-LinkagePeak 3> $null).Analysis |
            Should -Be 'total'
    }
}
