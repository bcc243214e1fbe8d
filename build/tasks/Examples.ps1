# Simulates the whole-genome studies in examples again, and draws the plots in docs/images.
[CmdletBinding()]
param([switch] $NoBuild)
Set-StrictMode -Version Latest

if (-not $NoBuild) { Build-Module }
$scripts = Join-Path $repository 'build' 'examples'
$examples = Join-Path $repository 'examples'
Invoke-PowerShell '-File', "$scripts/New-FamilyExample.ps1", $examples
Invoke-PowerShell '-File', "$scripts/New-SibsExample.ps1", $examples
Invoke-PowerShell '-File', "$scripts/Write-Images.ps1", $examples, (Join-Path $repository 'docs' 'images')
