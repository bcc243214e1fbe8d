# One 22-bit family as a whole new process, against merlin --npl --exp --grid 1: time and peak memory.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$pedigree = Get-Workload bits22 $Workloads
$peer = Measure-Merlin $Merlin $pedigree '--npl', '--exp', '--grid', '1' -Runs 1
$ours = Measure-Session "`$scan = Import-LinkageStudy $(Format-Literal $pedigree) | Invoke-LinkageScan"
$note = 'one family on one chromosome takes one thread; peak memory {0:0} MB, MERLIN {1:0} MB' -f
    $ours.Megabytes, $peer.Megabytes
Write-Ratio 'NPL scan, cold process: 22 bits' merlin $peer.Seconds $ours.Seconds -Note $note
