# Installs the module for the current user, or in another modules folder.
[CmdletBinding()]
param(
    [string] $Destination = ($IsWindows ?
        (Join-Path ([Environment]::GetFolderPath('MyDocuments')) 'PowerShell' 'Modules') :
        [Management.Automation.Platform]::SelectProductNameForDirectory('USER_MODULES')),
    [switch] $NoBuild
)
Set-StrictMode -Version Latest
. $PSScriptRoot/../Package.ps1

if (-not $NoBuild) { Build-Module }
$folder = Join-Path $PSCmdlet.GetUnresolvedProviderPathFromPSPath($Destination) 'LinkageSig' (Get-ModuleVersion)
Copy-Module $folder
"Installed in $folder"
