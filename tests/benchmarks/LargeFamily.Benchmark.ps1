# One 22-bit family as a whole new process, against merlin --npl --exp --grid 1: time and peak memory.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$pedigree = Get-Workload bits22 $Workloads
$peer = Measure-Merlin $Merlin $pedigree '--npl', '--exp', '--grid', '1' -Runs 1
$ours, $oneThread = foreach ($threads in [Environment]::ProcessorCount, 1) {
    $import = "Import-LinkageStudy $(Format-Literal $pedigree)"
    Measure-Session "`$scan = $import | Invoke-LinkageScan -ThrottleLimit $threads"
}
$note = 'peak memory {0:0} MB, MERLIN {1:0} MB' -f $ours.Megabytes, $peer.Megabytes
Write-Ratio 'NPL scan, cold process: 22 bits' merlin $peer.Seconds $ours.Seconds $oneThread.Seconds 40 $note
