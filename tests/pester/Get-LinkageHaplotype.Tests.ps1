BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/KnownFamily.ps1
    $study = Import-KnownFamily $TestDrive
    $peak = Get-BestPeak $study
}

Describe 'Get-LinkageHaplotype' {
    It 'names each crossover and the markers beside it, with the <_> engine' -ForEach 'Exact', 'Sampled' {
        $rows = $study | Get-LinkageHaplotype -Engine $_
        $rows | Should -HaveCount 18
        $ended = $rows | Where-Object Meiosis
        $ended.ForEach({ "$($_.Meiosis) $($_.Parent) $($_.MarkerBefore) $($_.MarkerAfter) $($_.End.ToString('F0'))" }) |
            Should -Be 'dad>c1 Father m4 m5 13', 'dad>c2 Father m14 m15 33'
        $ended.OtherMeioses | Should -Be $null, $null
        $ended.IsPhased | Should -Be $true, $true
    }

    It 'says that a crossover may be in either of two children' {
        $pair = Import-KnownFamily $TestDrive -Change @{ c2 = $null; c4 = $null; c5 = $null; c6 = $null }
        $row = $pair | Get-LinkageHaplotype | Where-Object Meiosis
        $row.Meiosis, $row.OtherMeioses | Sort-Object | Should -Be 'dad>c1', 'dad>c3'
    }

    It 'says that untyped parents cannot be told apart' {
        $none = '0' * 21
        $change = @{ dad = '0 0 1 0', $none, $none; mum = '0 0 2 0', $none, $none }
        $rows = Import-KnownFamily $TestDrive -Change $change | Get-LinkageHaplotype
        $rows.IsPhased | Should -Not -Contain $true
        $rows.Where({ $_.Founder -eq 'dad' }).OtherFounders | Select-Object -Unique | Should -Be mum
    }

    It 'gives a male one strand on X, from his mother' {
        $x = New-LinkageStudy Sibs6 1 -XLength 50 -FullyInformative -Seed 1 | Get-LinkageHaplotype -Chromosome X
        $strands = $x | Where-Object Parent -ne Unknown | Group-Object Person |
            ForEach-Object { "$($_.Group.Parent | Sort-Object -Unique)" }
        $strands | Sort-Object -Unique | Should -Be 'Father Mother', 'Mother'
        $x | Where-Object Parent -eq Father | Where-Object Meiosis | Should -BeNullOrEmpty
        $x[-1] | Out-String -Width 80 | Should -Match ' X +\d'
    }

    It 'gives the shared region, and who bounds it' {
        $region = $peak | Get-LinkageHaplotype -SharedRegion
        $region.StartMarker, $region.EndMarker, $region.StartBoundBy, $region.EndBoundBy | Should -Be m4, m15, c1, c2
        $region.StartBasePair, $region.EndBasePair | Should -Be 12000000, 34000000
        $region.Sharing, $region.CarrierCount, $region.UnaffectedCarriers | Should -Be OneStrand, 5, $null
        ($peak | Get-LinkageHaplotype | Where-Object IsShared).Person | Should -Be dad, c1, c2, c3, c4
    }

    It 'is not bounded by a crossover that leaves all the affected sharing' {
        $change = @{ c2 = $null; c3 = $null; c4 = $null }
        $region = Get-BestPeak (Import-KnownFamily $TestDrive -Change $change) | Get-LinkageHaplotype -SharedRegion
        $region.StartMarker, $region.EndMarker, $region.StartBoundBy | Should -Be m0, m20, $null
    }

    It 'finds autozygosity at the locus of a recessive disease' {
        $design = @{ Penetrance = 0, 0, 1; AlleleFrequency = 0.0001; MinimumAffected = 3; MarkerSpacing = 2 }
        $inbred = New-LinkageStudy Inbred4 1 @design -FullyInformative -Seed 1
        $region = Get-BestPeak $inbred @{ DiseaseModel = 'Recessive' } | Get-LinkageHaplotype -SharedRegion
        $region.Sharing, $region.CarrierCount | Should -Be Autozygous, $region.AffectedCount
        $region.Start -lt 50 -and $region.End -gt 50 | Should -BeTrue
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'ConflictingParameters'; Script = { $study | Get-LinkageHaplotype -SharedRegion } }
        @{ Id = 'UnknownFamily'; Script = { $study | Get-LinkageHaplotype -Family absent } }
        @{ Id = 'FamilyTooLarge'; Script = { $study | Get-LinkageHaplotype -Engine Exact -MaxBits 4 } }
        @{ Id = 'DetachedPeak'; Script = { $peak | ConvertTo-Csv | ConvertFrom-Csv | Get-LinkageHaplotype } }
        @{ Id = 'NotAPeak'; Script = { 7 | Get-LinkageHaplotype } }
    ) {
        $ErrorActionPreference = 'Stop'
        $Script | Should -Throw -ErrorId "$Id*"
    }
}

Describe 'The figure of haplotypes' {
    It 'has a symbol and two bars for each person, and the shared strand in black' {
        $peak | Export-LinkagePlot $TestDrive/known.svg -Kind Haplotypes
        $svg = [xml] (Get-Content $TestDrive/known.svg -Raw)
        $svg.svg.title | Should -BeLike '*5 of 5 typed affected share*crossover in c1 to a crossover in c2*'
        $svg.GetElementsByTagName('circle').Count | Should -Be 4
        $bars = @($svg.GetElementsByTagName('rect')).Where({ $_.GetAttribute('stroke') })
        $bars | Should -HaveCount 18
        $bars.Where({ $_.fill -eq '#000' }) | Should -HaveCount 5
    }

    It 'is the same from a scan, and is in the report' {
        $scan = $study | Invoke-LinkageScan -DiseaseModel Dominant
        $peak | Export-LinkagePlot $TestDrive/peak.svg -Kind Haplotypes
        $scan | Export-LinkagePlot $TestDrive/scan.svg -Kind Haplotypes
        Get-Content $TestDrive/scan.svg -Raw | Should -Be (Get-Content $TestDrive/peak.svg -Raw)
        $scan | Export-LinkageReport $TestDrive/known.html -Method GeneDrop -Replicates 19 -WarningAction Ignore
        Get-Content $TestDrive/known.html -Raw | Should -BeLike '*<h2>Haplotypes</h2>*5 of 5 typed affected*'
    }

    It 'is in the report once, when a double crossover splits one family''s peak' {
        $change = @{ c5 = 'dad mum 1 1', ('2' * 9 + '11' + '2' * 10), ('3' * 21) }
        $scan = Import-KnownFamily $TestDrive -Change $change | Invoke-LinkageScan -DiseaseModel Dominant
        $test = @{ Method = 'GeneDrop'; Replicates = 99; Alpha = 0.3; Seed = 1; WarningAction = 'Ignore' }
        ($scan | Get-LinkagePeak @test | Where-Object Verdict -eq Significant).Count | Should -BeGreaterThan 1
        $scan | Export-LinkageReport $TestDrive/split.html @test
        (Select-String '<figure id="haplotypes' $TestDrive/split.html -AllMatches).Matches | Should -HaveCount 1
    }
}
