BeforeAll {
    . $PSScriptRoot/Common.ps1
    $path = Join-Path $cases 'small.ped'
    $scan = Import-LinkageStudy $path | Invoke-LinkageScan -Step 20
    $run = @{ Method = 'GeneDrop'; Replicates = 50; Seed = 3 }
    $files = foreach ($shard in 1..3) {
        $file = Join-Path $TestDrive "shard$shard.csv"
        $scan | Get-GenomewideNull @run -Shard $shard -ShardCount 3 | Export-Csv $file
        $file
    }
}

Describe 'Get-GenomewideNull' {
    It 'gives the unsharded result from shards that went through files' {
        $direct = $scan | Get-GenomewideThreshold @run
        (Import-Csv $files[2, 0, 1] | Get-GenomewideThreshold).ChiSquare | Should -Be $direct.ChiSquare
        $merged = $scan | Get-LinkagePeak -All -NullDistribution (Import-Csv $files)
        $merged.GenomewidePValue | Should -Be ($scan | Get-LinkagePeak -All @run).GenomewidePValue
    }

    It 'carries the observed maximum, so that the rows alone give its p-value' {
        $direct, $merged = ($scan | Get-GenomewidePValue @run), (Import-Csv $files | Get-GenomewidePValue)
        $merged.Lod, $merged.PValue | Should -Be $direct.Lod, $direct.PValue
    }

    It 'draws shards in parallel runspaces, which agree on a seed by themselves' {
        $rows = 1..2 | ForEach-Object -Parallel {
            Import-Module $using:manifest
            $using:scan | Get-GenomewideNull -Replicates 30 -Shard $_ -ShardCount 2
        }
        ($rows | Sort-Object Replicate).ChiSquare |
            Should -Be ($scan | Get-GenomewideNull -Replicates 30 -Seed $rows[0].Seed).ChiSquare
    }

    It 'names a shard that is missing or there twice' {
        { Import-Csv $files[0, 2] | Get-GenomewideThreshold } |
            Should -Throw 'Shard 2 of 3 is missing*' -ErrorId 'MissingShard*'
        { Import-Csv $files[0, 1, 2, 2] | Get-GenomewideThreshold } |
            Should -Throw 'Shard 3 of 3*' -ErrorId 'DuplicateShard*'
    }

    It 'detects a file that was cut <_> characters short' -ForEach 8, 25, 60, 95, 400 {
        $text, $cut = (Get-Content $files[1] -Raw), (Join-Path $TestDrive 'cut.csv')
        Set-Content $cut $text.Substring(0, $text.Length - $_) -NoNewline
        { Import-Csv $files[0], $cut, $files[2] | Get-GenomewideThreshold -ErrorAction Stop } |
            Should -Throw 'Shard 2 of 3 is truncated*' -ErrorId 'TruncatedShard*'
    }

    It 'detects the shards of another scan' {
        $other = Import-LinkageStudy $path | Invoke-LinkageScan -Step 20 -Statistic NplPairs
        { $other | Get-LinkagePeak -NullDistribution (Import-Csv $files) } | Should -Throw -ErrorId 'NullOfAnotherScan*'
        $stranger = $other | Get-GenomewideNull @run -Shard 3 -ShardCount 3
        { (Import-Csv $files[0, 1]) + $stranger | Get-GenomewideThreshold } | Should -Throw -ErrorId 'MixedShards*'
    }

    It 'refuses <ErrorId>' -ForEach @(
        @{ Options = @{ Shard = 0; ShardCount = 3 }; ErrorId = 'InvalidShard' }
        @{ Options = @{ Shard = 2 }; ErrorId = 'InvalidShard' }
        @{ Options = @{ Method = 'Dense' }; ErrorId = 'MethodHasNoReplicates' }
    ) {
        { $scan | Get-GenomewideNull @Options } | Should -Throw -ErrorId "$ErrorId*"
    }

    It 'says what to pipe instead of rows from a file' {
        { $scan | ConvertTo-Csv | ConvertFrom-Csv | Get-GenomewideNull } |
            Should -Throw '*Invoke-LinkageScan*' -ErrorId 'NoLinkedScan*'
    }
}
