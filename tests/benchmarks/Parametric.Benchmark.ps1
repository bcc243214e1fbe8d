# Import and parametric scan in a warm session, against merlin --model --grid 1.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$model = @{ Statistic = 'Parametric'; DiseaseAlleleFrequency = 0.3; Penetrance = 0.05, 0.25, 0.8 }
$modelFile = New-TemporaryFile
try {
    "disease $($model.DiseaseAlleleFrequency) $($model.Penetrance -join ',') benchmark" |
        Set-Content -LiteralPath $modelFile
    foreach ($name in 'sibships', 'extended') {
        $pedigree = Get-Workload $name $Workloads
        $peer = Measure-Merlin $Merlin $pedigree '--model', $modelFile.FullName, '--grid', '1'
        $ours, $oneThread = Measure-Threads {
            Import-LinkageStudy $pedigree -ThrottleLimit $args[0] | Invoke-LinkageScan @model -ThrottleLimit $args[0]
        }
        Write-Ratio "Import and parametric scan: $name" 'merlin --model' $peer.Seconds $ours $oneThread 5
    }
}
finally {
    $modelFile.Delete()
}
