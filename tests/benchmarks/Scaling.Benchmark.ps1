# How time and memory grow with ten times the families, the markers and the replicates of sibships.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

# Seconds in a warm session, and the peak memory of a process that does nothing else.
function Measure-Growth([string] $Setup, [string] $Command) {
    . ([scriptblock]::Create($Setup))
    [pscustomobject] @{
        Seconds = Measure-Warm ([scriptblock]::Create($Command)) 3
        Megabytes = (Measure-Session "$Setup; `$null = $Command" 1).Megabytes
    }
}

function Write-Growth([string] $Work, [object] $Before, [object] $After) {
    '{0,-44} {1:0.00} s to {2:0.00} s, {3:0.0} times; {4:0} MB to {5:0} MB' -f
        $Work, $Before.Seconds, $After.Seconds, ($After.Seconds / $Before.Seconds), $Before.Megabytes, $After.Megabytes
}

$folder = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
try {
    $sizes = [ordered] @{ usual = @{}; families = @{ Scale = 10 }; markers = @{ MarkerScale = 10 } }
    $paths = @{}
    foreach ($size in $sizes.Keys) {
        $options = $sizes[$size]
        $workload = & "$PSScriptRoot/New-Workload.ps1" sibships (Join-Path $folder $size) @options
        $paths[$size] = "`$pedigree = $(Format-Literal $workload)"
    }

    $jobs = [ordered] @{
        Import = 'Import-LinkageStudy $pedigree'
        'Main job' = 'Import-LinkageStudy $pedigree | Invoke-LinkageScan | Get-LinkagePeak -Seed 1'
    }
    foreach ($job in $jobs.Keys) {
        $usual = Measure-Growth $paths.usual $jobs[$job]
        'families', 'markers' |
            ForEach-Object { Write-Growth "${job}: ten times the $_" $usual (Measure-Growth $paths[$_] $jobs[$job]) }
    }

    $setup = "$($paths.usual); `$scan = Import-LinkageStudy `$pedigree | Invoke-LinkageScan"
    foreach ($case in @{ Method = 'Multiplier'; Replicates = 100000 }, @{ Method = 'GeneDrop'; Replicates = 50 }) {
        $few, $many = 1, 10 | ForEach-Object {
            $replicates = $_ * $case.Replicates
            Measure-Growth $setup "`$scan | Get-GenomewideThreshold -Method $($case.Method) -Replicates $replicates"
        }
        Write-Growth "$($case.Method): ten times $($case.Replicates) replicates" $few $many
    }
}
finally {
    $folder.Delete($true)
}
