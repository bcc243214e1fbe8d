# Runs Pester files against the built module, and writes the counts to -ResultPath.
[CmdletBinding()]
param(
    [Parameter(Mandatory)][string[]] $Path,
    [string] $ResultPath,

    # Processes that name the same folder share out the files: each runs those that it is the first to claim there.
    [string] $ClaimFolder
)
Set-StrictMode -Version Latest

function Request-Claim([IO.FileInfo] $File) {
    try {
        [IO.File]::Open((Join-Path $ClaimFolder $File.Name), 'CreateNew').Dispose()
        $true
    }
    catch [IO.IOException] {
        $false
    }
}

$project = Join-Path (Split-Path $PSScriptRoot) 'artifacts' 'obj' 'LinkageSig.Tests' 'project.assets.json'
$packages = (Get-Content -LiteralPath $project -Raw | ConvertFrom-Json -AsHashtable).project.restore.packagesPath
Import-Module (Join-Path $packages 'pester' '6.2.0' 'tools' 'Pester.psd1')

$results = if ($ClaimFolder) {
    foreach ($file in Get-ChildItem -LiteralPath $Path -Filter *.Tests.ps1 -Recurse) {
        if (Request-Claim $file) { Invoke-Pester -Path $file.FullName -PassThru }
    }
}
else {
    Invoke-Pester -Path $Path -PassThru
}

$passed = $failed = 0
foreach ($result in $results) {
    $passed += $result.PassedCount
    $failed += $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
}
if ($ResultPath) {
    @{ Passed = $passed; Failed = $failed } | ConvertTo-Json | Set-Content -LiteralPath $ResultPath
}
exit [int]($failed -gt 0)
