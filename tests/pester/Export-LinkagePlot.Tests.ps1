BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    $scan = New-LinkedStudy | Invoke-LinkageScan -Trait height, lipid -Step 5
    $fixed = @{ Method = 'Multiplier'; Seed = 1; Replicates = 2000 }
    $file = Join-Path $TestDrive 'plot [1].svg'
    $significant = '{0:0.00}' -f ($scan | Get-GenomewideThreshold @fixed).Lod -replace ',', '.'

    function Get-PlotText { ([xml] (Get-Content -LiteralPath $file -Raw)).GetElementsByTagName('text').InnerText }
}

Describe 'Export-LinkagePlot' {
    It 'draws the genome with its chromosomes, thresholds, peaks and analyses' {
        $scan | Export-LinkagePlot $file @fixed | Should -BeNullOrEmpty
        $peak = $scan | Get-LinkagePeak @fixed | Select-Object -First 1
        $place = "Chr 1, $($peak.Position) cM ($($peak.BasePair / 1e6 -as [int]) Mb)"
        'Chromosome 2 (cM)', 'Suggestive', "LOD $significant", $place, $scan[0].Analysis, $scan[-1].Analysis |
            Should -BeIn (Get-PlotText)
        Get-PlotText | Should -Not -Contain 'Information'
    }

    It 'draws one chromosome with its information, under the threshold of the whole scan' {
        $scan | Export-LinkagePlot $file -Chromosome 2 @fixed
        'Information', "LOD $significant" | Should -BeIn (Get-PlotText)
        Get-PlotText | Should -Not -Contain 'Chromosome 1 (cM)'
    }

    It 'draws the null distribution with the observed maximum' {
        $scan | Export-LinkagePlot $file -Kind Null @fixed
        Get-PlotText | Should -Contain "Significant: $significant"
        (Get-PlotText) -like 'Observed: *, p = *' | Should -HaveCount 1
    }

    It 'draws Z where the thresholds are for the NPL score' {
        Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan -Step 10 |
            Export-LinkagePlot $file -Scale NplScore @fixed 3> $null
        Get-PlotText | Should -Contain 'NPL score Z'
    }

    It 'asks for a positive LOD where a parametric threshold is negative' {
        $model = @{ Statistic = 'Parametric'; DiseaseAlleleFrequency = 0.01; Penetrance = 0.001, 0.99, 0.99; Step = 20 }
        $excluded = Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan @model
        ($excluded | Get-GenomewideThreshold -Replicates 100 -Seed 1).Lod | Should -BeLessThan 0
        $excluded | Export-LinkagePlot $file -Replicates 100 -Seed 1
        Get-PlotText | Should -Contain 'LOD > 0'
        Get-PlotText | Should -Not -Contain 'Suggestive'
    }

    It 'labels the best peak of the smallest plot' {
        $scan | Export-LinkagePlot $file -Width 400 -Height 250 @fixed
        (Get-PlotText) -like 'Chr 1, * cM (* Mb)' | Should -Not -BeNullOrEmpty
    }

    It 'grows to hold a long legend' {
        $rows = 1..30 | ForEach-Object { "trait$_ Score,0,1", "trait$_ Score,10,2" } |
            ConvertFrom-Csv -Header Analysis, Position, Lod
        $rows | Export-LinkagePlot $file -NoThreshold -Width 400 -Height 250
        [int]([xml] (Get-Content -LiteralPath $file -Raw)).svg.height | Should -BeGreaterThan 300
        (Get-PlotText) -like 'trait* Score' | Should -HaveCount 30
    }

    It 'draws rows from a file, and a single position' {
        'Position,Lod', '5,1.5' | ConvertFrom-Csv | Export-LinkagePlot $file 3> $null
        Get-PlotText | Should -Contain '5'
    }

    It 'keeps names as text' {
        $scan | Export-LinkagePlot $file -NoThreshold -Title "<b>a_{1} & `u{1}é"
        (Get-PlotText) -replace "`u{200B}" | Should -Contain '<b>a_{1} &  é'
    }

    It 'gives the same file in any culture' {
        $before = [cultureinfo]::CurrentCulture
        $first, $second = foreach ($culture in 'en-US', 'de-DE') {
            try {
                [cultureinfo]::CurrentCulture = $culture
                $scan | Export-LinkagePlot $file -PassThru @fixed | Get-FileHash
            }
            finally { [cultureinfo]::CurrentCulture = $before }
        }
        $second.Hash | Should -Be $first.Hash
    }

    It 'leaves the file alone on <Id>' -ForEach @(
        @{ Id = 'FileExists'; Options = @{ NoClobber = $true } }
        @{ Id = 'UnknownChromosome'; Options = @{ Chromosome = 9 } }
        @{ Id = 'ConflictingParameters'; Options = @{ Kind = 'Null'; NoThreshold = $true } }
    ) {
        Set-Content -LiteralPath $file 'old'
        { $scan | Export-LinkagePlot $file @Options } | Should -Throw -ErrorId "$Id,*"
        Get-Content -LiteralPath $file | Should -Be 'old'
    }

    It 'writes nothing with -WhatIf, or under another ending' {
        $scan | Export-LinkagePlot TestDrive:/none.svg -WhatIf
        { $scan | Export-LinkagePlot TestDrive:/none.png } | Should -Throw '*none.svg*' -ErrorId 'WrongExtension,*'
        Get-ChildItem TestDrive:/none.* | Should -BeNullOrEmpty
    }
}
