Set-StrictMode -Version Latest

# Pedigree rows, as Import-Csv gives them, for Ängquist and Hössjer's pedigrees 1 to 5.
# Each person is ID,Father,Mother,Affected.
function New-PaperPedigree([int[]] $Number, [int] $Count = 1) {
    $couple = '1,0,0,1', '2,0,0,1'
    $shapes = @{
        1 = $couple + '3,1,2,2', '4,1,2,2'
        2 = '1,0,0,2', '2,0,0,1', '3,1,2,1', '4,0,0,1', '5,3,4,2'
        3 = $couple + '3,1,2,1', '4,1,2,2', '5,0,0,1', '6,3,5,2'
        4 = $couple + '3,1,2,1', '4,1,2,1', '5,0,0,1', '6,0,0,1', '7,3,5,2', '8,6,4,2'
        5 = $couple + (3..7 | ForEach-Object { "$_,1,2,2" })
    }
    $lines = foreach ($shape in $Number) {
        foreach ($copy in 1..$Count) { $shapes[$shape] | ForEach-Object { "P$shape-$copy,$_" } }
    }
    $lines | ConvertFrom-Csv -Header Family, ID, Father, Mother, Affected
}

function Get-Rounded([double[]] $Value, [int] $Digits) {
    $Value | ForEach-Object { [Math]::Round($_, $Digits) }
}
