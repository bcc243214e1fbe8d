# Runs every check: the analyzers in the build, then formatting, xUnit and Pester side by side.
[CmdletBinding()]
param([switch] $NoIntrinsics)
Set-StrictMode -Version Latest

$xunitResults = Join-Path $artifacts 'xunit.trx'

function Start-Xunit {
    [IO.File]::Delete($xunitResults)
    $project = Join-Path $repository 'tests' 'LinkageSig.Tests'
    $options = '--configuration', 'Release', '--no-build', '--nologo', '--logger', "trx;LogFileName=$xunitResults"
    Start-Program dotnet ('test', $project + $options)
}

function Wait-Xunit([pscustomobject] $Started) {
    $crashed = [int]((Wait-Program $Started) -ne 0)
    if (-not (Test-Path -LiteralPath $xunitResults)) { return New-Count -Failed 1 }
    $counters = ([xml](Get-Content -LiteralPath $xunitResults -Raw)).TestRun.ResultSummary.Counters
    New-Count $counters.passed ([Math]::Max([int]$counters.failed, $crashed))
}

try {
    Build-Module 'LinkageSig.sln'
}
catch {
    Write-Host $_
    Exit-WithCount (New-Count -Failed 1)
}

$formatting = Start-Program dotnet 'tool', 'exec', 'csharpier', '--', 'check', $repository
$intrinsics = $env:DOTNET_EnableHWIntrinsic
try {
    if ($NoIntrinsics) { $env:DOTNET_EnableHWIntrinsic = '0' }
    $xunit = Start-Xunit
    $counts = @(Invoke-PesterFolder 'tests/pester' -Processes ([Math]::Clamp([Environment]::ProcessorCount, 2, 4)))
}
finally {
    $env:DOTNET_EnableHWIntrinsic = $intrinsics
}
$counts += Wait-Xunit $xunit
$counts += (Wait-Program $formatting) ? (New-Count -Failed 1) : (New-Count -Passed 1)
Exit-WithCount $counts
