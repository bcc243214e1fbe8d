# Shared by the scripts that make the example studies and their plots.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'
Import-Module (Join-Path $PSScriptRoot '..' '..' 'LinkageSig.psd1')

function Write-Gzip([string] $Path, [string[]] $Line) {
    $file = [IO.File]::Create($ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Path))
    $gzip = [IO.Compression.GZipStream]::new($file, [IO.Compression.CompressionLevel]::SmallestSize)
    try { $gzip.Write([Text.Encoding]::ASCII.GetBytes(($Line -join "`n") + "`n")) }
    finally { $gzip.Dispose() }
}
