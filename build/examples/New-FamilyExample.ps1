# Writes family.ped, family.vcf.gz and family.gmap: second cousins, five of whose sons have a rare recessive
# disease. The genotypes come from New-LinkageStudy. The map, the genes and their consequences are invented.
[CmdletBinding()]
param([Parameter(Mandatory)][string] $Destination, [int] $Seed = 1)
. $PSScriptRoot/Common.ps1

# Name, father, mother and sex. The last two generations are sequenced.
$people = @(
    'I-1 0 0 1', 'I-2 0 0 2'
    'II-1 0 0 2', 'II-2 I-1 I-2 1', 'II-3 I-1 I-2 2', 'II-4 0 0 1'
    'III-1 0 0 1', 'III-2 II-2 II-1 2', 'III-3 II-4 II-3 1', 'III-4 0 0 2'
    'IV-1 III-1 III-2 1', 'IV-2 III-3 III-4 2'
    1..5 | ForEach-Object { "V-$_ IV-1 IV-2 1" }
)
$firstSequenced = 10

# The lengths of the human chromosomes in Mb.
$lengths = 248, 242, 198, 190, 181, 170, 159, 145, 138, 133, 135, 133, 114, 107, 101, 90, 83, 80, 58, 64, 46, 50, 155
$names = @(1..22) + 'X'
$causal = @{ Chromosome = '7'; BasePair = 94312077 }
$consequences = 'intron', 'intron', 'synonymous', 'synonymous', 'missense', '3_prime_UTR'
$random = [Random]::new($Seed)

# As in humans, a little over a cM to a Mb, and more toward the ends.
function Get-Position([string] $Chromosome, [double] $BasePair) {
    $megabases = $lengths[([string[]] $names).IndexOf($Chromosome)]
    $share = $BasePair / 1e6 / $megabases
    [Math]::Round(1.2 * $megabases * ($share + 0.06 * [Math]::Sin(2 * [Math]::PI * $share)), 4)
}

# Two or three sites to a Mb. Two in five are rare in the population, and are more common here than there only
# because a VCF lists no site that its samples lack.
function New-Site([string] $Chromosome, [int] $Megabases) {
    $basePairs = 1..(2.5 * $Megabases) | ForEach-Object { $random.Next(3000000, $Megabases * 1000000) }
    foreach ($basePair in $basePairs | Sort-Object -Unique) {
        $isRare = $random.Next(5) -lt 2
        $frequency = $isRare ? [Math]::Pow(10, -2 - 3 * $random.NextDouble()) : 0.2 + 0.6 * $random.NextDouble()
        $frequency = [double] $frequency.ToString('G2', [cultureinfo]::InvariantCulture)
        [pscustomobject] @{
            Name = "s${Chromosome}_$basePair"; Chromosome = $Chromosome; BasePair = $basePair; Frequency = $frequency
            Drawn = $isRare ? 0.1 : $frequency; Consequence = $consequences[$random.Next($consequences.Count)]
        }
    }
}

# Each sequenced person's status, a trait that counts their disease alleles, and their genotypes.
function Get-Simulated([object[]] $Site, [string] $Stem) {
    @('A disease') + $Site.ForEach({ "M $($_.Name)" }) | Set-Content "$Stem.dat"
    $Site.ForEach({ "$($_.Chromosome) $($_.Name) $(Get-Position $_.Chromosome $_.BasePair)" }) |
        Set-Content "$Stem.map"
    $Site.ForEach({ "M $($_.Name)", "F $(1 - $_.Drawn) $($_.Drawn)" }) | Set-Content "$Stem.freq"
    $lines = for ($i = 0; $i -lt $people.Count; $i++) {
        $seen = [int] ($i -ge $firstSequenced)
        "FAM $($people[$i]) $(2 * $seen)" + " $seen/$seen" * $Site.Count
    }
    $lines | Set-Content "$Stem.ped"

    $design = @{
        AlleleFrequency = 0.0001; Penetrance = 0, 0, 1; MinimumAffected = 5
        LocusChromosome = $causal.Chromosome; LocusPosition = Get-Position @causal
        LocusVariance = 1; PolygenicVariance = 0; Disequilibrium = 0.1; ErrorRate = 0.002; MissingRate = 0.005
    }
    Import-LinkageStudy "$Stem.ped" -WarningAction Ignore | New-LinkageStudy @design -Seed $Seed |
        Export-LinkageStudy -Path "$Stem-drawn.ped" -WarningAction Ignore
    $rows = @{}
    foreach ($line in Get-Content "$Stem-drawn.ped" | Where-Object { $_ -like 'FAM*' }) {
        $cells = $line -split '\s+'
        $rows[$cells[1]] = @{ Sex = $cells[4]; Status = $cells[5]; Dose = $cells[6]; Calls = $cells[7..($cells.Count - 1)] }
    }
    $samples.ForEach({ $rows[$_] })
}

