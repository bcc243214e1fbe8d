# Each kernel's arithmetic on one thread, as a share of the measured multiply-add peak.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$peak, $kernels = dotnet $program Kernels 7 | ConvertFrom-Csv
'{0,-38} {1,5:0.0} GFLOP/s' -f 'Multiply-add peak', (1 / $peak.Seconds)
foreach ($kernel in $kernels) {
    '{0,-38} {1,5:0.0} GFLOP/s; {2:0%} of the peak' -f
        $kernel.Case, (1 / $kernel.Seconds), ($peak.Seconds / $kernel.Seconds)
}
