# Writes sibs.ped.gz and its companions: small families with two or more affected children, typed at a microsatellite
# every 10 cM of the autosomes and X. One common allele, at 48 cM on chromosome 6, raises the risk.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Destination, [int] $Seed = 1)
. $PSScriptRoot/Common.ps1

$design = @{
    Shape = 'Sibs2', 'Sibs3'; FamilyCount = 120, 30; AbsentParents = 0.5
    HumanGenome = $true; XLength = 180; AlleleCount = 5; MissingRate = 0.02
    LocusChromosome = 6; LocusPosition = 48; AlleleFrequency = 0.15; Penetrance = 0.01, 0.04, 0.3; MinimumAffected = 2
}
$pedigree = Join-Path $Destination 'sibs.ped'
New-LinkageStudy @design -Seed $Seed | Export-LinkageStudy -Path $pedigree
Write-Gzip "$pedigree.gz" (Get-Content -LiteralPath $pedigree)
Remove-Item -LiteralPath $pedigree
