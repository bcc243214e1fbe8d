# Runs every check: the analyzers (in the build), formatting, xUnit and Pester.
[CmdletBinding()]
param([switch] $NoIntrinsics)

function Test-Formatting {
    dotnet tool exec csharpier -- check $repository | Out-Host
    if ($LASTEXITCODE) { New-Count -Failed 1 } else { New-Count -Passed 1 }
}

function Test-Core {
    $results = Join-Path $artifacts 'xunit.trx'
    [IO.File]::Delete($results)
    dotnet test (Join-Path $repository 'tests' 'LinkageSig.Tests') --configuration Release --no-build --nologo --logger "trx;LogFileName=$results" | Out-Host
    $crashed = [int]($LASTEXITCODE -ne 0)
    if (-not (Test-Path -LiteralPath $results)) { return New-Count -Failed 1 }
    $counters = ([xml](Get-Content -LiteralPath $results -Raw)).TestRun.ResultSummary.Counters
    New-Count $counters.passed ([Math]::Max([int]$counters.failed, $crashed))
}

try {
    Build-Module 'LinkageSig.sln'
}
catch {
    Write-Host $_
    Exit-WithCount (New-Count -Failed 1)
}

$counts = @(Test-Formatting)
$intrinsics = $env:DOTNET_EnableHWIntrinsic
try {
    if ($NoIntrinsics) { $env:DOTNET_EnableHWIntrinsic = '0' }
    $counts += (Test-Core), (Invoke-PesterFolder 'tests/pester')
}
finally {
    $env:DOTNET_EnableHWIntrinsic = $intrinsics
}
Exit-WithCount $counts
