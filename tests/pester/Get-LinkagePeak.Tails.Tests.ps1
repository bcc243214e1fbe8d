BeforeAll {
    . $PSScriptRoot/Common.ps1

    # Every child has a recessive disease, so n of them give at most (n − 1) log 4.
    function Get-SibshipScan([int] $Sibs, [hashtable] $Options = @{}) {
        $design = @{ Shape = "Sibs$Sibs"; FamilyCount = 1; Penetrance = 0, 0, 1; MinimumAffected = $Sibs }
        New-LinkageStudy @design -ChromosomeLength 40, 40 -MarkerSpacing 2 -AlleleCount 20 -AlleleFrequency 1e-6 -Seed 1 |
            Invoke-LinkageScan -DiseaseModel Recessive -Step 2 @Options
    }
    $scan = Get-SibshipScan 7
}

Describe 'Gene dropping in one family' {
    It 'gives the largest LOD, and a small p-value to a tenth of itself' {
        $peak = @($scan | Get-LinkagePeak -Seed 1)[0]
        $peak.Method, $peak.IsBound | Should -Be 'GeneDrop', $false
        [Math]::Round($peak.MaximumLod, 1) | Should -Be ([Math]::Round(6 * [Math]::Log10(4), 1))
        $peak.GenomewidePValue | Should -BeGreaterThan $peak.PValue
        $peak.StandardError / $peak.GenomewidePValue | Should -BeLessThan 0.1
        $peak.GenomewidePValue | Should -BeLessThan 0.01
    }

    It 'draws plain genomes when their number is given' {
        $peak = @($scan | Get-LinkagePeak -Replicates 19 -Seed 1)[0]
        $peak.Replicates, $peak.GenomewidePValue, $peak.IsBound | Should -Be 19, 0.05, $true
    }

    It 'says when no result could be significant' {
        $null = Get-SibshipScan 3 | Get-LinkagePeak -Seed 1 -WarningVariable said 3> $null
        "$said" | Should -BeLike '*No result of this scan could be significant*at most a LOD of 1.20*'
    }

    It 'says what was done for a sampled family, also from saved null rows' {
        $sampled = Get-SibshipScan 4 @{ Engine = 'Sampled' }
        $rows = $sampled | Get-GenomewideNull -Replicates 20 -Seed 1
        foreach ($options in @{ Seed = 1 }, @{ NullDistribution = $rows }) {
            @($sampled | Get-LinkagePeak @options 3> $null)[0].Reason | Should -BeLike '*score the dropped inheritance*'
        }
    }
}
