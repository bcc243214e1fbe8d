# Shared by the *.Benchmark.ps1 scripts, which take -Merlin and -Workloads.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
$WarningPreference = 'SilentlyContinue'
$ProgressPreference = 'SilentlyContinue'
. $PSScriptRoot/../../build/Tools.ps1
$manifest = Join-Path $repository 'LinkageSig.psd1'
$program = Join-Path $artifacts 'bin' 'LinkageSig.Benchmarks' 'release' 'LinkageSig.Benchmarks.dll'
Import-Module $manifest

# The pedigree file of a workload. It is simulated unless the folder already has it.
function Get-Workload([string] $Name, [string] $Folder) {
    $path = Join-Path $Folder "$Name.ped"
    if (Test-Path -LiteralPath $path) {
        Convert-Path -LiteralPath $path
    }
    else {
        & "$PSScriptRoot/New-Workload.ps1" $Name $Folder
    }
}

function Get-Median([double[]] $Value) {
    ($Value | Sort-Object)[[Math]::Floor($Value.Count / 2)]
}

# Median seconds in a warm session: one in which the runtime has nearly stopped compiling, or has had ten seconds to.
function Measure-Warm([scriptblock] $Work, [int] $Runs = 5) {
    $warming = [Diagnostics.Stopwatch]::StartNew()
    do {
        $compiled, $until = [Runtime.JitInfo]::GetCompilationTime(), ($warming.Elapsed.TotalSeconds + 0.7)
        do { $null = & $Work } while ($warming.Elapsed.TotalSeconds -lt $until)
    } while (([Runtime.JitInfo]::GetCompilationTime() - $compiled).TotalSeconds -gt 0.05 -and $until -lt 10)
    Get-Median (1..$Runs | ForEach-Object { (Measure-Command $Work).TotalSeconds })
}

# Runs a program in a scratch folder, and gives its median seconds and its peak memory. A run of over eight seconds
# is not repeated.
function Measure-Process([string] $Program, [string[]] $ArgumentList, [int] $Runs = 3) {
    $folder = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
    $start = [Diagnostics.ProcessStartInfo]::new($Program, $ArgumentList)
    $start.WorkingDirectory = $folder.FullName
    $start.RedirectStandardOutput = $true
    $peak = 0L
    try {
        $seconds = foreach ($run in 1..$Runs) {
            $clock = [Diagnostics.Stopwatch]::StartNew()
            $process = [Diagnostics.Process]::Start($start)
            $output = $process.StandardOutput.ReadToEndAsync()
            while (-not $process.WaitForExit(20)) {
                $process.Refresh()
                $peak = [Math]::Max($peak, [long] $process.PeakWorkingSet64)
            }
            $clock.Elapsed.TotalSeconds
            if ($process.ExitCode -or $output.Result -match 'FATAL ERROR') {
                throw "$Program $ArgumentList failed:`n$($output.Result)"
            }
            if ($clock.Elapsed.TotalSeconds -gt 8) { break }
        }
        [pscustomobject] @{ Seconds = Get-Median $seconds; Megabytes = $peak / 1MB }
    }
    finally {
        $folder.Delete($true)
    }
}

# The same for MERLIN, or for one of the programs beside it, on a pedigree file and its companions.
function Measure-Merlin([string] $Merlin, [string] $Pedigree, [string[]] $ArgumentList, [int] $Runs = 3) {
    $stem = $Pedigree -replace '\.ped$'
    $files = '-p', $Pedigree, '-d', "$stem.dat", '-m', "$stem.map", '-f', "$stem.freq"
    Measure-Process (Convert-Path -LiteralPath $Merlin) ($files + $ArgumentList) $Runs
}

function Format-Literal([string] $Text) { "'$($Text.Replace("'", "''"))'" }

# The same for a command in a new PowerShell process, which has first imported the module unless it is -Bare.
function Measure-Session([string] $Command, [int] $Runs = 3, [switch] $Bare) {
    $shell, $switches = Get-PowerShellCommand
    $setup = "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; " +
        ($Bare ? '' : "Import-Module $(Format-Literal $manifest); ")
    Measure-Process $shell ($switches + '-Command' + "$setup$Command") $Runs
}

# Seconds in a warm session on all threads, then on one. The script block takes the number of threads.
function Measure-Threads([scriptblock] $Timed, [int] $Runs = 5) {
    foreach ($threads in [Environment]::ProcessorCount, 1) { Measure-Warm { & $Timed $threads } $Runs }
}

# One line of the report. The ratio is the peer's time over ours.
function Write-Ratio {
    param(
        [string] $Work, [string] $Peer, [double] $PeerSeconds, [double] $Seconds, [double] $OneThreadSeconds,
        [double] $Target, [string] $Note
    )

    $line = '{0,-38} {1:0.####} s; {2} {3:0.####} s; ratio {4:0.0#}' -f
        $Work, $Seconds, $Peer, $PeerSeconds, ($PeerSeconds / $Seconds)
    if ($OneThreadSeconds) { $line += ' ({0:0.0#} on one thread)' -f ($PeerSeconds / $OneThreadSeconds) }
    if ($Target) {
        $line += '; target {0:0.##} {1}' -f $Target, ($PeerSeconds / $Seconds -ge $Target ? 'met' : 'MISSED')
    }
    $Note ? "$line; $Note" : $line
}
