# The sampled engine, as a whole new process, against SwiftLink's swift and against loki, and its growth.
# A peer is run if it is on the path and the folder has its data: SwiftLink's east.ped, .map and .dat, and
# the gaw10.ped, gaw10.phen, mrk9 and map9 of SOLAR's example.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

function Test-Peer([string] $Program, [string] $File) {
    $isThere = (Get-Command $Program -ErrorAction Ignore) -and (Test-Path -LiteralPath (Join-Path $Workloads $File))
    if (-not $isThere) { Write-Host "Not compared with $Program, which must be on the path, with $File in $Workloads." }
    $isThere
}

# Seconds on all threads, then on one.
function Measure-Scan([string] $Import, [string] $Scan) {
    foreach ($threads in [Environment]::ProcessorCount, 1) {
        $command = "Set-Location $(Format-Literal $Workloads); " +
            "`$rows = Import-LinkageStudy $Import | Invoke-LinkageScan $Scan -ThrottleLimit $threads"
        (Measure-Session $command).Seconds
    }
}

function Write-LokiInput {
    $markers, $positions = [Collections.Generic.List[string]]::new(), [Collections.Generic.List[string]]::new()
    foreach ($line in Get-Content -LiteralPath (Join-Path $Workloads 'map9') | Select-Object -Skip 1) {
        $name, $position = -split $line
        $markers.Add($name)
        $positions.Add($position)
    }
    $typed = Import-Csv -LiteralPath (Join-Path $Workloads 'mrk9') | Group-Object id -AsHashTable
    Import-Csv -LiteralPath (Join-Path $Workloads 'gaw10.ped') | ForEach-Object {
        $genotypes = $typed[$_.id][0]
        $alleles = $markers | ForEach-Object { $genotypes.$_ ? $genotypes.$_.ToCharArray() : (0, 0) }
        "$($_.id) $($_.fa) $($_.mo) $alleles"
    } | Set-Content people

    'missing "0"', "file `"people`",id,sire,dam,$(@($markers).ForEach({ "$($_)a,$($_)b" }) -join ',')",
    'pedigree id,sire,dam', "marker locus $(@($markers).ForEach({ "$_[$($_)a,$($_)b]" }) -join ',')",
    "link `"nine`",$($markers -join ',')" | Set-Content control
    'iterations 2000', "estimate ibd grid `"nine`" 0,$([Math]::Floor([double] $positions[-1])),1" +
    (0..($markers.Count - 1)).ForEach({ "position $($markers[$_]) $($positions[$_])" }) | Set-Content parameters
}

if (Test-Peer swift east.ped) {
    $stem = Join-Path $Workloads 'east'
    $peer = Measure-Process swift '-p', "$stem.ped", '-m', "$stem.map", '-d', "$stem.dat" -Runs 1
    $ours, $oneThread = Measure-Scan east.ped '-Statistic Parametric -Step 0.5'
    Write-Ratio 'Parametric scan, cold: east' swift $peer.Seconds $ours $oneThread 20
}

if (Test-Peer loki gaw10.ped) {
    $folder = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
    Push-Location -LiteralPath $folder.FullName
    try {
        Write-LokiInput
        $seconds = (Measure-Command { $log = prep control 2>&1; $log += loki parameters 2>&1 }).TotalSeconds
        if ($LASTEXITCODE) { throw "loki failed: $($log | Select-Object -Last 5)" }
    }
    finally {
        Pop-Location
        $folder.Delete($true)
    }
    $import = 'gaw10.ped -PhenotypePath gaw10.phen -MarkerPath mrk9 -MapPath map9 -MapFunction Haldane'
    $ours, $oneThread = Measure-Scan $import '-Trait Q5 -Statistic VarianceComponents'
    Write-Ratio 'IBD and Q5 scan, cold: GAW10' 'loki (IBD alone)' $seconds $ours $oneThread 5
}

$design = @{ AlleleCount = 2; MarkerSpacing = 0.1; ErrorRate = 0.005; Penetrance = 0.05, 0.25, 0.8; Seed = 1 }
foreach ($size in @('Kindred50', 100), @('Kindred50', 200), @('Kindred100', 100), @('Kindred200', 100)) {
    $study = New-LinkageStudy $size[0] 1 -ChromosomeLength $size[1] @design
    $seconds = (Measure-Command { $study | Invoke-LinkageScan -Engine Sampled }).TotalSeconds
    'Sampled NPL scan: {0}, {1} SNPs: {2:0.0} s' -f $size[0], $study.MarkerCount, $seconds
}
