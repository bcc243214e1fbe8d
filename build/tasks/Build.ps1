# Builds the module, so that Import-Module ./LinkageSig.psd1 works.
[CmdletBinding()]
param()
Set-StrictMode -Version Latest

Build-Module
"Built. In PowerShell 7.6 or later: Import-Module $(Join-Path $repository 'LinkageSig.psd1')"
