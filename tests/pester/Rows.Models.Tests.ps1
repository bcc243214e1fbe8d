BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
    $file = Join-Path $TestDrive 'table.csv'
    $strict = @{ ErrorAction = 'Stop'; WarningAction = 'Stop' }
    $quick = @{ Seed = 1; Replicates = 2000 }
}

Describe 'Pedigree rows and crossover rates' {
    BeforeAll {
        # Sibs have the rate 2, and a grandparent and grandchild 1.
        $pedigrees = New-PaperPedigree 1, 2 -Count 10
        $genome = @{ GenomeLength = 3500; ChromosomeCount = 22 }
    }

    It 'give the threshold of the overall rate, from one row or from each family' {
        $expected = (Get-GenomewideThreshold -CrossoverRate 1.5 @genome).Lod
        foreach ($options in @{ Overall = $true }, @{}) {
            $rates = $pedigrees | Get-CrossoverRate @options
            $rates | Export-Csv $file
            foreach ($source in $rates, (Import-Csv $file), (Get-Item $file)) {
                $threshold = $source | Get-GenomewideThreshold @genome @strict
                [Math]::Abs($threshold.Lod - $expected) | Should -BeLessThan 1e-9
            }
        }
    }

    It 'are combined by squared weights, without the families that cannot vary' {
        $rates = 'Family,Rho,Weight', 'A,2,1', 'B,1,2', 'C,0,5' | ConvertFrom-Csv
        ($rates | Get-GenomewideThreshold -WarningVariable said 3> $null).CrossoverRate | Should -Be 1.2
        "$said" | Should -BeLike '*cannot vary: C.'
        ($rates | Get-GenomewideThreshold -FamilyWeight @{ A = 2 } 3> $null).CrossoverRate | Should -Be 1.5
    }

    It 'refuse <Cause>' -ForEach @(
        @{ Lines = 'Overall,2,NplAll', 'Overall,1,NplAll'; Options = @{}; Cause = 'second overall rate' }
        @{ Lines = 'A,2,NplAll', 'A,1,NplPairs'; Options = @{}; Cause = 'one statistic' }
        @{ Lines = 'A,-2,NplAll'; Options = @{}; Cause = 'below 0' }
        @{ Lines = 'A,2,NplAll'; Options = @{ CrossoverRate = 3 }; Cause = 'leave out -CrossoverRate' }
        @{ Lines = 'A,2,NplAll'; Options = @{ FamilyWeight = @{ B = 1 } }; Cause = 'do not have: B' }
    ) {
        $rates = $Lines | ConvertFrom-Csv -Header Family, CrossoverRate, Statistic
        { $rates | Get-GenomewideThreshold @Options @strict } | Should -Throw "*$Cause*"
    }

    It 'may hold genotypes, which then need no map' {
        $typed = $pedigrees | Select-Object *, @{ Name = 'D1S1'; Expression = { '1/2' } }
        ($typed | Get-CrossoverRate -Overall @strict).CrossoverRate |
            Should -Be ($pedigrees | Get-CrossoverRate -Overall).CrossoverRate
        $null = $typed | Get-GenomewideThreshold -WarningVariable said 3> $null
        "$said" | Should -Not -BeLike '*map*'
    }

    It 'do not guess a weight that one family lacks' {
        { 'Family,Rho,Weight', 'A,2,3', 'B,1,' | ConvertFrom-Csv | Get-GenomewideThreshold @strict } |
            Should -Throw 'Row 2: Weight has no value.'
    }

    It 'give the threshold of the study that they describe' {
        $pedigrees | Export-Csv $file
        $expected = Import-LinkageStudy $file | Get-GenomewideThreshold
        foreach ($source in (Import-Csv $file), (Get-Item $file)) {
            $threshold = $source | Get-GenomewideThreshold @strict
            $threshold.Method, $threshold.Z | Should -Be 'Adjusted', $expected.Z
        }
    }
}

Describe 'LODs of joint tests' {
    It 'get the p-values of their own numbers of traits, and keep their columns' {
        'Marker,Chromosome,Position,LOD,TraitCount,Study,PValue', 'M1,X,12.5,3.04,5,Amish,0.003', 'M2,2,7,2,2,Finns,' |
            Set-Content $file
        $five = (Get-MultivariateLrtNull 5 -ChiSquare (3.04 * 2 * [Math]::Log(10)) @quick).PValue
        foreach ($source in (Import-Csv $file), (Get-Item $file)) {
            $first, $second = $source | Get-MultivariateLrtNull @quick @strict
            $first.Marker, $first.Chromosome, $first.Position, $first.Study, $first.InputPValue |
                Should -Be 'M1', 23, 12.5, 'Amish', '0.003'
            [Math]::Abs($first.PValue / $five - 1) | Should -BeLessThan 1e-12
            $second.PValue | Should -Be (Get-MultivariateLrtNull 2 -Lod 2 @quick).PValue
        }
    }

    It 'are not judged as tests of one trait' {
        { 'cM,LOD,TraitCount', '0,0.1,3', '9,2,3' | ConvertFrom-Csv | Get-LinkagePeak } |
            Should -Throw '*several components*'
    }

    It 'refuse <Cause>' -ForEach @(
        @{ Lines = 'LOD,Traits', '2,3'; Options = @{ TraitCount = 2 }; Cause = "Traits is '3', but the model has 2" }
        @{ Lines = 'LOD,TraitCount', '2,11'; Options = @{}; Cause = 'from 1 to 10' }
        @{ Lines = 'Marker,LOD', 'M,2'; Options = @{}; Cause = '-TraitCount or a column' }
        @{ Lines = 'LOD,k', '-2,2'; Options = @{}; Cause = 'Row 1: *-2 is not' }
    ) {
        { $Lines | ConvertFrom-Csv | Get-MultivariateLrtNull @Options @quick @strict } | Should -Throw "*$Cause*"
    }

    It 'have the mixing probabilities of their draws' {
        $row = Get-MultivariateLrtNull 2 -Alpha 0.05 @quick
        $draws = Get-MultivariateLrtNull 2 -Raw @quick
        $row.MixingProbability0, $row.MixingProbability1 | Should -Be $row.ZeroProbability, 0
        $share = $draws.Where({ $_.PositiveVariances -eq 2 }).Count / $draws.Count
        [Math]::Abs($share - $row.MixingProbability2) | Should -BeLessThan (4 * [Math]::Sqrt(0.15 * 0.85 / 2000))
    }
}

