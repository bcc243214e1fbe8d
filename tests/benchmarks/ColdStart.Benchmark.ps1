# The main job as a whole new process, genome-wide p-values included, against MERLIN's scan alone.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

function Measure-Cold([string] $Command, [switch] $Bare) {
    # PowerShell records what it compiled for its next start, so a first run would be charged for the previous command.
    $null = Measure-Session $Command 1 -Bare:$Bare
    (Measure-Session $Command 7 -Bare:$Bare).Seconds
}

$pedigree = Get-Workload sibships $Workloads
$peer = Measure-Merlin $Merlin $pedigree '--npl', '--exp', '--grid', '1'
$ours, $oneThread = [Environment]::ProcessorCount, 1 | ForEach-Object {
    $steps = "Import-LinkageStudy $(Format-Literal $pedigree)", 'Invoke-LinkageScan', 'Get-LinkagePeak -Seed 1'
    Measure-Cold ($steps -replace '$', " -ThrottleLimit $_" -join ' | ')
}
$note = 'PowerShell alone {0:0.00} s, and with the module imported {1:0.00} s' -f
    (Measure-Cold 'exit' -Bare), (Measure-Cold 'exit')
Write-Ratio 'Main job, cold process: sibships' merlin $peer.Seconds $ours $oneThread 3 $note
