# Regenerates the named tables of docs/validation.md, or all of them.
[CmdletBinding()]
param([string[]] $Name = @())
Set-StrictMode -Version Latest

$project = Join-Path $repository 'tests' 'validation' 'LinkageSig.Validation'
$page = Join-Path $repository 'docs' 'validation.md'
Invoke-Dotnet ('run', '--project', $project, '--configuration', 'Release', '--', $page + @($Name -split ',' -ne ''))
