# Merges the shards in the current folder into peaks.csv and thresholds.csv.
# It fails unless they are whole and belong to the scan.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Pedigree)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'

$nullRows = Get-Item shard-*.csv | Import-Csv
$peaks = & $PSScriptRoot/scan.ps1 $Pedigree | Get-LinkagePeak -NullDistribution $nullRows
$thresholds = $nullRows | Get-GenomewideThreshold -Alpha 0.05, 0.01

$peaks | Export-Csv peaks.csv
$thresholds | Export-Csv thresholds.csv
$peaks, $thresholds | ForEach-Object { $_ | Out-String -Width 80 }
