BeforeAll {
    . $PSScriptRoot/Common.ps1
    function Get-PedigreeText([LinkageSig.LinkageStudy] $Study) {
        $path = Join-Path $TestDrive "$(New-Guid).ped"
        $null = $Study | Export-LinkageStudy -Path $path
        Get-Content -LiteralPath $path -Raw
    }
}

Describe 'New-LinkageStudy' {
    It 'makes the families, markers and traits that were asked for' {
        $study = New-LinkageStudy Sibs3, Cousins2+2 10,
            4 -ChromosomeLength 50, 20 -MarkerSpacing 5 -Penetrance 0.1, 0.3, 0.9 -Trait a, b -AgeEffect 0.1
        $study.FamilyCount, $study.PersonCount, $study.MarkerCount | Should -Be 14, 90, 16
        $study.Traits | Should -Be 'disease', 'a', 'b'
        $study.Covariates | Should -Be 'age'
    }

    It 'repeats a study from the seed that it reports' {
        $first = New-LinkageStudy -FamilyCount 5
        Get-PedigreeText (New-LinkageStudy -FamilyCount 5 -Seed $first.Seed -ThrottleLimit 1) |
            Should -Be (Get-PedigreeText $first)
        $several = New-LinkageStudy -FamilyCount 5 -Seed $first.Seed -Replicates 2
        Get-PedigreeText $several[0] | Should -Be (Get-PedigreeText $first)
        Get-PedigreeText $several[1] | Should -Not -Be (Get-PedigreeText $first)
    }

    It 'puts the linkage where the locus is' {
        $design = @{
            FamilyCount = 300
            ChromosomeLength = 60, 100
            Penetrance = 0, 0, 1
            MinimumAffected = 2
            LocusChromosome = 2
            LocusPosition = 70
        }
        $top = New-LinkageStudy @design -Seed 1 | Invoke-LinkageScan -Step 10 | Sort-Object Lod -Bottom 1
        $top.Chromosome, $top.Position | Should -Be 2, 70
    }

    It 'takes the pedigrees and the map of a piped study' {
        $real = Import-LinkageStudy (Join-Path $cases 'loops.ped')
        $copy = $real | New-LinkageStudy -Seed 1
        $copy.FamilyCount, $copy.PersonCount, $copy.MarkerCount |
            Should -Be $real.FamilyCount, $real.PersonCount, $real.MarkerCount
    }

    It 'takes a map from rows' {
        $map = 'Chromosome,Position', '3,12.5', '3,2', '7,0' | ConvertFrom-Csv
        $rows = New-LinkageStudy -FamilyCount 20 -Map $map -Seed 1 | Invoke-LinkageScan -Step 0
        $rows | ForEach-Object { "$($_.Chromosome):$($_.Position)" } | Should -Be '3:2', '3:12.5', '7:0'
    }

    It 'refuses <Fault>' -ForEach @(
        @{ Fault = 'an unknown shape'; Design = @{ Shape = 'Trio' }; Message = '*Sibs4*' }
        @{
            Fault = 'two maps'
            Design = @{ HumanGenome = $true; ChromosomeLength = 50 }
            Message = '*cannot be used together*'
        }
        @{ Fault = 'variances above 1'; Design = @{ LocusVariance = 0.7 }; Message = '*add up to 1.1*' }
        @{
            Fault = 'a list of the wrong length'
            Design = @{ Trait = 'a', 'b'; Mean = 1, 2, 3 }
            Message = '-Mean has 3 values for 2 traits*'
        }
        @{ Fault = 'ascertainment without a disease'; Design = @{ MinimumAffected = 2 }; Message = '*-Penetrance*' }
    ) {
        { New-LinkageStudy @Design -ErrorAction Stop } | Should -Throw $Message -ErrorId 'InvalidDesign*'
    }
}
