BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Three affected sibs, whose parents were not sequenced, are homozygous for one haplotype from 20 to 40 Mb.
    # Elsewhere their alleles are drawn independently. One call in 150 is wrong.
    $random = [Random]::new(1)
    $sites = foreach ($i in 1..1200) {
        $shared = $random.Next(2)
        $calls = foreach ($sib in 1..3) {
            $alleles = $i -in 400..800 ? ($shared, $shared) : ($random.Next(2), $random.Next(2))
            if ($random.Next(150) -eq 0) { $alleles[0] = 1 - $alleles[0] }
            "$($alleles -join '/'):30"
        }
        "chr3 $(50000 * $i) rs$i A G 50 PASS POP=0.5 GT:DP $calls"
    }
    $header = '#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a K_b c'
    @('##fileformat=VCFv4.2') + (@($header) + $sites -replace ' ', "`t") | Set-Content "$TestDrive/k.vcf"
    'K f 0 0 1 1', 'K m 0 0 2 1', 'K a f m 1 2', 'K b f m 1 2', 'K c f m 2 2' | Set-Content "$TestDrive/k.fam"
    'chr position cM', '3 0 0', '3 100000000 150' | Set-Content "$TestDrive/genetic.txt"
    $files = @{ Path = "$TestDrive/k.fam"; MarkerPath = "$TestDrive/k.vcf"; GeneticMapPath = "$TestDrive/genetic.txt" }

    $study = Import-LinkageStudy @files -FrequencyField POP -WarningVariable warnings
    $rows = $study | Invoke-LinkageScan -DiseaseModel Recessive
    $quickNull = @{ Method = 'GeneDrop'; Replicates = 19; Seed = 1; WarningAction = 'Ignore' }

    function Get-LodInside([object] $Study) {
        $Study | Invoke-LinkageScan -DiseaseModel Recessive | Where-Object Position -gt 32 |
            Where-Object Position -lt 58 | Measure-Object Lod -Minimum -Maximum
    }
}

Describe 'Import-LinkageStudy, on a VCF,' {
    It 'takes a pedigree with unsequenced parents, and has no cause to warn' {
        $warnings | Should -BeNullOrEmpty
        $study.PersonCount | Should -Be 5
        $study.MarkerCount | Should -Be 1200
    }

    It 'chooses SNPs, and estimates the error rate' {
        $study.UsedMarkerCount | Should -BeLessThan 750
        $study.ErrorRate | Should -BeGreaterThan 0.002
    }

    It 'gives three sibs their whole LOD in spite of the errors' {
        # Each sib after the first multiplies the likelihood by 4.
        $lods = Get-LodInside $study
        [Math]::Abs($lods.Minimum - [Math]::Log10(16)), [Math]::Abs($lods.Maximum - [Math]::Log10(16)) |
            Should -BeLessThan 0.02
    }

    It 'does so with no frequencies too, and warns' {
        (Test-LinkageStudy @files).Kind | Should -Contain FewFounders
        (Get-LodInside (Import-LinkageStudy @files -WarningAction Ignore)).Minimum | Should -BeGreaterThan 1.15
    }

    It 'trusts every genotype under -AllMarkers -ErrorRate 0' {
        $plain = Import-LinkageStudy @files -FrequencyField POP -AllMarkers -ErrorRate 0 -WarningAction Ignore
        $plain.UsedMarkerCount | Should -Be 1200
        $plain.ErrorRate | Should -Be 0
    }

    It 'exports every marker, and reads back the same scan' {
        $null = $study | Export-LinkageStudy "$TestDrive/out.ped" -WarningAction Ignore
        $again = Import-LinkageStudy "$TestDrive/out.ped"
        $again.MarkerCount | Should -Be 1200
        [Math]::Abs((Get-LodInside $again).Minimum - (Get-LodInside $study).Minimum) | Should -BeLessThan 1e-6
    }

    It 'lists only wrong calls as unlikely' {
        $flags = @($study | Test-LinkageStudy | Where-Object Kind -eq UnlikelyGenotype)
        $inside = $flags | ForEach-Object { [int] $_.Marker.Substring(2) } | Where-Object { $_ -in 400..800 }
        $wrong = (400..800).Where({ $sites[$_ - 1] -match '0/1|1/0' })
        $inside | Should -Be $wrong
    }

    It 'refuses <Option> without a VCF' -ForEach @(
        @{ Option = 'FrequencyField'; Value = 'POP' }
        @{ Option = 'MinimumDepth'; Value = 5 }
    ) {
        $given = @{ $Option = $Value }
        { Import-LinkageStudy "$cases/small.ped" @given -ErrorAction Stop } | Should -Throw -ErrorId 'NoVcf,*'
    }
}

Describe 'Base pairs' {
    It 'reach rows and peaks' {
        $rows[1..80].ForEach({ [Math]::Abs($_.BasePair - $_.Position / 1.5 * 1e6) }) | Should -BeLessThan 2
        $peak = @($rows | Get-LinkagePeak @quickNull)[0]
        $peak.StartBasePair | Should -BeLessThan 20.1e6
        $peak.EndBasePair | Should -BeGreaterThan 39.9e6
    }

    It 'give a plot of one chromosome a second axis' {
        $null = $rows | Export-LinkagePlot "$TestDrive/scan.svg" @quickNull
        $labels = ([xml] (Get-Content -Raw "$TestDrive/scan.svg")).GetElementsByTagName('text')
        $labels.InnerText | Should -Contain 'Mb'

        # 20 Mb lies above 30 cM.
        $x = @{}
        foreach ($label in $labels.Where({ $_.InnerText -in '20', '30' })) {
            $null = $label.transform -match '\(([\d.]+),([\d.]+)\)'
            $x["$($label.InnerText) $([double] $Matches[2] -lt 200 ? 'Mb' : 'cM')"] = [double] $Matches[1]
        }
        [Math]::Abs($x['20 Mb'] - $x['30 cM']) | Should -BeLessThan 0.1
    }

    It 'reach the report' {
        $null = $rows | Export-LinkageReport "$TestDrive/report.html" @quickNull
        $peak = @($rows | Get-LinkagePeak @quickNull)[0]
        $start = ([Math]::Floor($peak.StartBasePair / 1e4) / 100).ToString('0.00', [cultureinfo]::InvariantCulture)
        Get-Content -Raw "$TestDrive/report.html" | Should -Match "In(\s|&#160;)Mb[\s\S]*>$start"
    }
}
