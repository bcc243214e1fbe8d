BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Promises.ps1

    $release = Join-Path $repository 'tests' 'released' '1.0.0'
    $surface = Get-Content -LiteralPath (Join-Path $release 'public-surface.txt')

    function Import-Released([string[]] $Name) {
        Import-Csv -LiteralPath $Name.ForEach({ Join-Path $release $_ })
    }

    function Get-BestLod([object[]] $Scan) {
        [Math]::Round(($Scan.Lod | Measure-Object -Maximum).Maximum, 4)
    }
}

Describe 'The surface of 1.0.0' {
    It 'is part of the built module' {
        $broken = Get-BrokenPromise $surface (& $repository/build/Get-PublicSurface.ps1)
        $broken -join "`n" | Should -BeNullOrEmpty
    }
}

Describe 'The comparison of surfaces' {
    BeforeAll {
        $old = 'cmdlet Get-A -> Row', '  -Path String, in File, mandatory, position 0, alias LP',
            '  -Scale String, Lod|Npl', '  -Seed Int32', 'class Row', '  Lod Double', 'enum Kind: Auto, Null'
    }

    It 'finds a break when <From> becomes <To>' -ForEach @(
        @{ From = '-Seed'; To = '-Start' }
        @{ From = 'Int32'; To = 'Int64' }
        @{ From = 'Int32'; To = 'Int32, mandatory' }
        @{ From = 'Int32'; To = 'Int32, in File' }
        @{ From = 'Int32'; To = 'Int32, 1|2' }
        @{ From = 'position 0'; To = 'position 1' }
        @{ From = 'alias LP'; To = 'alias P' }
        @{ From = 'Lod|Npl'; To = 'Lod' }
        @{ From = 'Lod Double'; To = 'Lod Double?' }
        @{ From = 'Auto, Null'; To = 'Auto, Genome, Null' }
    ) {
        Get-BrokenPromise $old $old.Replace($From, $To) | Should -Not -BeNullOrEmpty
    }

    It 'lets <From> become <To>' -ForEach @(
        @{ From = 'Auto, Null'; To = 'Auto, Null, Genome' }
        @{ From = 'Lod|Npl'; To = 'Lod|Z|Npl' }
        @{ From = 'String, Lod|Npl'; To = 'String' }
        @{ From = 'in File, mandatory,'; To = 'in File,' }
        @{ From = 'alias LP'; To = 'in Rows, mandatory, alias LP, alias P' }
        @{ From = '-> Row'; To = '-> Row, Other' }
    ) {
        Get-BrokenPromise $old $old.Replace($From, $To) | Should -BeNullOrEmpty
    }
}

# It wrote them for tests/cases/small.ped, scanned with -Trait disease -Step 10.
Describe 'The files that 1.0.0 wrote' {
    It 'give the same significance from shards' {
        $scan = Import-LinkageStudy (Join-Path $cases 'small.ped') | Invoke-LinkageScan -Trait disease -Step 10
        $rows = Import-Released shard-1.csv, shard-2.csv
        ($scan | Get-LinkagePeak -NullDistribution $rows 3> $null)[0].GenomewidePValue | Should -Be (7 / 201)
        [Math]::Round(($rows | Get-GenomewideThreshold 3> $null).Lod, 4) | Should -Be 1.3942
    }

    It 'give the same threshold from family scores' {
        $threshold = Import-Released scores.csv | Get-GenomewideThreshold -Seed 1 3> $null
        [Math]::Abs($threshold.ChiSquare - 6.25) | Should -BeLessThan (4 * $threshold.StandardError + 0.005)
    }

    It 'give the same p-value from scan rows' {
        $peaks = Import-Released scan.csv | Get-LinkagePeak -Method Dense 3> $null
        [Math]::Round($peaks[0].GenomewidePValue, 4) | Should -Be 0.1019
    }

    It 'give the same LOD from IBD' {
        $study = Import-LinkageStudy (Join-Path $release 'study.ped') -IbdPath (Join-Path $release 'ibd.csv')
        Get-BestLod ($study | Invoke-LinkageScan disease NplPairs) | Should -Be 1.0069
    }

    It 'give the same LOD from the study' {
        $study = Import-LinkageStudy (Join-Path $release 'study.ped')
        Get-BestLod ($study | Invoke-LinkageScan -Trait disease -Step 10) | Should -Be 1.5856
    }
}
