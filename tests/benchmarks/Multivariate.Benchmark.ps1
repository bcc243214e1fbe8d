# The joint test's null against NumPy's eigenvalues, and the joint scan against the univariate one.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads, [string[]] $Python = ('python3', 'python'))
. $PSScriptRoot/Common.ps1

# The median seconds of eigvalsh alone, in the first Python on the path that has NumPy.
function Measure-Eigenvalues([string[]] $Python) {
    $source = @'
import statistics, timeit, numpy
a = numpy.random.default_rng(1).standard_normal((1000000, 5, 5))
a = a + a.transpose(0, 2, 1)
print(statistics.median(timeit.repeat(lambda: numpy.linalg.eigvalsh(a), number=1, repeat=3)))
'@
    foreach ($command in Get-Command $Python -CommandType Application -All -ErrorAction Ignore) {
        $seconds = & $command -c $source 2>$null
        if ($LASTEXITCODE -eq 0) { return [double] $seconds }
    }
}

# Heritabilities from 0.05 to 0.95 are nearly as far from proportional as G and E can be.
$heritabilities = 0.05, 0.25, 0.5, 0.75, 0.95
$polygenic, $environmental = [double[, ]]::new(5, 5), [double[, ]]::new(5, 5)
foreach ($i in 0..4) {
    $polygenic[$i, $i] = $heritabilities[$i]
    $environmental[$i, $i] = 1 - $heritabilities[$i]
}

$ours, $oneThread = Measure-Threads {
    $matrices = @{ Polygenic = $polygenic; Environmental = $environmental }
    Get-MultivariateLrtNull @matrices -Replicates 1000000 -Seed 1 -ThrottleLimit $args[0]
}
$work = 'A million null draws, five traits'
$peer = Measure-Eigenvalues $Python
if ($peer) { Write-Ratio $work 'NumPy eigvalsh' $peer $ours $oneThread (1 / 3) }
else { '{0,-38} {1:0.####} s; not compared, since no Python with NumPy was found' -f $work, $ours }

$study = Import-LinkageStudy (Get-Workload sibships $Workloads)
$scan = @{ Statistic = 'VarianceComponents'; Covariate = 'age' }
$single, $singleOneThread = Measure-Threads { $study | Invoke-LinkageScan @scan -Trait height -ThrottleLimit $args[0] }
$joint, $jointOneThread = Measure-Threads {
    $study | Invoke-LinkageScan @scan -Trait height, lipid -Joint -ThrottleLimit $args[0]
}
$note = 'it costs {0:0.0} univariate scans, or {1:0.0} with both on one thread' -f
    ($joint / $single), ($jointOneThread / $singleOneThread)
Write-Ratio 'Joint scan of two traits: sibships' 'one trait' $single $joint -Target 0.1 -Note $note
