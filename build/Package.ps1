# What Pack and Install share.
Set-StrictMode -Version Latest

function Get-ModuleVersion {
    (Import-PowerShellDataFile -LiteralPath (Join-Path $repository 'LinkageSig.psd1')).ModuleVersion
}

# Replaces a folder by the files of the built module. The old one goes only once the new one is whole.
function Copy-Module([string] $Folder) {
    $contents = 'LinkageSig.psd1', 'LinkageSig.psm1', 'lib', 'views', 'en-US', 'examples', 'LICENSE',
        'CHANGELOG.md', 'THIRD-PARTY-NOTICES.md'
    $partial = "$Folder.partial"
    if (Test-Path -LiteralPath $partial) { Remove-Item -LiteralPath $partial -Recurse -Force }
    $null = [IO.Directory]::CreateDirectory($partial)
    foreach ($name in $contents) {
        Copy-Item -LiteralPath (Join-Path $repository $name) -Destination $partial -Recurse
    }
    if (Test-Path -LiteralPath $Folder) { Remove-Item -LiteralPath $Folder -Recurse -Force }
    [IO.Directory]::Move($partial, $Folder)
}
