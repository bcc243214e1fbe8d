BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/KnownFamily.ps1
    $study = Import-KnownFamily $TestDrive
    $peak = Get-BestPeak $study
    $region = $peak | Get-LinkageHaplotype -SharedRegion
    $vcf = New-KnownVcf $TestDrive/known.vcf @(
        '11999999 before POP=0.001 10111100'
        '12000000 first POP=0.3 01010101'
        '15000000 common POP=0.3 10111100'
        '16000000 healthy POP=0.001 10111110'
        '17000000 lacking POP=0.002 10111000'
        '18000000 unread POP=0.001 1....000'
        '20000000 two POP=0.2,0.0001;CSQ=G|OTHER,T|CAUSE b1bbbb10'
        '34000000 last POP=0.3 01010101'
        '34000001 after POP=0.001 10111100'
    )
    $read = @{ Path = $vcf; FrequencyField = 'POP' }

    Copy-Item -LiteralPath (Get-Item $repository/examples/family.*) -Destination $TestDrive
    $files = @{ MarkerPath = "$TestDrive/family.vcf.gz"; GeneticMapPath = "$TestDrive/family.gmap" }
    $example = Import-LinkageStudy $TestDrive/family.ped @files -FrequencyField POP_AF -WarningVariable warnings
    $examplePeak = Get-BestPeak $example @{ DiseaseModel = 'Recessive'; Chromosome = 7 }
}

Describe 'Get-LinkageVariant' {
    It 'lists each allele of the interval, ends included, best first' {
        $rows = $region | Get-LinkageVariant @read -InfoField SYMBOL
        $rows | Should -HaveCount 8
        $rows.Id | Should -Contain first
        $rows.Id | Should -Contain last
        $rows.Where({ $_.Segregates }).Id | Should -Be two, common
        $best = $rows[0]
        $best.Alt, $best.Frequency, $best.SYMBOL, $best.AffectedAtRisk | Should -Be T, 0.0001, CAUSE, 5
        $best.AffectedCarriers -split '\W+' | Should -Be dad, c1, c2, c3, c4
        $rows.Where({ $_.Id -eq 'healthy' }).UnaffectedCarriers | Should -Be c5
        $best | Out-String | Should -BeLike '*5 of 5*CAUSE*'
    }

    It 'leaves out the common' {
        ($region | Get-LinkageVariant @read -MaximumFrequency 0.001).Id | Sort-Object | Should -Be healthy, two, unread
    }

    It 'allows an unaffected carrier when penetrance is reduced' {
        $reduced = Get-BestPeak $study @{ DiseaseModel = 'Dominant'; Penetrance = 0, 0.8, 0.8 }
        ($reduced | Get-LinkageVariant @read | Where-Object Segregates).Id | Should -Contain healthy
    }

    It 'judges by another mode without the penetrances of the scan' {
        $other = New-KnownVcf $TestDrive/other.vcf '20000000 most POP=0.001 21222111'
        ($peak | Get-LinkageVariant $other -DiseaseModel Recessive).Segregates | Should -BeFalse
    }

    It 'pairs compound heterozygotes, in trans and within the length of a gene' {
        $children = @{ dad = '0 0 1 1', ('1' * 21), ('2' * 21); c2 = 'dad mum 2 1', ('1' * 21), ('4' * 21) }
        $children.c4 = $children.c2
        $recessive = Get-BestPeak (Import-KnownFamily $TestDrive -Change $children) @{ DiseaseModel = 'Recessive' }
        $pairs = New-KnownVcf $TestDrive/pairs.vcf @(
            '20000000 paternal . 10111100', '20001000 maternal . 01101010'
            '30000000 cis1 . 10111100', '30001000 cis2 . 10111100'
        )
        $rows = $recessive | Get-LinkageVariant $pairs | Where-Object Segregates
        $rows.ForEach({ "$($_.Id)+$($_.Partner)" }) | Should -Be 'paternal+maternal', 'maternal+paternal'
    }

    It 'counts the one copy of a male on X as two' {
        $one, $three, $four = '1', '3', '4' | ForEach-Object { $_ * 21 }
        $change = @{
            dad = '0 0 1 1', $one, $one; c1 = 'dad mum 1 2', $three, $three; c2 = 'dad mum 2 1', $one, $three
            c3 = 'dad mum 1 2', $three, $three; c4 = 'dad mum 2 1', $one, $four; c5 = 'dad mum 1 1', $four, $four
            c6 = 'dad mum 2 1', $one, $four
        }
        $onX = Get-BestPeak (Import-KnownFamily $TestDrive X $change) @{ DiseaseModel = 'Recessive' }
        $row = $onX | Get-LinkageVariant (New-KnownVcf $TestDrive/x.vcf '20000000 x . r1h1h0r0' chrX)
        $row.Segregates, $row.RiskGenotype, $row.AffectedAtRisk | Should -Be $true, Homozygous, 2
    }

    It 'puts the planted variant of the example first' {
        $warnings | Should -BeNullOrEmpty
        $best = $examplePeak | Get-LinkageVariant -InfoField Consequence | Select-Object -First 1
        $best.BasePair, $best.Consequence, $best.Segregates | Should -Be 94312077, stop_gained, $true
    }

    It 'refuses a VCF that has changed or gone' {
        $bytes = [IO.File]::ReadAllBytes($files.MarkerPath)
        try {
            [IO.File]::WriteAllBytes($files.MarkerPath, $bytes + $bytes)
            { $examplePeak | Get-LinkageVariant -ErrorAction Stop } | Should -Throw -ErrorId 'FileChanged*'
            Remove-Item -LiteralPath $files.MarkerPath
            { $examplePeak | Get-LinkageVariant -ErrorAction Stop } | Should -Throw -ErrorId 'FileNotFound*'
        }
        finally {
            [IO.File]::WriteAllBytes($files.MarkerPath, $bytes)
        }
        $examplePeak | Get-LinkageVariant | Should -Not -BeNullOrEmpty -Because 'only its date is new'
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'NoVcf'; Script = { $peak | Get-LinkageVariant } }
        @{ Id = 'UnknownField'; Script = { $peak | Get-LinkageVariant $vcf -InfoField absent } }
        @{ Id = 'NoFrequencies'; Script = { $peak | Get-LinkageVariant $vcf -MaximumFrequency 0.01 } }
        @{ Id = 'NoSamplesMatch'; Script = { $examplePeak | Get-LinkageVariant $vcf -FrequencyField POP } }
        @{ Id = 'NotAPeak'; Script = { $study | Get-LinkageVariant } }
    ) {
        $ErrorActionPreference = 'Stop'
        $Script | Should -Throw -ErrorId "$Id*"
    }
}

Describe 'Export-LinkageRegion' {
    It 'counts from 0, and leaves out the end' {
        $region | Export-LinkageRegion $TestDrive/region.bed
        Get-Content $TestDrive/region.bed | Should -Be "5`t11999999`t34000000`tK"
    }

    It 'names chromosomes as the VCF does' {
        $examplePeak | Export-LinkageRegion $TestDrive/peak.bed
        Get-Content $TestDrive/peak.bed |
            Should -BeLike "chr7`t$($examplePeak.StartBasePair - 1)`t$($examplePeak.EndBasePair)`t*"
    }

    It 'does not replace the genotypes of PLINK' {
        Set-Content $TestDrive/array.bim, $TestDrive/array.bed kept
        { $region | Export-LinkageRegion $TestDrive/array.bed -ErrorAction Stop } | Should -Throw -ErrorId 'FileExists*'
        Get-Content $TestDrive/array.bed | Should -Be kept
    }
}
