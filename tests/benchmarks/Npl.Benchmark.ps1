# Import and NPL scan in a warm session, against merlin --npl --exp --grid 1.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$targets = [ordered] @{ pairs = 40; sibships = 40; snps = 90; extended = 90 }
foreach ($name in $targets.Keys) {
    $pedigree = Get-Workload $name $Workloads
    $peer = Measure-Merlin $Merlin $pedigree '--npl', '--exp', '--grid', '1'
    $ours, $oneThread = Measure-Threads {
        Import-LinkageStudy $pedigree -ThrottleLimit $args[0] | Invoke-LinkageScan -ThrottleLimit $args[0]
    } 9
    $alone = Measure-Session "`$scan = Import-LinkageStudy $(Format-Literal $pedigree) | Invoke-LinkageScan" -Runs 1
    $note = 'peak memory {0:0} MB, MERLIN {1:0} MB' -f $alone.Megabytes, $peer.Megabytes
    Write-Ratio "Import and NPL scan: $name" merlin $peer.Seconds $ours $oneThread $targets[$name] $note
}
