# Regenerates the named tables in docs/validation, or all of them.
[CmdletBinding()]
param([string[]] $Name = @())
Set-StrictMode -Version Latest

$project = Join-Path $repository 'tests' 'validation' 'LinkageSig.Validation'
$pages = Join-Path $repository 'docs' 'validation'
Invoke-Dotnet ('run', '--project', $project, '--configuration', 'Release', '--', $pages + @($Name -split ',' -ne ''))
