# One NPL gene-drop replicate, against one of merlin --npl --grid 1 --simulate --reruns.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$reruns = 3
$cases = @(
    @{ Name = 'sibships'; Replicates = 100; Target = 200 }
    @{ Name = 'extended'; Replicates = 2 * [Environment]::ProcessorCount; Target = 5 }
)
foreach ($case in $cases) {
    $pedigree = Get-Workload $case.Name $Workloads
    $scan = Import-LinkageStudy $pedigree | Invoke-LinkageScan
    $peer = Measure-Merlin $Merlin $pedigree '--npl', '--grid', '1', '--simulate', '--reruns', $reruns -Runs 1
    $ours, $oneThread = Measure-Threads {
        Get-GenomewideNull -InputObject $scan -Method GeneDrop -Replicates $case.Replicates -ThrottleLimit $args[0]
    } 3
    $each = ($peer.Seconds / $reruns), ($ours / $case.Replicates), ($oneThread / $case.Replicates)
    Write-Ratio "One gene-drop replicate: $($case.Name)" 'merlin --simulate' @each $case.Target
}
