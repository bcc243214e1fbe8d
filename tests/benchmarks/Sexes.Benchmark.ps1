# Import and NPL scan in a warm session: on X against minx, which lies beside MERLIN, and with two maps against one.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$minx = Join-Path (Split-Path $Merlin) 'minx'
$snps = @{ MarkerSpacing = 0.5; AlleleCount = 2 }
$designs = [ordered] @{
    pairs    = @{ Shape = 'Brothers2', 'Sisters2', 'Sibs2'; FamilyCount = 250, 250, 500 }
    sibships = @{ Shape = 'Sibs2', 'Sibs3', 'Sibs4', 'Sibs5'; FamilyCount = 200, 120, 60, 20 }
    snps     = $snps + @{ Shape = 'Sibs2', 'Sibs3', 'Sibs4'; FamilyCount = 100, 60, 40 }
    extended = $snps + @{ Shape = 'Cousins7+7', 'Cousins8+7'; FamilyCount = 6, 4 }
}
$shared = @{ UnequalFrequencies = $true; MissingRate = 0.02; AbsentParents = 0.5; MinimumAffected = 2; Seed = 1 }
$null = New-Item -ItemType Directory -Path $Workloads -Force
foreach ($name in $designs.Keys) {
    $design = $designs[$name]
    $pedigree = Join-Path $Workloads "x-$name.ped"
    $null = New-LinkageStudy @design @shared -XLength 180 -Penetrance 0.05, 0.25, 0.8 | Export-LinkageStudy $pedigree
    $peer = Measure-Merlin $minx $pedigree '--npl', '--exp', '--grid', '1'
    $ours, $oneThread = Measure-Threads {
        Import-LinkageStudy $pedigree -ThrottleLimit $args[0] | Invoke-LinkageScan -ThrottleLimit $args[0]
    } 9
    Write-Ratio "Import and NPL scan of X: $name" minx $peer.Seconds $ours $oneThread 20
}

foreach ($name in 'pairs', 'sibships', 'snps', 'extended') {
    $pedigree = Get-Workload $name $Workloads
    $map = Join-Path $Workloads "$name-sexes.map"
    Get-Content ($pedigree -replace 'ped$', 'map') | Select-Object -Skip 1 | ForEach-Object {
        $position = [double] (-split $_)[2]
        "$_ $(1.3 * $position) $(0.7 * $position)"
    } | Set-Content $map
    $one, $two = foreach ($averaged in $true, $false) {
        Measure-Warm { Import-LinkageStudy $pedigree -MapPath $map -SexAveraged:$averaged | Invoke-LinkageScan }
    }
    Write-Ratio "Two maps: $name" 'one map' $one $two -Target 0.5
}
