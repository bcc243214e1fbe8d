BeforeAll {
    . $PSScriptRoot/Common.ps1
    $study = Import-LinkageStudy (Join-Path $cases 'small.ped')
}

Describe 'Get-IbdSharing' {
    It 'gives every pair at every position, with probabilities that sum to 1' {
        $rows = $study | Get-IbdSharing -Family F2 -Chromosome 1 -Step 0
        $markers = @(Get-Content (Join-Path $cases 'small.map') | Where-Object { (-split $_)[0] -eq '1' })
        $rows.Count | Should -Be (6 * $markers.Count)
        $rows | ForEach-Object { [Math]::Abs($_.P0 + $_.P1 + $_.P2 - 1) | Should -BeLessThan 1e-5 }
    }

    It 'knows that a parent and child share one allele' {
        ($study | Get-IbdSharing -Family F2 -Step 50 | Where-Object { $_.Person1 -eq '1' -and $_.Person2 -eq '3' }).P1 |
            Select-Object -Unique | Should -Be 1
    }

    It 'exports flat rows' {
        $study | Get-IbdSharing -Family F1 | Select-Object -First 1 | ConvertTo-Csv -UseQuotes Never |
            Select-Object -First 1 |
            Should -Be 'Family,Person1,Person2,Chromosome,Position,P0,P1,P2,Sharing'
    }

    It 'refuses <Id>' -ForEach @(
        @{ Id = 'UnknownFamily'; Arguments = @{ Family = 'F999' } }
        @{ Id = 'UnknownChromosome'; Arguments = @{ Chromosome = 7 } }
        @{ Id = 'FamilyTooLarge'; Arguments = @{ MaxBits = 3; Engine = 'Exact' } }
        @{ Id = 'TooManyPositions'; Arguments = @{ Step = 1e-6 } }
    ) {
        { $study | Get-IbdSharing @Arguments -ErrorAction Stop } | Should -Throw -ErrorId "$Id*"
    }
}
