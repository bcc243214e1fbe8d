# Draws the plots of the README and the tutorials, from the example studies.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Examples, [Parameter(Mandatory)][string] $Destination)
. $PSScriptRoot/Common.ps1

Import-LinkageStudy $Examples/example.ped | Invoke-LinkageScan |
    Export-LinkagePlot $Destination/example-scan.svg -Kind Chromosome -Seed 1

Import-LinkageStudy $Examples/sibs.ped.gz | Invoke-LinkageScan | Export-LinkagePlot $Destination/sibs-scan.svg -Seed 1

$files = @{ MarkerPath = "$Examples/family.vcf.gz"; GeneticMapPath = "$Examples/family.gmap"; FrequencyField = 'POP_AF' }
$scan = Import-LinkageStudy $Examples/family.ped @files | Invoke-LinkageScan -DiseaseModel Recessive
$scan | Export-LinkagePlot $Destination/family-scan.svg -Seed 1
$scan | Export-LinkagePlot $Destination/family-haplotypes.svg -Kind Haplotypes -Width 640
