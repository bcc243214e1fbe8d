BeforeAll {
    . $PSScriptRoot/Common.ps1
    $design = @{ ChromosomeLength = 40; XLength = 40; LocusChromosome = 'X'; MinimumAffected = 2; Seed = 1 }
    $study = New-LinkageStudy Brothers2, Sibs3 40 @design -AlleleFrequency 0.1 -Penetrance 0.02, 0.1, 0.8
    $scan = $study | Invoke-LinkageScan -Step 10
}

Describe 'The X chromosome' {
    It 'is scanned by default, as number 23' {
        $scan.Chromosome | Select-Object -Unique | Should -Be 1, 23
    }

    It 'binds as <_>' -ForEach 'X', 'chrX', 23 {
        ($study | Invoke-LinkageScan -Step 10 -Chromosome $_).Lod | Should -Be ($scan | Select-Object -Last 5).Lod
    }

    It 'binds beside a range, and Y does not' {
        ($study | Invoke-LinkageScan -Step 10 -Chromosome (1..1), X).Count | Should -Be $scan.Count
        { $study | Invoke-LinkageScan -Chromosome Y } | Should -Throw '*Give a number, or X*'
    }

    It 'is left out by 1..22, whichever autosomes there are' {
        ($study | Invoke-LinkageScan -Step 10 -Chromosome 1..22).Lod | Should -Be ($scan | Select-Object -First 5).Lod
        { $study | Invoke-LinkageScan -Chromosome 1..2 -ErrorAction Stop } | Should -Throw '*nothing on chromosome 2.*'
    }

    It 'shows as X in tables, and exports as its number' {
        $scan[-1] | Out-String | Should -Match '\n +X +40'
        $study | Get-IbdSharing -Chromosome X -Family F1 | Select-Object -First 1 | Out-String | Should -Match ' X '
        $scan[-1] | ConvertTo-Csv | ConvertFrom-Csv | ForEach-Object Chromosome | Should -Be '23'
    }

    It 'is X again in rows that call it <_>' -ForEach '23', 'X' {
        $label = $_
        $rows = $scan | ConvertTo-Csv | ConvertFrom-Csv
        $rows | Select-Object -Last 5 | ForEach-Object { $_.Chromosome = $label }
        $peak = ($rows | Get-LinkagePeak -CrossoverRate 2 -WarningAction Ignore)[0]
        $peak.Chromosome | Should -Be 23
        $peak | Out-String | Should -Match 'NplAll +X '
    }

    It 'is named in plots and the report' {
        $plot, $report = 'x.svg', 'x.html' | ForEach-Object { Join-Path $TestDrive $_ }
        $scan | Export-LinkagePlot $plot -Chromosome X -NoThreshold
        Get-Content $plot -Raw | Should -Match 'Chromosome X \(cM\)'
        $scan | Export-LinkageReport $report -Method Multiplier -Seed 1
        Get-Content $report -Raw | Should -Match '1\. Chromosome X at'
    }

    It 'takes a male for the homozygous female unless -MalePenetrance says otherwise' {
        $model = @{ Statistic = 'Parametric'; Chromosome = 'X'; Step = 20 }
        $default = ($study | Invoke-LinkageScan @model).Lod
        ($study | Invoke-LinkageScan @model -MalePenetrance 0.02, 0.8).Lod | Should -Be $default
        ($study | Invoke-LinkageScan @model -MalePenetrance 0.2, 0.4).Lod | Should -Not -Be $default
        { $study | Invoke-LinkageScan @model -MalePenetrance 0, 1, 1 -ErrorAction Stop } |
            Should -Throw '*two probabilities*'
    }

    It 'has its own crossover rate' {
        $pair = $study | Get-CrossoverRate -Chromosome X | Select-Object -First 1
        $pair.Meioses, $pair.CrossoverRate | Should -Be 2, 2
        { $study | Get-CrossoverRate -Chromosome 1, X -ErrorAction Stop } | Should -Throw '*one law on X*'
    }
}

