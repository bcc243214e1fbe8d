# Tests the HTML report in headless Chromium.
[CmdletBinding()]
param()
Set-StrictMode -Version Latest

Build-Module
Invoke-Dotnet 'restore', (Join-Path $repository 'tests' 'LinkageSig.Tests'), '--verbosity', 'quiet' # It brings Pester.
Exit-WithCount (Invoke-PesterFolder 'tests/browser')
