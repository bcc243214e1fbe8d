Set-StrictMode -Version Latest

# The small study, with markup and formulas for names, and one Mendelian error.
function Import-AwkwardStudy([string] $Folder) {
    Copy-Item (Join-Path $cases 'small.map'), (Join-Path $cases 'small.freq') $Folder
    (Get-Content (Join-Path $cases 'small.dat')) -replace 'disease', '</title></svg><script>window.ran=1</script>' |
        Set-Content (Join-Path $Folder 'small.dat')
    $people = (Get-Content (Join-Path $cases 'small.ped')) -replace '^F', '=1+<img/src=x/onerror=window.ran=1>'
    $people[0] = $people[0] -replace '\d+/\d+', '1/1'
    $people[2] = $people[2] -replace '\d+/\d+', '2/2'
    $people | Set-Content (Join-Path $Folder 'small.ped')
    Import-LinkageStudy (Join-Path $Folder 'small.ped') -WarningAction SilentlyContinue
}
