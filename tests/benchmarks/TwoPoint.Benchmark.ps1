# Import and two-point LODs in a warm session, against FASTLINK's unknown and mlink, which must be on the path.
# The workload is SwiftLink's example east, if the folder has it, and otherwise a simulated family of that kind.
[CmdletBinding()]
param([string] $Merlin, [Parameter(Mandatory)][string] $Workloads)
. $PSScriptRoot/Common.ps1

$thetas = 0, 0.1, 0.2, 0.3, 0.4
$model = @{ DiseaseAlleleFrequency = 0.0001; Penetrance = 0, 0, 1 }

function Read-Person([string] $Path) {
    foreach ($line in Get-Content -LiteralPath $Path | Where-Object { $_ -match '\s' }) {
        $cells = $line.Trim() -split '[\s/]+' -replace '^x$', '0'
        [pscustomobject] @{
            Id = [int] $cells[1]; Father = [int] $cells[2]; Mother = [int] $cells[3]; Sex = $cells[4]
            Status = $cells[5]; Alleles = $cells[6..($cells.Count - 1)]; Proband = 0
        }
    }
}

# LINKAGE needs each loop cut, by a copy of someone who takes over their children.
function Split-Loop([object[]] $Person) {
    $all = [Collections.Generic.List[object]] $Person
    $part = @{}
    $Person.ForEach({ $part[$_.Id] = $_.Id })
    foreach ($sibs in $Person | Where-Object Father | Group-Object Father, Mother | Sort-Object { $_.Group[0].Id }) {
        $father, $mother = $sibs.Group[0].Father, $sibs.Group[0].Mother
        if ($part[$father] -eq $part[$mother]) {
            $original = $all.Where({ $_.Id -eq $father })[0]
            $original.Proband = $all.Count - $Person.Count + 2
            $copy = $original.PSObject.Copy()
            $copy.Id, $copy.Father, $copy.Mother = ($all.Count + 1), 0, 0
            $all.Add($copy)
            $sibs.Group.ForEach({ $_.Father = $copy.Id })
        }
        $joined = @($father, $mother) + $sibs.Group.Id | ForEach-Object { $part[$_] }
        @($part.Keys).Where({ $part[$_] -in $joined }).ForEach({ $part[$_] = $joined[0] })
    }
    $all[0].Proband = 1
    $all
}

# Each person's first child, and next sib by the father and by the mother.
function Get-Pointer([object[]] $Person, [object] $Of) {
    $later = $Person.Where({ $_.Id -gt $Of.Id -and $_.Father })
    $Person.Where({ $Of.Id -in $_.Father, $_.Mother }), $later.Where({ $_.Father -eq $Of.Father }),
    $later.Where({ $_.Mother -eq $Of.Mother }) | ForEach-Object { $_.Count ? $_[0].Id : 0 }
}

$pedigree = Join-Path $Workloads 'east.ped'
if (-not (Test-Path -LiteralPath $pedigree)) {
    $pedigree = Join-Path (New-Item $Workloads -ItemType Directory -Force) 'consanguineous.ped'
    New-LinkageStudy Isolate30 1 -AlleleCount 2 -MarkerSpacing 1 -AlleleFrequency 0.01 -Penetrance 0, 0, 1 `
        -MinimumAffected 3 -Seed 1 | Export-LinkageStudy -Path $pedigree
}
$people = Split-Loop (Read-Person $pedigree)
$starts = foreach ($one in $people) {
    "1 $($one.Id) $($one.Father) $($one.Mother) $(Get-Pointer $people $one) $($one.Sex) $($one.Proband) $($one.Status)"
}

$folder = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
Push-Location -LiteralPath $folder.FullName
try {
    '2 0 0 5', '0 0.0 0.0 0', '1 2', '1 2', '0.9999 0.0001', '1', '0 0 1', '3 2', '0.5 0.5', '0 0', '0.0',
    '1 0.1 0.45' | Set-Content datafile.dat
    $clock = [Diagnostics.Stopwatch]::new()
    $theirs = for ($at = 0; $at -lt $people[0].Alleles.Count; $at += 2) {
        0..($people.Count - 1) | ForEach-Object { "$($starts[$_]) $($people[$_].Alleles[$at, ($at + 1)])" } |
            Set-Content pedfile.dat
        $clock.Start()
        $null = unknown
        $null = mlink
        $clock.Stop()

        # Natural logarithms of the likelihood. The first is for no linkage.
        $logs = (Select-String '^TOTALS\s+(\S+)' outfile.dat).Matches.ForEach({ [double] $_.Groups[1].Value })
        $logs[1..$thetas.Count].ForEach({ ($_ - $logs[0]) / [Math]::Log(10) })
    }
}
finally {
    Pop-Location
    $folder.Delete($true)
}

$lods = (Import-LinkageStudy $pedigree | Get-TwoPointLod @model -Theta $thetas).Lod
if ($lods.Count -ne $theirs.Count) { throw "mlink gave $($theirs.Count) LODs, and not $($lods.Count)." }
$gaps = 0..($lods.Count - 1) | ForEach-Object {
    $lods[$_] -eq [double]::NegativeInfinity -and $theirs[$_] -lt -1000 ? 0 : [Math]::Abs($lods[$_] - $theirs[$_])
}
$ours, $oneThread = Measure-Threads {
    Import-LinkageStudy $pedigree | Get-TwoPointLod @model -Theta $thetas -ThrottleLimit $args[0]
}
$note = '{0} LODs differ by at most {1:0.0e0}' -f $lods.Count, ($gaps | Measure-Object -Maximum).Maximum
Write-Ratio "Two-point LODs: $(Split-Path $pedigree -LeafBase)" mlink $clock.Elapsed.TotalSeconds $ours $oneThread 10 $note
