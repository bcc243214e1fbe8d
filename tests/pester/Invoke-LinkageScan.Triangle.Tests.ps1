BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
    $triangle = @{ Statistic = 'TriangleAsp'; Step = 10; WarningAction = 'SilentlyContinue' }
    $scan = $study | Invoke-LinkageScan @triangle
}

Describe 'Invoke-LinkageScan -Statistic TriangleAsp' {
    It 'equals the count test on a fully informative marker' {
        # The parents are 1/2 and 3/4, and the first sib is 1/3.
        $second = @('2/4') * 3 + @('1/4') * 9 + @('1/3') * 8
        $lines = foreach ($family in 0..19) {
            '1,0,0,1,1/2', '2,0,0,1,3/4', '3,1,2,2,1/3', "4,1,2,2,$($second[$family])" |
                ForEach-Object { "F$family,$_" }
        }
        Set-Content ($map = Join-Path $TestDrive 'one.map') '1 M1 0'
        $row = $lines | ConvertFrom-Csv -Header Family, ID, Father, Mother, Affected, M1 |
            Import-LinkageStudy -MapPath $map | Invoke-LinkageScan @triangle
        $counts = Test-TriangleConstrainedAsp 3 9 8
        foreach ($column in 'Z0', 'Z1', 'Z2', 'Lod', 'PValue') {
            [Math]::Abs($row.$column - $counts.$column) | Should -BeLessThan 1e-5
        }
    }

    It 'stays in the triangle with partly informative markers' {
        $scan.Where({ -not $_.Converged -or $_.Z1 -gt 0.5 -or 2 * $_.Z0 -gt $_.Z1 + 1e-12 -or $_.Z0 -lt 0 }) |
            Should -BeNullOrEmpty
        ($scan.Lod | Measure-Object -Maximum).Maximum | Should -BeGreaterThan 1
    }

    It 'gives the same from imported IBD' {
        $study | Get-IbdSharing -Step 10 | Export-Csv ($ibd = Join-Path $TestDrive 'ibd.csv')
        $imported = Import-LinkageStudy (Join-Path $cases 'small.ped') -IbdPath $ibd | Invoke-LinkageScan @triangle
        Get-Rounded $imported.Lod 3 | Should -Be (Get-Rounded $scan.Lod 3)
    }

    It 'weighs the pairs of a sibship of four by <Weighting>' -ForEach @(
        @{ Weighting = 'SibshipSize'; Factor = 2 }
        @{ Weighting = 'OnePerSibship'; Factor = 6 }
    ) {
        $fours = New-LinkageStudy -Shape Sibs4 -FamilyCount 20 -Penetrance 0.2, 0.6,
            1 -MinimumAffected 4 -ChromosomeLength 40 -Seed 1
        $equal, $weighted = 'Equal', $Weighting |
            ForEach-Object { $fours | Invoke-LinkageScan @triangle -PairWeighting $_ | Sort-Object Lod -Bottom 1 }
        Get-Rounded ($equal.Lod / $weighted.Lod), ($equal.PValue / $weighted.PValue) 5 | Should -Be $Factor, 1
    }

    It 'gives two score components, whose multiplier null at one position is the triangle mixture' {
        $point = New-LinkageStudy -FamilyCount 2000 -Penetrance 1, 1, 1 -MarkerPosition 0 -AlleleCount 30 -Seed 1 |
            Invoke-LinkageScan @triangle
        ($point | Get-FamilyScore).Component | Sort-Object -Unique | Should -Be 'Additive', 'Recessive'
        $row = $point | Get-GenomewidePValue -ChiSquare 3.417 -Method Multiplier -Replicates 20000 -Seed 1
        [Math]::Abs($row.PValue - 0.05) | Should -BeLessThan (4 * $row.StandardError)
    }

    It 'warns that FullInformation takes the pairs of a sibship as independent' {
        $null = $scan | Get-GenomewideThreshold -Method FullInformation -Replicates 200 -WarningVariable warned 3> $null
        "$warned" | Should -BeLike '*several pairs*'
    }
}
