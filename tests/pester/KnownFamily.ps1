# A couple and six children whose descent is known, for the tests of haplotypes and variants.
Set-StrictMode -Version Latest

# Markers m0 to m20 are 2 cM and 2 Mb apart, from 4. The father's strands carry alleles 1 and 2 throughout, and the
# mother's 3 and 4. So the affected share strand 1 between a crossover in c1, after m4, and one in c2, after m14.
function Import-KnownFamily([string] $Folder, [string] $Chromosome = '5', [hashtable] $Change = @{}) {
    $people = [ordered] @{
        dad = '0 0 1 2', ('1' * 21), ('2' * 21)
        mum = '0 0 2 1', ('3' * 21), ('4' * 21)
        c1  = 'dad mum 1 2', ('2' * 5 + '1' * 16), ('3' * 21)
        c2  = 'dad mum 2 2', ('1' * 15 + '2' * 6), ('4' * 21)
        c3  = 'dad mum 1 2', ('1' * 21), ('3' * 21)
        c4  = 'dad mum 2 2', ('1' * 21), ('4' * 21)
        c5  = 'dad mum 1 1', ('2' * 21), ('3' * 21)
        c6  = 'dad mum 2 1', ('2' * 21), ('4' * 21)
    }
    $Change.Keys.ForEach({ $people[$_] = $Change[$_] })
    $lines = foreach ($id in $people.Keys.Where({ $people[$_] })) {
        $columns, $paternal, $maternal = $people[$id]
        "K $id $columns $((0..20).ForEach({ "$($paternal[$_])/$($maternal[$_])" }))"
    }
    $stem = Join-Path $Folder (New-Guid)
    $lines | Set-Content "$stem.ped"
    @('A disease') + (0..20).ForEach({ "M m$_" }) | Set-Content "$stem.dat"
    (0..20).ForEach({ "M m$_", 'F 0.25 0.25 0.25 0.25' }) | Set-Content "$stem.freq"
    (0..20).ForEach({ "$Chromosome m$_ $(4 + 2 * $_) $(4 + 2 * $_)000000" }) | Set-Content "$stem.map"
    Import-LinkageStudy "$stem.ped" -WarningAction Ignore
}

function Get-BestPeak([object] $Study, [hashtable] $Model = @{ DiseaseModel = 'Dominant' }) {
    $Study | Invoke-LinkageScan @Model | Get-LinkagePeak -Method GeneDrop -Replicates 19 -Seed 1 -WarningAction Ignore |
        Select-Object -First 1
}

# A site is its base pair, id, INFO and each person's copies of ALT, in the order above.
function New-KnownVcf([string] $Path, [string[]] $Site, [string] $Contig = 'chr5') {
    $calls = @{ '0' = '0/0'; '1' = '0/1'; '2' = '1/1'; '.' = './.'; 'b' = '0/2'; 'h' = '1'; 'r' = '0' }
    $lines = foreach ($one in $Site) {
        $basePair, $id, $info, $copies = -split $one
        $alt = $copies.Contains('b') ? 'G,T' : 'G'
        "$Contig $basePair $id A $alt . PASS $info GT $($copies.ToCharArray().ForEach({ $calls["$_"] }))"
    }
    @(
        '##fileformat=VCFv4.2'
        '##INFO=<ID=POP,Number=A,Type=Float,Description="Frequency">'
        '##INFO=<ID=CSQ,Number=.,Type=String,Description="From VEP. Format: Allele|SYMBOL">'
    ) + (@('#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT dad mum c1 c2 c3 c4 c5 c6') + $lines -replace ' ', "`t") |
        Set-Content -LiteralPath $Path
    $Path
}
