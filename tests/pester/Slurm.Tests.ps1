BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'The scripts of the Slurm example' {
    BeforeAll {
        $scripts = Join-Path $repository 'examples' 'slurm'
        $pedigree = Join-Path $repository 'examples' 'example.ped'
        Push-Location $TestDrive
        3, 1, 2 | ForEach-Object {
            & $scripts/shard.ps1 -Pedigree $pedigree -Shard $_ -ShardCount 3 -Replicates 500 -Seed 7
        }
    }
    AfterAll { Pop-Location }

    It 'give the unsharded result' {
        $null = & $scripts/merge.ps1 -Pedigree $pedigree
        $whole = & $scripts/scan.ps1 $pedigree |
            Get-GenomewideThreshold -Method GeneDrop -Replicates 500 -Seed 7 -Alpha 0.05, 0.01
        [double[]](Import-Csv thresholds.csv).ChiSquare | Should -Be $whole.ChiSquare
        $peaks = & $scripts/scan.ps1 $pedigree | Get-LinkagePeak -Method GeneDrop -Replicates 500 -Seed 7
        [double[]](Import-Csv peaks.csv).GenomewidePValue | Should -Be $peaks.GenomewidePValue
    }

    It 'fail when a shard is lost' {
        $folder = New-Item incomplete -ItemType Directory
        Copy-Item shard-1.csv, shard-3.csv $folder
        Push-Location $folder
        try { { & $scripts/merge.ps1 -Pedigree $pedigree } | Should -Throw '*shard*2*' }
        finally { Pop-Location }
    }
}

Describe 'The Slurm example''s submit.sh' -Skip:($IsWindows -or -not (Get-Command bash, realpath -ErrorAction Ignore)) {
    It 'names a linked pedigree where the link is, beside the user''s other files' {
        $folder = New-Item "$TestDrive/linked" -ItemType Directory
        $null = New-Item "$folder/study.ped" -ItemType SymbolicLink -Target "$repository/examples/example.ped"

        # A stand-in that records what would have been submitted.
        Set-Content "$folder/sbatch" '#!/bin/sh', "echo `"`$@`" >> '$folder/submitted'", 'echo 1'
        chmod +x "$folder/sbatch"
        $submit = "$repository/examples/slurm/submit.sh"
        $null = env "PATH=${folder}:$env:PATH" bash $submit "$folder/study.ped" "$folder/out"

        $jobs = Get-Content "$folder/submitted"
        $jobs | Should -HaveCount 2
        $jobs | Should -BeLike '*-Pedigree */linked/study.ped*'
    }
}
