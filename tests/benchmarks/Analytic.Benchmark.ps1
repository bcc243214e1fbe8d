# The exact crossover rate against plain enumeration, and what the time of FullInformation depends on.
[CmdletBinding()]
param([string] $Merlin, [string] $Workloads)
. $PSScriptRoot/Common.ps1

$exact, $plain = (dotnet $program Analytic 5 4 | ConvertFrom-Csv).Seconds
Write-Ratio 'Exact crossover rate: 18 bits' 'plain enumeration' $plain $exact -Target 20 -Note 'one thread each'

$simulation = @{ Method = 'FullInformation'; ThrottleLimit = 1; Seed = 1 }

# Each case has the same number of crossovers, in four meioses a pair.
$crossovers = 5e7
foreach ($case in @(
    @{ Pairs = 50; Length = 2500 }
    @{ Pairs = 500; Length = 2500 }
    @{ Pairs = 5000; Length = 250 }
    @{ Pairs = 5000; Length = 250; Spacing = 0.1 }
)) {
    $design = @{
        PairCount = $case.Pairs
        ChromosomeLength = $case.Length
        Replicates = $crossovers / (4 * $case.Pairs * $case.Length / 100)
    }
    if ($case['Spacing']) { $design.MarkerSpacing = $case.Spacing }
    $seconds = Measure-Warm { Get-GenomewideThreshold @simulation @design } 3
    'FullInformation, NPL: {0,5} pairs, {1,4} cM, {2,-21} {3:0.0} ns per crossover' -f
        $case.Pairs, $case.Length, ($case['Spacing'] ? "a marker each $($case.Spacing) cM" : 'seen everywhere'),
            ($seconds / $crossovers * 1e9)
}

foreach ($pairs in 500, 5000, 50000, 5000000, 500000000) {
    $seconds = Measure-Warm {
        $design = @{ ChromosomeLength = 150; PairCount = $pairs }
        Get-GenomewideThreshold @simulation -Statistic TriangleAsp @design -Replicates 10000
    } 3
    'FullInformation, triangle: {0,9} pairs, 10,000 runs of 150 cM: {1:0.###} s' -f $pairs, $seconds
}
