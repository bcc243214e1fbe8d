BeforeAll {
    . $PSScriptRoot/Common.ps1
    $pedigree = Join-Path $cases 'small.ped'

    function Get-LargestGap([object[]] $Expected, [object[]] $Actual, [string] $Property) {
        $Actual.Count | Should -Be $Expected.Count
        (0..($Expected.Count - 1) | ForEach-Object { [Math]::Abs($Expected[$_].$Property - $Actual[$_].$Property) } |
            Measure-Object -Maximum).Maximum
    }
}

Describe 'Import-LinkageStudy' {
    It 'finds the files beside a pedigree' {
        $study = Import-LinkageStudy $pedigree
        $study.FamilyCount, $study.PersonCount, $study.MarkerCount | Should -Be 34, 188, 12
        $study.Traits | Should -Be 'disease', 'height', 'lipid'
        $study.Covariates | Should -Be 'age'
    }

    It 'resolves paths against the PowerShell location, with or without wildcards' {
        $folder = [IO.Directory]::CreateDirectory((Join-Path $TestDrive 'a [1]'))
        Set-Content -LiteralPath (Join-Path $folder 'trio[1].ped') 'F 1 0 0 1', 'F 2 0 0 2', 'F 3 1 2 1'
        Push-Location -LiteralPath $folder
        try {
            (Import-LinkageStudy -LiteralPath 'trio[1].ped').PersonCount | Should -Be 3
            (Get-ChildItem -LiteralPath . | Import-LinkageStudy).PersonCount | Should -Be 3
            Set-Location $cases
            (Import-LinkageStudy 'sma*.ped').PersonCount | Should -Be 188
        }
        finally {
            Pop-Location
        }
    }

    It 'takes pedigree rows from the pipeline, and keeps ids as text' {
        $study = 'ID;Father;Mother;Sex;bmi', '7;;;M;20,5', '007;;;F;', ';;;;', '3;7;007;female;31,5' |
            ConvertFrom-Csv -Delimiter ';' | Import-LinkageStudy
        $study.FamilyCount, $study.PersonCount, $study.Traits[0] | Should -Be 1, 3, 'bmi'
    }

    It 'lists every fault in one error, and goes on to the next file' {
        Set-Content $TestDrive/bad.ped 'F 1 0 0 2', 'F 2 0 0 2', 'F 3 1 2 1', 'F 3 1 2 1'
        $studies = @("$TestDrive/bad.ped", $pedigree |
            Import-LinkageStudy -ErrorVariable faults -ErrorAction SilentlyContinue)
        $studies.Count, $faults.Count | Should -Be 1, 1
        $faults[0].FullyQualifiedErrorId | Should -BeLike 'InvalidStudy*'
        "$($faults[0])" | Should -BeLike '*bad.ped, line 4: Person 3*bad.ped, line 1: Person 1*'
    }

    It 'names the parameter that settles an ambiguous file' {
        Set-Content $TestDrive/coded.csv 'ID,FA,MO,SEX,status', '1,0,0,1,0', '2,0,0,2,0', '3,1,2,1,1'
        { Import-LinkageStudy $TestDrive/coded.csv -ErrorAction Stop } | Should -Throw '*-AffectionCoding ZeroOne*'
        (Import-LinkageStudy $TestDrive/coded.csv -AffectionCoding ZeroOne).Traits | Should -Be 'status'
    }

    It 'says when there is no such file' {
        { Import-LinkageStudy $TestDrive/absent.ped -ErrorAction Stop } | Should -Throw -ErrorId 'FileNotFound*'
    }

    It 'reads back the rows of Get-IbdSharing' {
        $study = Import-LinkageStudy $pedigree
        $study | Get-IbdSharing -Step 30 | Export-Csv $TestDrive/ibd.csv
        $options = @{ Trait = 'height'; Statistic = 'VarianceComponents'; WarningAction = 'SilentlyContinue' }
        $scan = Import-LinkageStudy $pedigree -IbdPath $TestDrive/ibd.csv | Invoke-LinkageScan @options
        Get-LargestGap ($study | Invoke-LinkageScan -Step 30 @options) $scan Lod | Should -BeLessThan 1e-4
    }
}

