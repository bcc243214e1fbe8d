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

Describe 'A map for each sex' {
    It 'is used unless -SexAveraged' {
        $files = @{ Path = Join-Path $cases 'small.ped'; MapPath = Join-Path $cases 'small-sexes.map' }
        $one = (Import-LinkageStudy $files.Path | Invoke-LinkageScan -Step 5).Z
        (Import-LinkageStudy @files -SexAveraged | Invoke-LinkageScan -Step 5).Z | Should -Be $one
        (Import-LinkageStudy @files | Invoke-LinkageScan -Step 5).Z | Should -Not -Be $one
    }
}
