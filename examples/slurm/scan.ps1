# The analysis, which the shards and the merge must share. Edit it for your trait and statistic.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Pedigree)
Set-StrictMode -Version Latest

Import-LinkageStudy -LiteralPath $Pedigree | Invoke-LinkageScan
