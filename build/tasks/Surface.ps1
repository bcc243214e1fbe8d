# Records the public surface after a deliberate change to it. The tests compare the module with this record.
[CmdletBinding()]
param([switch] $NoBuild)
Set-StrictMode -Version Latest

if (-not $NoBuild) { Build-Module }
$lines = Invoke-PowerShell '-File', (Join-Path $repository 'build' 'Get-PublicSurface.ps1')
if ($LASTEXITCODE) { throw 'The public surface could not be read.' }
$lines | Set-Content -LiteralPath (Join-Path $repository 'tests' 'public-surface.txt')
'Recorded. Review it with: git diff tests/public-surface.txt'
