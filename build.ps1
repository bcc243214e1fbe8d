<#
.SYNOPSIS
Builds, tests and runs LinkageSig. Each task is a script in build/tasks.
.EXAMPLE
dotnet tool exec PowerShell -- ./build.ps1 Test
#>
[CmdletBinding(PositionalBinding = $false)]
param(
    [Parameter(Position = 0)]
    [ValidateSet('Build', 'Test', 'Demo', 'Benchmark', 'Validate', 'Browser', 'Pack', 'Install', 'Surface', 'Examples')]
    [string] $Task = 'Build',

    # Benchmark: the topics to run. Validate: the tables. The default is all.
    [Parameter(Position = 1, ValueFromRemainingArguments)]
    [string[]] $Name,

    # Test: turns hardware intrinsics off.
    [switch] $NoIntrinsics,

    # Benchmark: an existing MERLIN binary to compare with.
    [string] $Merlin,

    # Benchmark: the folder of simulated studies. The default is artifacts/workloads.
    [string] $Workloads,

    # Pack: the folder for the package. Install: the modules folder.
    [string] $Destination,

    # Pack, Install, Surface and Examples: uses the module as it was last built.
    [switch] $NoBuild
)
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
. $PSScriptRoot/build/Tools.ps1

$global:LASTEXITCODE = 0
$null = $PSBoundParameters.Remove('Task')
$script = [cultureinfo]::InvariantCulture.TextInfo.ToTitleCase($Task.ToLowerInvariant())
& (Join-Path $PSScriptRoot 'build' 'tasks' "$script.ps1") @PSBoundParameters
exit $LASTEXITCODE