function Format-Site([object] $Site, [string[]] $Call) {
    $ref, $alt = ('AG', 'CT', 'GA', 'TC')[$Site.BasePair % 4].ToCharArray()
    $gene = 'G{0}_{1}' -f $Site.Chromosome, [Math]::Floor($Site.BasePair / 500000)
    $frequency = $Site.Frequency.ToString([cultureinfo]::InvariantCulture)
    $info = "POP_AF=$frequency;Gene=$gene;Consequence=$($Site.Consequence)"
    @("chr$($Site.Chromosome)", $Site.BasePair, '.', $ref, $alt, '.', 'PASS', $info, 'GT') + $Call -join "`t"
}

$samples = $people[$firstSequenced..($people.Count - 1)].ForEach({ $_.Split()[0] })
$sites = 0..22 | ForEach-Object { New-Site $names[$_] $lengths[$_] }
$scratch = [IO.Directory]::CreateTempSubdirectory('LinkageSig')
try { $drawn = Get-Simulated $sites (Join-Path $scratch 'family') }
finally { $scratch.Delete($true) }

$twoCopies = [double] $drawn.Where({ $_.Status -eq '2' })[0].Dose
$planted = $drawn.ForEach({ ('0/0', '0/1', '1/1')[[Math]::Round(2 * [double] $_.Dose / $twoCopies)] })
$vcf = [Collections.Generic.List[string]] @(
    '##fileformat=VCFv4.2'
    '##source=LinkageSig simulation. No site, gene or frequency is real.'
    0..22 | ForEach-Object { "##contig=<ID=chr$($names[$_]),length=$($lengths[$_])000000>" }
    '##INFO=<ID=POP_AF,Number=A,Type=Float,Description="Simulated population frequency">'
    '##INFO=<ID=Gene,Number=1,Type=String,Description="Invented gene">'
    '##INFO=<ID=Consequence,Number=A,Type=String,Description="Invented consequence">'
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">'
    @('#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT') + $samples -join "`t"
)
for ($i = 0; $i -lt $sites.Count; $i++) {
    $site = $sites[$i]
    if ($planted -and $site.Chromosome -eq $causal.Chromosome -and $site.BasePair -gt $causal.BasePair) {
        $vcf.Add((Format-Site ($causal + @{ Frequency = 0.000008; Consequence = 'stop_gained' }) $planted))
        $planted = $null
    }
    $calls = foreach ($person in $drawn) {
        $call = $person.Calls[$i].Replace('0', '.').Replace('1', '0').Replace('2', '1')
        $site.Chromosome -eq 'X' -and $person.Sex -eq '1' ? $call.Substring(0, 1) : $call
    }
    if ($site.Frequency -gt 0.1 -or $calls -match '1') { $vcf.Add((Format-Site $site $calls)) }
}

$statuses = @('0') * $firstSequenced + $drawn.Status
0..($people.Count - 1) | ForEach-Object { "FAM $($people[$_]) $($statuses[$_])" -replace ' ', "`t" } |
    Set-Content (Join-Path $Destination 'family.ped')
Write-Gzip (Join-Path $Destination 'family.vcf.gz') $vcf
$map = foreach ($i in 0..22) {
    foreach ($basePair in 0..20 | ForEach-Object { $_ * 50000 * $lengths[$i] }) {
        "$($names[$i]) $basePair $(Get-Position $names[$i] $basePair)"
    }
}
@('chr position Genetic_Map(cM)') + $map | Set-Content (Join-Path $Destination 'family.gmap')