Describe 'A labelled matrix' {
    BeforeAll {
        $polygenic = 'Trait,bmi,hdl c', 'bmi,0.7,-0.2', 'hdl c,-0.2,0.1' | ConvertFrom-Csv
        $question = $quick + @{ ChiSquare = 6 }
        $plain = @{ Polygenic = 0.7, -0.2, -0.2, 0.1; Environmental = 0.3, 0.3, 0.3, 0.9 }
        $expected = (Get-MultivariateLrtNull @plain @question).PValue
    }

    It 'is matched by its labels: <Lines>' -ForEach @(
        @{ Lines = 'Trait,bmi,hdl c', 'hdl c,0.3,0.9', 'bmi,0.3,0.3' }
        @{ Lines = '"",hdl.c,BMI', 'hdl c,0.9,0.3', 'bmi,0.3,0.3' }
        @{ Lines = 'hdl c,bmi', '0.9,0.3', '0.3,0.3' }
        @{ Lines = 'row,hdl c,bmi', '1,0.9,', '2,0.3,0.3' }
        @{ Lines = 'Trait,bmi,hdl c,Remarks', 'bmi,0.3,NA,', 'hdl c,0.3,0.9,fasting' }
        @{ Lines = 'hdl c,bmi,name', '0.3,0.3,bmi', '0.9,0.3,hdl c' }
    ) {
        $environmental = $Lines | ConvertFrom-Csv 3> $null
        (Get-MultivariateLrtNull -Polygenic $polygenic -Environmental $environmental @question @strict).PValue |
            Should -Be $expected
    }

    It 'is read from its file, under a title and above a total' {
        Set-Content $file 'Residual covariance;;', ';hdl c;bmi;', 'hdl c;0,9;0,3', 'bmi;0,3;0,3', 'Total;1,2;0,6'
        foreach ($source in $file, (Get-Item $file)) {
            $matrices = @{ Polygenic = $polygenic; Environmental = $source }
            (Get-MultivariateLrtNull @matrices @question -WarningVariable said 3> $null).PValue | Should -Be $expected
            "$said" | Should -BeLike "Skipped the row 'Total' of -Environmental*"
        }
    }

    It 'has thousands, not decimals, in <Lines>' -ForEach @(
        @{ Lines = 'a;b', '1,600;-1,200', '-1,200;950.5' }
        @{ Lines = 'a;b', '1.600;-1.200', '-1.200;950,5' }
        @{ Lines = 'a;b', '1 600;-1,200.0', "-1'200;950.5" }
    ) {
        $question = $question + @{ Environmental = 300, 300, 300, 900 }
        (Get-MultivariateLrtNull -Polygenic ($Lines | ConvertFrom-Csv -Delimiter ';') @question @strict).PValue |
            Should -Be (Get-MultivariateLrtNull -Polygenic 1600, -1200, -1200, 950.5 @question).PValue
    }

    It 'is refused when nothing shows what its comma marks' {
        $doubtful = 'a;b', '1,600;0', '0;950' | ConvertFrom-Csv -Delimiter ';'
        { Get-MultivariateLrtNull -Polygenic $doubtful -Environmental 1, 0, 0, 1 } |
            Should -Throw '*decimals or thousands*'
    }

    It 'is refused with other labels: <Lines>' -ForEach @(
        @{ Lines = 'Trait,bmi,ldl', 'bmi,1,0', 'ldl,0,1' }
        @{ Lines = 'Trait,bmi,hdl c', 'bmi,1,0', 'bmi,0,1' }
    ) {
        { Get-MultivariateLrtNull -Polygenic $polygenic -Environmental ($Lines | ConvertFrom-Csv) } |
            Should -Throw -ErrorId 'MatrixLabelMismatch,*'
    }

    It 'is taken in its order, with a warning, when no label is shared' {
        $unnamed = 'V1,V2', '0.3,0.3', '0.3,0.9' | ConvertFrom-Csv
        $matrices = @{ Polygenic = $polygenic; Environmental = $unnamed }
        (Get-MultivariateLrtNull @matrices @question -WarningVariable said 3> $null).PValue | Should -Be $expected
        "$said" | Should -BeLike '*matched by their order*'
    }
}
