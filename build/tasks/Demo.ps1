# Builds the module, and runs the main job on the example of affected sibs.
[CmdletBinding()]
param()
Set-StrictMode -Version Latest

Build-Module
$job = 'Import-LinkageStudy examples/sibs.ped.gz | Invoke-LinkageScan | Get-LinkagePeak -Seed 1'
"PS> $job"
$script = "`$ErrorActionPreference = 'Stop'; Import-Module ./LinkageSig.psd1; $job"
Invoke-PowerShell '-WorkingDirectory', $repository, '-Command', $script
