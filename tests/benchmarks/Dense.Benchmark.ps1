# Importing a family's VCF, against plink2 if it is on the path; and the main job on 100 sib pairs typed by array.
# Each runs in a new process, and the time to start PowerShell is taken off.
[CmdletBinding()]
param([string] $Merlin, [string] $Workloads, [double] $Scale = 1, [int] $Runs = 3)
. $PSScriptRoot/Common.ps1

# The stem of a workload's files. They are simulated unless the folder already has them.
function Get-DenseWorkload([string] $Format, [int] $Snps) {
    $stem = Join-Path (New-Item -ItemType Directory -Path $Workloads -Force).FullName "$Format$Snps"
    if (-not (Test-Path -LiteralPath "$stem.fam")) { $null = dotnet $program Dense $Format $stem $Snps }
    $stem
}

function Format-Memory([object] $Run, [int] $Limit) {
    '{0:0} MB; target {1} MB {2}' -f $Run.Megabytes, $Limit, ($Run.Megabytes -le $Limit ? 'met' : 'MISSED')
}

$start = (Measure-Session '$null' $Runs).Seconds
$plink = Get-Command plink2 -CommandType Application -ErrorAction Ignore | Select-Object -First 1
foreach ($sites in (1e6 * $Scale), (1e7 * $Scale)) {
    $stem = Get-DenseWorkload vcf $sites
    $files = "$(Format-Literal "$stem.fam") -MarkerPath $(Format-Literal "$stem.vcf.gz")"
    $ours = Measure-Session "Import-LinkageStudy $files -FrequencyField POP_AF" $Runs
    $work, $seconds = ('Import of {0:N0} sites' -f $sites), ($ours.Seconds - $start)
    if ($plink) {
        $peer = Measure-Process $plink.Source '--vcf', "$stem.vcf.gz", '--make-pgen', '--memory', 1000 $Runs
        Write-Ratio $work plink2 $peer.Seconds $seconds 0 1 (Format-Memory $ours 500)
    }
    else {
        '{0,-38} {1:0.##} s; {2}' -f $work, $seconds, (Format-Memory $ours 500)
    }
}

$snps = 6e5 * $Scale
$bed = Format-Literal "$(Get-DenseWorkload bed $snps).bed"
$ours = Measure-Session "Import-LinkageStudy $bed | Invoke-LinkageScan | Get-LinkagePeak -Seed 1" $Runs
'{0,-38} {1:0.##} s; {2}' -f ('Main job on {0:N0} SNPs' -f $snps), ($ours.Seconds - $start), (Format-Memory $ours 600)
