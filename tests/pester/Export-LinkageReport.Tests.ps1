BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Scores.ps1
    . $PSScriptRoot/AwkwardStudy.ps1
    $fixed = @{ Method = 'Multiplier'; Seed = 7; Replicates = 2000; WarningAction = 'SilentlyContinue' }

    function Get-Report([object[]] $Rows, [hashtable] $Options = $fixed) {
        $Rows | Export-LinkageReport TestDrive:/report.html @Options -PassThru | Get-Content -Raw
    }

    function Get-Section([string] $Html, [string] $Id) {
        [Net.WebUtility]::HtmlDecode(([regex]::Match($Html, "(?s)<section id=`"$Id`".*?</section>").Value -replace
            '<[^>]*>', ' '))
    }

    function Get-Download([string] $Html, [string] $Name) {
        $data = [regex]::Match($Html, "download=`"$Name`" href=`"[^,]*,([^`"]*)").Groups[1].Value
        [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String($data)).TrimStart([char] 0xFEFF) | ConvertFrom-Csv
    }

    $study = New-LinkedStudy
    $scan = $study | Invoke-LinkageScan -Trait height -Step 5
    $peak = $scan | Get-LinkagePeak @fixed | Select-Object -First 1
    $report = Get-Report $scan
    $awkward = Get-Report (Import-AwkwardStudy $TestDrive | Invoke-LinkageScan -Step 10 3> $null)
}

Describe 'Export-LinkageReport' {
    It 'leads with the answer, and says how much was searched' {
        [regex]::Matches($report, '<(?:section|figure) id="([a-z]+)"').ForEach({ $_.Groups[1].Value }) |
            Should -Be 'answer', 'scan', 'peaks', 'families', 'haplotypes', 'thresholds', 'null', 'problems', 'methods'
        Get-Section $report answer |
            Should -BeLike ("*significant linkage to chromosome 1 at $($peak.Position) cM" +
                "*2 chromosomes (100 cM)*higher threshold*")
    }

    It 'says so when nothing is linked' {
        Get-Section (Get-Report (New-IndependentScore 3) @{ Alternative = 'Less' }) answer |
            Should -BeLike '*no significant or suggestive linkage*'
    }

    It 'has the peak of Get-LinkagePeak' {
        $row = @(Get-Download $report peaks.csv)[0]
        [Math]::Abs($row.GenomewidePValue / $peak.GenomewidePValue - 1) | Should -BeLessThan 1e-5
    }

    It 'ranks the families by their scores' {
        (Get-Download $report families.csv)[0..2].Family |
            Should -Be ($peak | Get-FamilyScore | Sort-Object Score -Descending -Top 3).Family
    }

    It 'shares out the LOD of a peak with several components' {
        $joint = Get-Report ($study | Invoke-LinkageScan -Trait height, lipid -Joint -Statistic HasemanElston -Step 10)
        $best = @(Get-Download $joint peaks.csv)[0]
        $parts = Get-Download $joint families.csv | Select-Object -First $study.FamilyCount
        [Math]::Abs(($parts.PartOfLod | Measure-Object -Sum).Sum - $best.Lod) | Should -BeLessThan 1e-3
    }

    It 'sets the rule of thumb beside the threshold' {
        Get-Section $report thresholds |
            Should -BeLike '*stricter than it need be*This study: significant*Rule of thumb: significant*3.60*'
    }

    It 'lists data problems and warnings' {
        Get-Section $awkward problems | Should -BeLike '*Mendelian error*too few families*'
    }

    It 'does not count as warnings the errors that a dense panel allows for' {
        $array = @{ AlleleCount = 2; MarkerSpacing = 0.1; ChromosomeLength = 30; Seed = 1 }
        $null = New-LinkageStudy Sibs3 60 @array -Penetrance 1, 1, 1 -ChildrenOnly |
            Export-LinkageStudy "$TestDrive/array.ped" -WarningAction Ignore
        $random = [Random]::new(1)
        (Get-Content "$TestDrive/array.ped") -replace '\b1/1\b', { $random.Next(100) ? '1/1' : '2/2' } |
            Set-Content "$TestDrive/array.ped"
        $errors = @(Test-LinkageStudy "$TestDrive/array.ped" | Where-Object Kind -eq MendelianError)
        $page = Get-Report (Import-LinkageStudy "$TestDrive/array.ped" | Invoke-LinkageScan -Step 10)

        $errors.Count | Should -BeGreaterThan 20
        Get-Section $page problems | Should -BeLike "*No problem was found*$($errors.Count) Mendelian inconsistencies*"
        Get-Section $page answer | Should -Not -BeLike '*warning*'
    }

    It 'counts each person of a split study once, and says what the split lost' {
        $whole = Import-LinkageStudy (Join-Path $cases 'loops.ped')
        $pieces = $whole | Split-LinkageStudy -Nuclear 3> $null
        $pieces.PersonCount | Should -BeGreaterThan $whole.PersonCount
        Get-Section (Get-Report ($pieces | Invoke-LinkageScan -Step 20 3> $null)) methods |
            Should -BeLike ("*comprised $($whole.PersonCount) people in $($pieces.FamilyCount) families, " +
                "cut from $($whole.FamilyCount) pedigrees*")

        $fewer = $whole | Split-LinkageStudy -MaxBits 3 -WarningVariable lost 3> $null
        (Get-Section (Get-Report ($fewer | Invoke-LinkageScan -Step 20 3> $null)) problems).Contains("$($lost[0])") |
            Should -BeTrue
    }

    It 'gives the methods, seed, version and checksums, but no folder' {
        $checksum = (Get-FileHash (Join-Path $TestDrive 'small.ped')).Hash
        Get-Section $awkward methods |
            Should -BeLike ("*Kong and Cox 1997*seed 7*LinkageSig $((Get-Module LinkageSig).Version)" +
                "*small.ped*$checksum*Lin DY, Zou F*")
        $awkward.Contains("$TestDrive") | Should -BeFalse
    }

    It 'keeps names as text in the page and in its CSV files' {
        $awkward | Should -Not -Match '<script|<img'
        (Get-Download $awkward families.csv).Family | Should -BeLike "'=1+<img*"
    }

    It 'is the same file for the same seed' {
        (Get-Report $scan) -ceq $report | Should -BeTrue
    }

    It 'keeps an existing file with -NoClobber' {
        Set-Content TestDrive:/kept.html 'mine'
        { $scan | Export-LinkageReport TestDrive:/kept.html -NoClobber } | Should -Throw -ErrorId 'FileExists,*'
    }
}
