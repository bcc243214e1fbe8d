# Multiplier draws against NumPy float32 on OpenBLAS: generate, multiply, take the maximum.
# Set PYTHON to an interpreter with NumPy. The default is the first python3 on the path that has it.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$families, $positions, $replicates, $rounds = 1000, 3400, 10000, 7
$gigaflop = 2 * $families * $positions * $replicates / 1e9
$python = $env:PYTHON ?? (Get-Command python3 -CommandType Application -All -ErrorAction Ignore |
        Where-Object { & $_ -c 'import numpy' 2>$null; -not $LASTEXITCODE } | Select-Object -First 1)

# These would hold OpenBLAS to an older kernel than it chooses for itself.
$env:OPENBLAS_CORETYPE = $env:OPENBLAS_L2_SIZE = $null

$scans = @{
    Pairs = Import-LinkageStudy (Get-Workload pairs $Workloads) | Invoke-LinkageScan
    Snps  = Import-LinkageStudy (& "$PSScriptRoot/New-Workload.ps1" snps (Join-Path $Workloads 'fivefold') -Scale 5) |
        Invoke-LinkageScan
}
$all, $one = [Environment]::ProcessorCount, 1 | ForEach-Object {
    $threads = $env:OPENBLAS_NUM_THREADS = $_
    $seconds = @{}
    foreach ($key in $scans.Keys) {
        $seconds[$key] = Measure-Warm {
            $scans[$key] | Get-GenomewideThreshold -Method Multiplier -Replicates $replicates -ThrottleLimit $threads
        } $rounds
    }
    dotnet $program Multiplier $families $positions $replicates $rounds $threads | ConvertFrom-Csv |
        ForEach-Object { $seconds[$_.Case] = [double] $_.Seconds }
    if ($python) {
        $baselineScript = "$PSScriptRoot/multiplier_baseline.py"
        $seconds.NumPy = [double] (& $python $baselineScript $families $positions $replicates $rounds)
    }
    $seconds
}

# Between sparse markers scores are smooth, and take fewer products. Dense SNPs take them all, as do random scores.
$cases = @(
    @{
        Key = 'Pairs'
        Work = 'Multiplier draws: the scan of pairs'
        Note = "$($scans.Pairs.Count) positions, through the cmdlet"
    }
    @{
        Key = 'Snps'
        Work = 'Multiplier draws: five times snps'
        Note = "$($scans.Snps.Count) positions, through the cmdlet"
    }
    @{
        Key = 'Draws'; Work = 'Multiplier draws: random scores'
        Note = '{0:0} GFLOP/s, {1:0%} of the measured multiply-add peak of {2:0}' -f
            ($gigaflop / $all.Draws), ($all.Peak / $all.Draws), ($gigaflop / $all.Peak)
    }
)
foreach ($case in $cases) {
    if ($python) {
        $note = '{0}; ratio {1:0.0#} with one thread each' -f $case.Note, ($one.NumPy / $one[$case.Key])
        Write-Ratio $case.Work NumPy $all.NumPy $all[$case.Key] -Target 1.3 -Note $note
    }
    else {
        '{0,-38} {1:0.####} s; {2}; no python3 with NumPy was found' -f $case.Work, $all[$case.Key], $case.Note
    }
}
