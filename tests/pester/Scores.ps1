Set-StrictMode -Version Latest

# Score rows with a known answer: each position has families of its own, so the positions are independent.
function New-IndependentScore([int] $Positions) {
    foreach ($family in 0..59) {
        foreach ($position in 0..($Positions - 1)) {
            [pscustomobject] @{
                Family = "Müller$family"
                Position = 2.5 * $position
                Score = $family % $Positions -eq $position ? 0.5 : 0.0
            }
        }
    }
}

# 120 sibships of three, with a locus for height at 30 cM on the first of two chromosomes.
function New-LinkedStudy {
    $design = @{ Shape = 'Sibs3'; FamilyCount = 120; ChromosomeLength = 60, 40; Trait = 'height', 'lipid'; Seed = 1 }
    New-LinkageStudy @design -LocusVariance 0.7, 0 -PolygenicVariance 0.1 -LocusChromosome 1 -LocusPosition 30
}
