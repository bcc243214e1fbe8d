# Import and quantitative scans of both traits in a warm session, against merlin --vc and merlin-regress.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

# Seconds on all threads, then on one.
function Measure-Scan([string] $Pedigree, [hashtable] $Scan) {
    Measure-Threads {
        Import-LinkageStudy $Pedigree -ThrottleLimit $args[0] |
            Invoke-LinkageScan height, lipid @Scan -ThrottleLimit $args[0]
    }
}

# A copy of a workload whose map holds one chromosome. Both programs still read every genotype.
function Copy-Chromosome([string] $Pedigree, [int] $Chromosome, [string] $Folder) {
    $source = $Pedigree -replace '\.ped$'
    $copy = Join-Path $Folder 'short'
    'ped', 'dat', 'freq' | ForEach-Object { Copy-Item -LiteralPath "$source.$_" -Destination "$copy.$_" }
    (Get-Content -LiteralPath "$source.map") -match "^(CHR|$Chromosome\s)" | Set-Content -LiteralPath "$copy.map"
    "$copy.ped"
}

$pedigree = Get-Workload sibships $Workloads
$components = @{ Statistic = 'VarianceComponents'; Covariate = 'age' }
$scratch = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
try {
    # MERLIN would take half an hour over the genome.
    $short = Copy-Chromosome $pedigree 21 $scratch.FullName
    $peer = Measure-Merlin $Merlin $short '--vc', '--useCovariates', '--grid', '1'
    $ours, $oneThread = Measure-Scan $short $components
}
finally {
    $scratch.Delete($true)
}
$genome = Measure-Warm { Import-LinkageStudy $pedigree | Invoke-LinkageScan height, lipid @components } -Runs 3
$note = 'the whole genome takes us {0:0.##} s' -f $genome
Write-Ratio 'Variance components: chromosome 21' merlin $peer.Seconds $ours $oneThread 200 $note

$regress = Join-Path (Split-Path $Merlin) "merlin-regress$([IO.Path]::GetExtension($Merlin))"
$peer = Measure-Merlin $regress $pedigree '--mean', '170', '--variance', '50', '--heritability', '0.6', '--grid', '1'
$scans = [ordered] @{
    Regression         = @{ Statistic = 'Regression'; Mean = 170, 170; Variance = 50, 50; Heritability = 0.6, 0.6 }
    RobustHigherMoment = @{ Statistic = 'RobustHigherMoment'; Covariate = 'age' }
}
foreach ($name in $scans.Keys) {
    $ours, $oneThread = Measure-Scan $pedigree $scans[$name]
    Write-Ratio "${name}: sibships" merlin-regress $peer.Seconds $ours $oneThread 10
}
