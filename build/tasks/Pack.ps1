# Makes LinkageSig.<version>.nupkg, which Install-PSResource installs from a local repository.
[CmdletBinding()]
param(
    [string] $Destination = (Join-Path $artifacts 'package'),
    [switch] $NoBuild
)
Set-StrictMode -Version Latest
. $PSScriptRoot/../Package.ps1

if (-not $NoBuild) { Build-Module }
$staged = Join-Path $artifacts 'module' 'LinkageSig'
Copy-Module $staged

$folder = [IO.Directory]::CreateDirectory($PSCmdlet.GetUnresolvedProviderPathFromPSPath($Destination)).FullName
$package = Join-Path $folder "LinkageSig.$(Get-ModuleVersion).nupkg"
[IO.File]::Delete($package)
Compress-PSResource -Path $staged -DestinationPath $folder
"Packed $((Get-Item -LiteralPath $package).FullName)"
