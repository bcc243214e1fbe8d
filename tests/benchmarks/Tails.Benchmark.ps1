# Get-LinkagePeak on one family with 100,000 SNPs, against its scan; and tilted against plain draws at p = 1e-4.
[CmdletBinding()]
param([string] $Merlin, [string] $Workloads)
. $PSScriptRoot/Common.ps1

# The result, and the processor time that it took.
function Measure-Processor([scriptblock] $Work) {
    $before = [Environment]::CpuUsage.TotalTime
    $result = & $Work
    $result, ([Environment]::CpuUsage.TotalTime - $before).TotalSeconds
}

$panel = @{ HumanGenome = $true; MarkerSpacing = 0.035; AlleleCount = 2; UnequalFrequencies = $true; ErrorRate = 0.005 }
$rare = @{ AlleleFrequency = 1e-4; Seed = 1 }
$cases = [ordered] @{
    inbred  = @{ Shape = 'Inbred5'; Penetrance = 0, 0, 1; MinimumAffected = 3 }, 'Recessive'
    cousins = @{ Shape = 'Cousins5+4'; AbsentParents = 1; Penetrance = 0, 1, 1; MinimumAffected = 5 }, 'Dominant'
    kindred = @{ Shape = 'Kindred60'; AbsentParents = 1; Penetrance = 0, 1, 1; MinimumAffected = 10 }, 'Dominant'
}
foreach ($name in $cases.Keys) {
    $family, $model = $cases[$name]
    $study = New-LinkageStudy @panel @rare @family -FamilyCount 1

    # A first chromosome chooses the SNPs, and compiles the kernels.
    $null = $study | Invoke-LinkageScan -DiseaseModel $model -Chromosome 22
    $scan, $scanning = Measure-Processor { $study | Invoke-LinkageScan -DiseaseModel $model }
    $peak, $judging = Measure-Processor { @($scan | Get-LinkagePeak -Seed 1)[0] }
    $note = '{0:0} scans; p = {1:G2} to {2:P0} from {3:N0} chromosomes' -f
        ($judging / $scanning), $peak.GenomewidePValue, ($peak.StandardError / $peak.GenomewidePValue), $peak.Replicates
    Write-Ratio "Get-LinkagePeak: $name" '100 scans' (100 * $scanning) $judging 0 1 $note
}

# One such family cannot reach p = 1e-4, so this takes four smaller ones. Plain draws need 100/p genomes for 10%.
$family = @{ Shape = 'Inbred2'; FamilyCount = 4; Penetrance = 0, 0, 1; MinimumAffected = 2 }
$scan = New-LinkageStudy @panel @rare @family | Invoke-LinkageScan -DiseaseModel Recessive
$genomes = 10
$null, $plain = Measure-Processor { Get-GenomewideNull -InputObject $scan -Method GeneDrop -Replicates $genomes }
$threshold, $tilted = Measure-Processor { $scan | Get-GenomewideThreshold -Alpha 1e-4 -Method GeneDrop -Seed 1 }
$note = 'LOD {0:0.00} from {1:N0} chromosomes' -f $threshold.Lod, $threshold.Replicates
Write-Ratio '10% error at p = 1e-4' 'plain draws' ($plain / $genomes * 100 / 1e-4) $tilted 0 0 $note