Describe 'One study in each format' {
    BeforeAll {
        # The reference case, with each marker's alleles pooled into two so that a .bed file can hold it.
        $map = Get-Content (Join-Path $cases 'small.map') | Select-Object -Skip 1 | ForEach-Object { , (-split $_) }
        $names = $map | ForEach-Object { $_[1] }
        $people = foreach ($line in Get-Content $pedigree) {
            $cells = -split $line
            @{
                Ids = $cells[0..4]
                Status = $cells[5]
                Genotypes = $cells[9..20] -replace '[3579]', '1' -replace '[468]', '2'
            }
        }
        function Write-People([string] $Name, [scriptblock] $Line, [string[]] $Header) {
            Set-Content $TestDrive/$Name (@($Header) + ($people | ForEach-Object $Line))
        }
        function Write-Map([string] $Name, [scriptblock] $Line) {
            Set-Content $TestDrive/$Name ($map | ForEach-Object $Line)
        }

        Write-People merlin.ped { "$($_.Ids) $($_.Status) $($_.Genotypes)" }
        Set-Content $TestDrive/merlin.dat (@('A disease') + ($names -replace '^', 'M '))
        Write-Map merlin.map { "$_" }
        Set-Content $TestDrive/even.freq ($names -replace '.+', "M `$0`nF 0.5 0.5")
        Set-Content $TestDrive/letters.freq ($names -replace '$', ' A 0.5 G 0.5')

        $fractions = 1..11 | ForEach-Object {
            $map[$_][0] -eq $map[$_ - 1][0] ? (1 - [Math]::Exp(($map[$_ - 1][2] - $map[$_][2]) / 50)) / 2 : 0.5
        }
        $loci = @('13 0 0 5', '0 0.0 0.0 0', "$(1..13)") +
            @('1 2 # disease', '0.7 0.3', '2', '0.05 0.25 0.8', '0.2 0.5 0.6') +
            ($names -replace '.+', "3 2 # `$0`n0.5 0.5") + '0 0', "0.5 $fractions", '1 0.1 0.45'
        Set-Content $TestDrive/linkage.dat $loci
        Write-People linkage.pre { "$($_.Ids) $($_.Status) $($_.Ids[4]) $($_.Genotypes -replace '/', ' ')" }

        Write-People plink.ped {
            "$($_.Ids) $($_.Status) $($_.Genotypes -replace '/', ' ' -replace '1', 'A' -replace '2', 'G')"
        }
        Write-Map plink.map { "$_ $(1000000 * $_[2] + 1)" }

        Write-People binary.fam { "$($_.Ids) $($_.Status)" }
        Write-Map binary.bim { "$_ $(1000000 * $_[2] + 1) A G" }
        $bits = @{ '1/1' = 0; '0/0' = 1; '1/2' = 2; '2/1' = 2; '2/2' = 3 }
        $packed = foreach ($marker in 0..11) {
            for ($first = 0; $first -lt $people.Count; $first += 4) {
                $byte = 0
                foreach ($k in 0..3) { $byte += $bits[$people[$first + $k].Genotypes[$marker]] -shl (2 * $k) }
                $byte
            }
        }
        [IO.File]::WriteAllBytes("$TestDrive/binary.bed", (0x6c, 0x1b, 1) + $packed)

        Write-People table.csv {
            ($_.Ids + $_.Status + $_.Genotypes) -join ','
        } "Family,ID,Father,Mother,Sex,disease,$($names -join ',')"
        Write-Map table.map { "$_" }

        Write-People solar.ped {
            $family = $_.Ids[0]; (($_.Ids[1..3] -replace '^(?!0$)', "$family-") + $_.Ids[4]) -join ','
        } 'id,fa,mo,sex'
        Write-People solar.phen { "$($_.Ids[0])-$($_.Ids[1]),$($_.Status)" } 'id,disease'
        Write-People solar.mrk {
            "$($_.Ids[0])-$($_.Ids[1]),$($_.Genotypes -replace '0/0|/' -replace '1', 'A' -replace '2', 'G' -join ',')"
        } "id,$($names -join ',')"
        foreach ($chromosome in 1, 2) {
            Set-Content $TestDrive/map$chromosome (@("$chromosome Haldane") + ($map |
                Where-Object { $_[0] -eq $chromosome } | ForEach-Object { "$($_[1, 2])" }))
        }

        Push-Location $TestDrive
        $expected = Import-LinkageStudy merlin.ped -FrequencyPath even.freq |
            Invoke-LinkageScan -Step 10 -WarningAction SilentlyContinue
    }

    AfterAll { Pop-Location }

    It 'gives the same scan from <Path>' -ForEach @(
        @{ Path = 'linkage.pre'; More = @{} }
        @{ Path = 'plink.ped'; More = @{ FrequencyPath = 'letters.freq' } }
        @{ Path = 'binary.bed'; More = @{ FrequencyPath = 'letters.freq' } }
        @{ Path = 'table.csv'; More = @{ FrequencyPath = 'even.freq' } }
        @{
            Path = 'solar.ped'
            More = @{
                FrequencyPath = 'letters.freq'
                PhenotypePath = 'solar.phen'
                MarkerPath = 'solar.mrk'
                MapPath = 'map?'
            }
        }
    ) {
        $scan = Import-LinkageStudy $Path @More -WarningAction Stop |
            Invoke-LinkageScan -Step 10 -WarningAction SilentlyContinue
        Get-LargestGap $expected $scan Z | Should -BeLessThan 1e-5
        Get-LargestGap $expected $scan Lod | Should -BeLessThan 1e-5
    }

    It 'takes the parametric model and liability classes from a LINKAGE file' {
        Set-Content class.csv (@('FAMID,ID,class') + ($people | ForEach-Object { $_.Ids[0, 1, 4] -join ',' }))
        $options = @{ Statistic = 'Parametric'; Step = 10; WarningAction = 'SilentlyContinue' }
        $plain = Import-LinkageStudy merlin.ped -FrequencyPath even.freq -PhenotypePath class.csv -Covariate class
        $stated = $plain |
            Invoke-LinkageScan @options -DiseaseAlleleFrequency 0.3 -Penetrance (0.05, 0.25, 0.8),
                (0.2, 0.5, 0.6) -LiabilityClass class
        $oneClass = $plain | Invoke-LinkageScan @options -DiseaseAlleleFrequency 0.3 -Penetrance 0.05, 0.25, 0.8
        $read = Import-LinkageStudy linkage.pre | Invoke-LinkageScan @options
        Get-LargestGap $stated $read Lod | Should -BeLessThan 1e-5
        Get-LargestGap $oneClass $read Lod | Should -BeGreaterThan 0.01
    }
}
