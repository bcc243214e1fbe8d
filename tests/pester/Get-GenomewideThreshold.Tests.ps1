BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    $study = New-LinkedStudy
    $height = $study | Invoke-LinkageScan -Trait height -Step 5
    $fixed = @{ Method = 'Multiplier'; Seed = 1; Replicates = 2000; ErrorAction = 'Stop' }
}

Describe 'Get-GenomewideThreshold' {
    It 'gives the <Alternative> threshold of four independent positions' -ForEach @(
        @{ Alternative = 'Greater'; Expected = 4.991 }
        @{ Alternative = 'Less'; Expected = 4.991 }
        @{ Alternative = 'TwoSided'; Expected = 6.205 }
    ) {
        $row = New-IndependentScore 4 | Get-GenomewideThreshold -Alternative $Alternative -Seed 1
        [Math]::Abs($row.ChiSquare - $Expected) | Should -BeLessThan (4 * $row.StandardError)
        $row.Method, $row.Replicates, $row.Seed | Should -Be 'Multiplier', 10000, 1
    }

    It 'rises with a smaller alpha, more positions and more analyses' {
        $plain, $strict = $height | Get-GenomewideThreshold -Alpha 0.05, 1e-6 @fixed
        $strict.Lod | Should -BeGreaterThan $plain.Lod
        ($height | Where-Object Chromosome -eq 2 | Get-GenomewideThreshold @fixed 3> $null).Lod |
            Should -BeLessThan $plain.Lod
        ($height + ($study | Invoke-LinkageScan -Trait lipid -Step 5) | Get-GenomewideThreshold @fixed).Lod |
            Should -BeGreaterThan $plain.Lod
    }

    It 'repeats from the seed that it reports, on any number of threads' {
        $first = $height | Get-GenomewideThreshold -Method Multiplier -ThrottleLimit 3
        ($height | Get-GenomewideThreshold -Method Multiplier -Seed $first.Seed -ThrottleLimit 1).ChiSquare |
            Should -Be $first.ChiSquare
    }

    It 'warns when only the highest rows were piped in' {
        $null = $height | Where-Object Lod -gt 1 |
            Get-GenomewideThreshold @fixed -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*pipe the whole scan*'
    }

    It 'warns of a parameter that only a formula would use' {
        $null = $height | Get-GenomewideThreshold -GenomeLength 3575 @fixed -WarningVariable warnings 3> $null
        $warnings | Should -BeLike '*no use of -GenomeLength*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'InvalidAlpha'; Command = { $height | Get-GenomewideThreshold -Alpha 5 } }
        @{ Id = 'NoInput'; Command = { @() | Get-GenomewideThreshold } }
        @{ Id = 'MultiplierOnly'; Command = { New-IndependentScore 2 | Get-GenomewideThreshold -Method GeneDrop } }
        @{
            Id = 'NoFamilyScores'
            Command = { $height | ConvertTo-Csv | ConvertFrom-Csv | Get-GenomewideThreshold -Method Multiplier }
        }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*"
    }
}

Describe 'Score rows in a file' {
    BeforeAll {
        $rows = New-IndependentScore 3
        $expected = ($rows | Get-GenomewideThreshold @fixed).ChiSquare
        $clean = @('Family,Position,Score') + $rows.ForEach({ "$($_.Family),$($_.Position),$($_.Score)" })
        $file = Join-Path $TestDrive 'scores.csv'
    }

    It 'reads <Name>, by Import-Csv and as a file' -ForEach @(
        @{ Name = 'CRLF and a byte-order mark'; Lines = { $clean -replace '$', "`r" }; Encoding = 'utf8BOM' }
        @{ Name = 'UTF-16'; Lines = { $clean }; Encoding = 'unicode' }
        @{ Name = 'a Windows code page'; Lines = { $clean }; Encoding = 1252 }
        @{ Name = 'decimal commas'; Lines = { $clean -replace ',', ';' -replace '\.', ',' }; Delimiter = ';' }
        @{
            Name = 'a #TYPE line, comments and blank rows'
            Lines = { '#TYPE Score'; $clean[0..9]; '# checked, twice'; ''; ',,'; $clean[10..180] }
        }
        @{ Name = 'other names and padding'; Lines = { 'FID, cM ,SCORE,chr'; $clean[1..180] -replace '$', ' ,chr1' } }
        @{ Name = 'a repeated header and unsorted rows'; Lines = { $clean[0]; $clean[180..90]; $clean[0..89] } }
        @{ Name = 'missing scores'; Lines = { $clean -replace '0,0$', '0,NA' -replace '5,0$', '5,' } }
    ) {
        $case = $_
        & $Lines | Set-Content $file -Encoding ($case['Encoding'] ?? 'utf8')
        (Import-Csv $file -Delimiter ($case['Delimiter'] ?? ',') 3> $null |
            Get-GenomewideThreshold @fixed 3> $null).ChiSquare | Should -Be $expected
        (Get-Item $file | Get-GenomewideThreshold @fixed 3> $null).ChiSquare | Should -Be $expected
    }

    It 'reads <Name> as a file, and says so when Import-Csv has spoilt it' -ForEach @(
        @{ Name = 'a title'; Lines = { 'Family scores'; $clean } }
        @{ Name = 'a sep= line'; Lines = { 'sep=;'; $clean -replace ',', ';' } }
        @{ Name = 'tabs'; Lines = { $clean -replace ',', "`t" } }
    ) {
        & $Lines | Set-Content $file
        (Get-Item $file | Get-GenomewideThreshold @fixed).ChiSquare | Should -Be $expected
        { Import-Csv $file | Get-GenomewideThreshold @fixed } | Should -Throw '*pipe the file itself*'
    }

    It 'keeps 007 apart from 7' {
        $null = 'Family,Position,Score', '007,0,1', '7,0,1' | ConvertFrom-Csv |
            Get-GenomewideThreshold @fixed -WarningVariable warnings 3> $null
        $warnings | Should -BeLike '*rests on 2 independent families*too few*'
    }

    It 'names a bad row, and gives no result for the rest' {
        $clean[0..4] + 'F,0,high' + $clean[5..180] | Set-Content $file
        { Get-Item $file | Get-GenomewideThreshold @fixed } | Should -Throw "scores.csv, line 6: Score is 'high'*"
        { Import-Csv $file | Get-GenomewideThreshold @fixed } | Should -Throw "Row 5: Score is 'high'*"
        { Import-Csv $file | Get-GenomewideThreshold 2> $null } | Should -Throw -ErrorId 'RejectedRows,*'
    }
}
