# Opens reports in headless Chromium. Set CHROMIUM to its path if it is not on the search path.
BeforeAll {
    . $PSScriptRoot/../pester/Common.ps1
    . $PSScriptRoot/../pester/AwkwardStudy.ps1
    $chromium = $env:CHROMIUM ??
        (Get-Command chromium, chromium-browser, google-chrome -CommandType Application -ErrorAction Ignore |
            Select-Object -First 1)
    if (-not $chromium) { throw 'Chromium was not found. Install it, or set CHROMIUM to its path.' }

    function Invoke-Chromium([string] $Page, [string[]] $ArgumentList) {
        $switches = @(
            '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
                '--disable-component-update', '--disable-sync'
            "--user-data-dir=$(Join-Path $TestDrive (New-Guid))"
            if ($IsLinux -and (id -u) -eq '0') { '--no-sandbox' } # As root, Chromium will not start with its sandbox.
        )
        & $chromium @switches @ArgumentList ([uri]::new($Page, 'Absolute').AbsoluteUri) 2> $null
        if ($LASTEXITCODE) { throw "Chromium ended with code $LASTEXITCODE." }
    }

    # The copy has no content policy, so the probe can run, and so would any script that a name let in.
    function Measure-Page([string] $Page, [int] $Width) {
        $copy = "$Page.probe.html"
        $html = (Get-Content -LiteralPath $Page -Raw) -replace '<meta http-equiv="Content-Security-Policy"[^>]*>'
        $html.Replace('</head>', "<script id=probe>$(Get-Content $PSScriptRoot/probe.js -Raw)</script></head>") |
            Set-Content -LiteralPath $copy
        $dom = Invoke-Chromium $copy '--dump-dom', "--window-size=$Width,800" | Out-String
        [uri]::UnescapeDataString([regex]::Match($dom, 'data-probe="([^"]+)"').Groups[1].Value) | ConvertFrom-Json
    }

    $fixed = @{ Method = 'Multiplier'; Seed = 1; Replicates = 2000; WarningAction = 'SilentlyContinue' }
}

Describe 'The report of <Name>' -ForEach @(
    @{
        Name = 'example'
        Text = 'Chromosome 2 (cM)'
        Scan = { Import-LinkageStudy (Join-Path $repository 'examples' 'example.ped') | Invoke-LinkageScan }
    }
    @{
        Name = 'awkward'
        Text = '</title></svg><script>window.ran=1</script> NplAll'
        Scan = { Import-AwkwardStudy $TestDrive | Invoke-LinkageScan -Statistic NplAll, NplPairs 3> $null }
    }
    @{
        Name = 'genome'; Text = '22'; Scan = {
            $design = @{
                Shape = 'Sibs3'
                FamilyCount = 200
                HumanGenome = $true
                Trait = 'height', 'lipid', 'glucose'
                Seed = 1
            }
            New-LinkageStudy @design -LocusVariance 0.5, 0.4, 0 -PolygenicVariance 0.2 -LocusChromosome 8 |
                Invoke-LinkageScan -Trait $design.Trait -Step 2
        }
    }
) {
    BeforeAll {
        $file = Join-Path $TestDrive "$Name.html"
        & $Scan | Export-LinkageReport $file @fixed
        $page = Measure-Page $file 1200
    }

    It 'shows the answer on the first screen' {
        $page.Heading | Should -BeLike 'Linkage scan of *'
        $page.AnswerBottom | Should -BeLessThan 600
    }

    It 'draws its plots, with no text cut off or overlapping' {
        $page.PlotTexts | Should -Contain $Text
        @($page.PlotHeights -gt 200).Count | Should -BeGreaterOrEqual 2
        $page.CutTexts + $page.Collisions | Should -BeNullOrEmpty
    }

    It 'fetches nothing and runs nothing' {
        $page.Fetched + $page.Active | Should -BeNullOrEmpty
        $page.Ran | Should -BeFalse
    }

    It 'has links that lead somewhere' {
        $page.BrokenLinks + $page.RepeatedIds | Should -BeNullOrEmpty
    }

    It 'fits a narrow screen' {
        (Measure-Page $file 500).Overflow | Should -Be 0
    }

    It 'prints' {
        $null = Invoke-Chromium $file "--print-to-pdf=$file.pdf"
        (Get-Item "$file.pdf").Length | Should -BeGreaterThan 20KB
    }
}