Describe 'X from a file of SNPs' {
    BeforeAll {
        $ped = Join-Path $cases 'xlinked.ped'
        $people = Get-Content $ped | Where-Object { $_ -match '/' } | ForEach-Object { , (-split $_) }
        $markers = Get-Content ($ped -replace 'ped$', 'map') | Select-Object -Skip 1 | ForEach-Object { , (-split $_) }
        $fam, $map = 'x.fam', 'x.gmap' | ForEach-Object { Join-Path $TestDrive $_ }
        $people | ForEach-Object { $_[0..5] -join ' ' } | Set-Content $fam
        $places = $markers | ForEach-Object { 5000000 + [int] (1e6 * $_[2]) }
        $all = 0..($markers.Count - 1)
        @('chr position cM') + ($all | ForEach-Object { "X $($places[$_]) $($markers[$_][2])" }) | Set-Content $map

        function Get-Score([string] $Path, [hashtable] $Files) {
            $imported = Import-LinkageStudy $Path @Files -AllMarkers -ErrorRate 0 -WarningAction Ignore
            ($imported | Invoke-LinkageScan -Step 5 -WarningAction Ignore).Z | ForEach-Object { $_.ToString('0.000') }
        }
        $counted = Join-Path $TestDrive 'counted.ped'
        'ped', 'dat', 'map' | ForEach-Object { Copy-Item ($ped -replace 'ped$', $_) ($counted -replace 'ped$', $_) }
        $expected = Get-Score $counted @{}
    }

    It 'is the same from a VCF whose males have <_> alleles' -ForEach 1, 2 {
        $ploidy = $_
        $vcf = Join-Path $TestDrive "males$ploidy.vcf"
        $header = '#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT'
        $sites = foreach ($m in $all) {
            $calls = foreach ($person in $people) {
                $call = $person[7 + $m] -replace '0', '.' -replace '1', '0' -replace '2', '1'
                ($person[4] -eq '1' -and $ploidy -eq 1) ? $call[0] : $call
            }
            ('chrX', $places[$m], $markers[$m][1], 'A', 'G', '.', 'PASS', '.', 'GT') + $calls -join "`t"
        }
        @('##fileformat=VCFv4.2', ($header + $people.ForEach{ $_[1] } -join "`t")) + $sites | Set-Content $vcf
        Get-Score $fam @{ MarkerPath = $vcf; GeneticMapPath = $map } | Should -Be $expected
    }

    It 'is the same from a .bed' {
        $all | ForEach-Object { "23 $($markers[$_][1]) $($markers[$_][2]) $($places[$_]) A G" } |
            Set-Content (Join-Path $TestDrive 'x.bim')
        $codes = @{ '1/1' = 0; '0/0' = 1; '1/2' = 2; '2/1' = 2; '2/2' = 3 }
        $bytes = foreach ($m in $all) {
            $row = [byte[]]::new([Math]::Ceiling($people.Count / 4))
            foreach ($p in 0..($people.Count - 1)) {
                $row[$p -shr 2] += $codes[$people[$p][7 + $m]] -shl 2 * ($p % 4)
            }
            $row
        }
        $bed = Join-Path $TestDrive 'x.bed'
        [IO.File]::WriteAllBytes($bed, @(0x6C, 0x1B, 1) + $bytes)
        Get-Score $bed @{} | Should -Be $expected
    }
}

Describe 'A map for each sex' {
    It 'is used unless -SexAveraged' {
        $files = @{ Path = Join-Path $cases 'small.ped'; MapPath = Join-Path $cases 'small-sexes.map' }
        $one = (Import-LinkageStudy $files.Path | Invoke-LinkageScan -Step 5).Z
        (Import-LinkageStudy @files -SexAveraged | Invoke-LinkageScan -Step 5).Z | Should -Be $one
        (Import-LinkageStudy @files | Invoke-LinkageScan -Step 5).Z | Should -Not -Be $one
    }
}
