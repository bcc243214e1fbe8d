BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $file = Join-Path $TestDrive 'rows.csv'
    $quiet = @{ ErrorAction = 'Stop'; WarningAction = 'Ignore' }
}

Describe "MERLIN's tables" {
    It 'give the peak of <Name>' -ForEach @(
        @{ Name = 'small-nonparametric.tbl'; Peak = 'disease NplAll', 1, 10, 1.586 }
        @{ Name = 'small-vc-chr*.tbl'; Peak = 'height VarianceComponents', 1, 30, 1.473 }
        @{ Name = 'small-regress-chr*.tbl'; Peak = 'height Regression', 1, 30, 1.722 }
        @{ Name = 'small-parametric.tbl'; Peak = 'model Parametric', 1, 10, 1.4365 }
        @{ Name = 'xlinked-nonparametric.tbl'; Peak = 'disease NplAll', 23, 35, 1.922 }
    ) {
        $tables = Get-Item (Join-Path $cases $Name)
        $best = $tables | Get-LinkagePeak @quiet | Select-Object -First 1
        $best.Analysis, $best.Chromosome, $best.Position, [Math]::Round($best.Lod, 4) | Should -Be $Peak
        Get-Content -LiteralPath ($tables | Export-LinkagePlot "$TestDrive/scan.svg" -PassThru @quiet) -Raw |
            Should -BeLike '*Significant*'
    }

    It 'are read from Import-Csv with no delimiter, unless a comma has cut a line' {
        $table = Join-Path $cases 'small-nonparametric.tbl'
        (Import-Csv $table | Get-LinkagePeak @quiet).Lod | Should -Be (Get-Item $table | Get-LinkagePeak @quiet).Lod
        (Get-Content $table) -replace '\[ALL', '[QTL, Mean = 0' | Set-Content $file
        { Import-Csv $file | Get-LinkagePeak @quiet } | Should -Throw '*cut short*Get-Item*'
    }

    It 'may come with the table of information, or with one that has no rows' {
        $table = Get-Item (Join-Path $cases 'small-nonparametric.tbl')
        Set-Content "$TestDrive/merlin-info.tbl" "CHR`tPOS`tLABEL`tINFO", "1`t0.0000`t0.000`t0.43500"
        Get-Content $table -First 1 | Set-Content "$TestDrive/merlin-cut.tbl"
        $peaks = @($table) + (Get-Item "$TestDrive/merlin-*.tbl") | Get-LinkagePeak -WarningVariable said 3> $null
        $peaks.Lod | Should -Be ($table | Get-LinkagePeak @quiet).Lod
        "$said" | Should -BeLike "*merlin-cut.tbl has no rows*information table*'merlin-info.tbl'*"
    }

    It 'are read from Import-Csv too, with a LOD of minus infinity, and a word on the HLOD' {
        $rows = 'CHR,POS,LABEL,MODEL,LOD,ALPHA,HLOD', '1,0.0000,M1,Rare,-INF,0.2,0.5', '1,0.0700,M2,Rare,0.4,0.6,3.5' |
            ConvertFrom-Csv
        $peak = $rows | Get-LinkagePeak -WarningVariable said 3> $null
        $peak.Position, [Math]::Round($peak.Lod, 4) | Should -Be 7, 0.4
        "$said" | Should -BeLike '*HLOD reaches 3.50*-ExcludeProperty LOD*only a guide*'
        $peak = $rows | Select-Object -ExcludeProperty LOD | Get-LinkagePeak @quiet
        $peak.Analysis, $peak.Position, [Math]::Round($peak.Lod, 4) | Should -Be 'Rare Parametric Hlod', 7, 3.5
    }
}

Describe "SOLAR's multipoint1.out" {
    It 'gives its peak, and names a position with no LOD' {
        $path = Join-Path (New-Item "$TestDrive/q4" -ItemType Directory) 'multipoint1.out'
        Set-Content $path @(
            '           Model         LOD       Loglike       H2r      H2q1  '
            '-------------------   ---------  -----------  --------  --------'
            'chrom 09  loc     0      0.1234     -410.123  0.500000  0.050000'
            'chrom 09  loc     5                      NaN  0.500000  0.050000 ConvrgErr'
            'chrom 09  loc    10      2.5000     -404.650  0.250000  0.300000'
            'chrom 10  loc     0      0.0000     -410.407  0.550000  0.000000'
            'chrom 09  loc     9      2.6000     -404.420  0.240000  0.310000'
        )
        $peak = Get-Item $path | Get-LinkagePeak -WarningVariable said 3> $null
        $peak.Analysis, $peak.Chromosome, $peak.Position | Should -Be 'q4 VarianceComponents', 9, 9
        "$said" | Should -BeLike '*no LOD*chrom 09 loc 5*'
        (Import-Csv $path | Get-LinkagePeak @quiet).GenomewidePValue | Should -Be $peak.GenomewidePValue
    }
}

