# Each hand-written routine of Numerics beside the library routine that could replace it.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$times = dotnet $program Numerics 101 | ConvertFrom-Csv
foreach ($routine in $times | Group-Object Case) {
    $ours, $library = [double[]] $routine.Group.Seconds
    '{0,-32} {1,12:N0} ns; the library takes {2,5:0.0} times as long' -f
        $routine.Name, (1e9 * $ours), ($library / $ours)
}
