# Helpers shared by the build tasks and the Pester files.
Set-StrictMode -Version Latest

$repository = Split-Path $PSScriptRoot
$artifacts = Join-Path $repository 'artifacts'

# The processes that the tasks start report nothing to anyone.
$env:POWERSHELL_TELEMETRY_OPTOUT = '1'

# The command line that starts this same PowerShell again, whether it was installed or is a .NET tool.
function Get-PowerShellCommand {
    $process = [Environment]::ProcessPath
    $process
    if ([IO.Path]::GetFileNameWithoutExtension($process) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }
    '-NoLogo', '-NoProfile', '-NonInteractive'
}

# A new process leaves the built assemblies unlocked, and starts with no module loaded.
function Invoke-PowerShell([string[]] $ArgumentList) {
    $program, $switches = Get-PowerShellCommand
    & $program @switches @ArgumentList
}

function Invoke-Dotnet([string[]] $ArgumentList) {
    dotnet @ArgumentList
    if ($LASTEXITCODE) { throw "dotnet $ArgumentList failed." }
}

# Builds a project or the solution, given from the repository's root.
function Build-Project([string] $Path) {
    $project = Join-Path $repository $Path
    Invoke-Dotnet 'build', $project, '--configuration', 'Release', '--verbosity', 'quiet', '--nologo'
}

# Leaves a module in the repository's root that Import-Module can load.
function Build-Module([string] $Path = 'src/LinkageSig.PowerShell') {
    Build-Project $Path

    $log = dotnet publish (Join-Path $PSScriptRoot 'Precompile') --configuration Release --verbosity quiet --nologo
    if ($LASTEXITCODE) {
        $cause = $log | Select-Object -First 1
        Write-Warning "The module could not be precompiled here. It works, but starts more slowly. $cause"
    }

    Invoke-PowerShell '-File', (Join-Path $PSScriptRoot 'Write-Help.ps1')
    if ($LASTEXITCODE) { throw 'The help could not be written.' }
}

# Starts a program beside this script. Its output is held back, so that several do not mix their lines.
function Start-Program([string] $Program, [string[]] $ArgumentList) {
    $start = [Diagnostics.ProcessStartInfo]::new($Program, $ArgumentList)
    $start.WorkingDirectory = $repository
    $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $process = [Diagnostics.Process]::Start($start)
    [pscustomobject]@{
        Process = $process
        Streams = $process.StandardOutput.ReadToEndAsync(), $process.StandardError.ReadToEndAsync()
    }
}

# Shows what a started program wrote, once it has ended, and returns its exit code.
function Wait-Program([pscustomobject] $Started) {
    # In short waits, since Ctrl+C is heard only between them.
    while (-not $Started.Process.WaitForExit(200)) { }
    foreach ($stream in $Started.Streams) {
        if ($stream.Result) { Write-Host $stream.Result.TrimEnd() }
    }
    $Started.Process.ExitCode
}

# Runs a folder of Pester files in new processes, side by side, and returns the counts of each process.
function Invoke-PesterFolder([string] $Path, [int] $Processes = 1) {
    $claims = Join-Path $artifacts 'pester'
    if (Test-Path -LiteralPath $claims) { Remove-Item -LiteralPath $claims -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($claims)

    $program, $switches = Get-PowerShellCommand
    $suite = '-File', (Join-Path $PSScriptRoot 'Invoke-PesterSuite.ps1'), '-Path', (Join-Path $repository $Path)
    $runs = foreach ($number in 1..$Processes) {
        $result = Join-Path $claims "$number.json"
        $arguments = $switches + $suite + '-ClaimFolder', $claims, '-ResultPath', $result
        @{ Result = $result; Started = Start-Program $program $arguments }
    }
    foreach ($run in $runs) {
        $null = Wait-Program $run.Started
        $hasFinished = Test-Path -LiteralPath $run.Result
        $hasFinished ? (Get-Content -LiteralPath $run.Result -Raw | ConvertFrom-Json) : (New-Count -Failed 1)
    }
}

function New-Count([int] $Passed, [int] $Failed) {
    [pscustomobject]@{ Passed = $Passed; Failed = $Failed }
}

# Ends a task with its totals as the last line, and a failing exit code unless all passed.
function Exit-WithCount([object[]] $Count) {
    $passed, $failed = ($Count | Measure-Object Passed, Failed -Sum).Sum
    "$passed passed, $failed failed"
    exit [int]($failed -gt 0 -or $passed -eq 0)
}