Describe 'A table of LODs' {
    It 'is read under usual names, with base pairs beside cM' {
        'Scan of the LOD score by position', 'SNP,Chr,Position,cM,LOD score', 'a,2,1000000,0,0.1', 'b,2,9000000,8,2' |
            Set-Content $file
        $peak = Get-Item $file | Get-LinkagePeak @quiet
        $peak.Chromosome, $peak.Position, $peak.Lod | Should -Be 2, 8, 2
    }

    It 'warns of positions in <Unit>' -ForEach @(
        @{ Unit = 'base pairs'; Last = 9000000 }
        @{ Unit = 'Morgans'; Last = 1.2 }
    ) {
        $null = 'Chr,Pos,LOD', '1,0,0', "2,$Last,2" | ConvertFrom-Csv | Get-LinkagePeak -WarningVariable said 3> $null
        "$said" | Should -BeLike "*looks like $Unit*"
    }
}

Describe 'A table of scores' {
    It 'does not take a thousands mark for a decimal point' {
        { 'Family;Position;Score', 'A;990;0.5', 'A;1,010;0.7' | ConvertFrom-Csv -Delimiter ';' |
            Get-LinkagePeak @quiet } | Should -Throw "Row 2: Position is '1,010', but other cells*"
    }
}

Describe 'Our own rows' {
    BeforeAll {
        $scan = $study | Invoke-LinkageScan -Step 20 -Chromosome 1
        $fixed = $quiet + @{ Seed = -7; Replicates = 20 }
        $kinds = @(
            @{ Rows = $scan; Read = { ($input | Get-LinkagePeak -All @quiet).Z } }
            @{
                Rows = $scan | Select-Object Position, Lod, @{ Name = 'Z'; Expression = { [double]::NaN } }
                Read = { ($input | Get-LinkagePeak -All @quiet).Lod }
            }
            @{ Rows = $scan | Get-FamilyScore; Read = { ($input | Get-GenomewideThreshold @fixed).Z } }
            @{ Rows = $scan | Get-GenomewideNull @fixed; Read = { ($input | Get-GenomewideThreshold @quiet).Z } }
            @{ Rows = $study | Get-CrossoverRate; Read = { ($input | Get-GenomewideThreshold @quiet).Z } }
            @{
                Rows = Test-TriangleConstrainedAsp 2.125 4.5 1e-7
                Read = { ($input | Test-TriangleConstrainedAsp @quiet).UnconstrainedChiSquare }
            }
        )
        foreach ($kind in $kinds) {
            $kind.Rows | Export-Csv $file
            $kind.Expected = Import-Csv $file | & $kind.Read
        }

        # One culture for each way of writing a number and a list.
        $cultures = [cultureinfo]::GetCultures('AllCultures') |
            Group-Object -CaseSensitive { [Convert]::ToHexString([Text.Encoding]::UTF8.GetBytes(
                (-1.5e-20).ToString($_) + $_.TextInfo.ListSeparator)) } |
            ForEach-Object { $_.Group[0] }
        $cultures += [cultureinfo[]] ('he-IL', 'ar-SA', 'fa-IR', 'fi-FI')
    }

    It 'read back in every culture' {
        $before = [cultureinfo]::CurrentCulture
        try {
            foreach ($culture in $cultures) {
                [cultureinfo]::CurrentCulture = $culture
                foreach ($kind in $kinds) {
                    $kind.Rows | Export-Csv $file -UseCulture
                    Import-Csv $file -UseCulture | & $kind.Read | Should -Be $kind.Expected -Because $culture.Name
                    Get-Item $file | & $kind.Read | Should -Be $kind.Expected -Because $culture.Name
                }
            }
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }
}
