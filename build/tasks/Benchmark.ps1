# Runs tests/benchmarks/*.Benchmark.ps1, each in a new process.
[CmdletBinding()]
param(
    [string[]] $Name = '*',
    [string] $Merlin,
    [string] $Workloads = (Join-Path $artifacts 'workloads')
)
Set-StrictMode -Version Latest

$folder = Join-Path $repository 'tests' 'benchmarks'
$all = @(Get-ChildItem -LiteralPath $folder -Filter '*.Benchmark.ps1')
$scripts = foreach ($topic in $Name -split ',') {
    $found = $all | Where-Object Name -like "$topic.Benchmark.ps1"
    if (-not $found) {
        throw "There is no benchmark named '$topic'. Choose from: $($all.Name -replace '\..*' -join ', ')."
    }
    $found
}

if (-not $Merlin -or -not (Test-Path -LiteralPath $Merlin -PathType Leaf)) {
    throw 'The benchmarks run MERLIN side by side. Name its binary, as in: Benchmark -Merlin /usr/local/bin/merlin'
}
$arguments = '-Merlin', (Convert-Path -LiteralPath $Merlin), '-Workloads',
    $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Workloads)

Build-Module
Build-Project 'tests/benchmarks/LinkageSig.Benchmarks'
$failed = @()
foreach ($script in $scripts) {
    "== $($script.Name)"
    Invoke-PowerShell ('-File', $script.FullName + $arguments)
    if ($LASTEXITCODE) { $failed += $script.Name }
}
if ($failed) { throw "Failed: $($failed -join ', ')." }
