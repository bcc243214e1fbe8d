BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
    $rows = New-PaperPedigree (1..5)
}

Describe 'Get-CrossoverRate' {
    It 'gives Table 1 from pedigree rows' {
        $rates = $rows | Get-CrossoverRate
        Get-Rounded $rates.CrossoverRate 4 | Should -Be 2, 1, 2.5, 2.6667, 2.0847
        $rates.Family | Should -Be 'P1-1', 'P2-1', 'P3-1', 'P4-1', 'P5-1'
        $rates.Meioses | Should -Be 4, 4, 6, 8, 10
        $rates.Method | Select-Object -Unique | Should -Be Exact
    }

    It 'gives the same from a file and from a study' {
        $rows | Export-Csv ($path = Join-Path $TestDrive 'pedigrees.csv')
        $expected = ($rows | Get-CrossoverRate).CrossoverRate
        (Get-CrossoverRate $path).CrossoverRate | Should -Be $expected
        (Import-LinkageStudy $path | Get-CrossoverRate).CrossoverRate | Should -Be $expected
    }

    It 'gives 2 for the pairs score of any sibship' {
        Get-Rounded (New-PaperPedigree 5 | Get-CrossoverRate -Statistic NplPairs).CrossoverRate 10 | Should -Be 2
    }

    It 'weighs the overall rate by squared weights' {
        Get-Rounded (New-PaperPedigree 1, 2 |
            Get-CrossoverRate -Overall -FamilyWeight @{ 'P2-1' = 2 }).CrossoverRate 10 | Should -Be 1.2
    }

    It 'takes each meiosis at the rate of its sex' {
        # The grandchild descends through a father, and sibs through both parents.
        Get-Rounded (New-PaperPedigree 1, 2 | Get-CrossoverRate -FemaleRate 1.5 -MaleRate 0.7).CrossoverRate 10 |
            Should -Be 2.2, 0.7
    }

    It 'samples the families beyond -MaxBits, and reports a seed that repeats them' {
        $small, $large = New-PaperPedigree 1, 5 | Get-CrossoverRate -MaxBits 4 -Replicates 2000 -Seed 3
        $small.Method, $large.Method, $large.Replicates | Should -Be 'Exact', 'MonteCarlo', 2000
        [Math]::Abs($large.CrossoverRate - 2.0847) | Should -BeLessThan (4 * $large.StandardError)
        (New-PaperPedigree 5 |
            Get-CrossoverRate -Method MonteCarlo -Replicates 2000 -Seed $large.Seed -ThrottleLimit 1).CrossoverRate |
            Should -Be $large.CrossoverRate
    }

    It 'gives 0 for a constant score, and names the family that -Overall leaves out' {
        $mixed = New-PaperPedigree 1, 2
        $mixed[2].Affected = '1'
        ($mixed | Get-CrossoverRate).CrossoverRate | Should -Be 0, 1
        ($mixed | Get-CrossoverRate -Overall -WarningVariable warned 3> $null).CrossoverRate | Should -Be 1
        "$warned" | Should -BeLike '*cannot vary: P1-1*'
        { $mixed[0..3] | Get-CrossoverRate -Overall -ErrorAction Stop } | Should -Throw -ErrorId 'NoInformativeFamily,*'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'FamilyTooLarge'; Arguments = @{ Method = 'Exact'; MaxBits = 4 } }
        @{ Id = 'UnknownFamily'; Arguments = @{ Overall = $true; FamilyWeight = @{ Nobody = 1 } } }
        @{ Id = 'InvalidWeight'; Arguments = @{ Overall = $true; FamilyWeight = @{ 'P1-1' = -1 } } }
    ) {
        { $rows | Get-CrossoverRate @Arguments -ErrorAction Stop } | Should -Throw -ErrorId "$Id,*"
    }
}
