BeforeDiscovery {
    $root = Split-Path (Split-Path $PSScriptRoot)
    $pages = @(Get-ChildItem -LiteralPath $root -Filter *.md) +
        @(Get-ChildItem -LiteralPath "$root/docs", "$root/examples" -Filter *.md -Recurse) |
        ForEach-Object { @{ Page = [IO.Path]::GetRelativePath($root, $_.FullName); Path = $_.FullName } }
    $pagesWithExamples = $pages.Where({ Select-String '```powershell' -LiteralPath $_.Path -Quiet })
}
BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Hosting.ps1
    . $repository/build/Markdown.ps1

    # A folder in which examples/ and Import-Module ./LinkageSig.psd1 work as they do in a clone.
    function New-Scratch {
        $folder = (New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory).FullName
        Copy-Item -LiteralPath (Join-Path $repository 'examples') -Destination $folder -Recurse
        $rootModule = (Join-Path $repository 'LinkageSig.psm1').Replace("'", "''")
        Set-Content -LiteralPath "$folder/LinkageSig.psd1" "@{ ModuleVersion = '0.0'; RootModule = '$rootModule' }"
        $folder
    }
}

Describe 'The docs' {
    It 'have examples that run, and fit 80 columns, in <Page>' -ForEach $pagesWithExamples {
        $shell = New-ModuleShell (New-Scratch)
        try {
            foreach ($block in Get-MarkdownExample $Path) {
                $where = "${Page}:$($block.Line)"
                $shell.Commands.Clear()
                $output = try {
                    $shell.AddScript($block.Code).Invoke()
                }
                catch {
                    throw "$where failed: $($_.Exception.InnerException.Message)"
                }
                "$($shell.Streams.Error)" | Should -BeNullOrEmpty -Because "$where must write no error"

                $ours = $output | Where-Object { $null -ne $_ -and $_.PSTypeNames[0] -like 'LinkageSig.*' }
                foreach ($rows in $ours | Group-Object { $_.PSTypeNames[0] }) {
                    $shell.Commands.Clear()
                    $null = $shell.AddCommand('Out-String').AddParameters(@{ Stream = $true; Width = 500 })
                    $table = $shell.Invoke(@($rows.Group | Select-Object -First 50))
                    $table -match '^.{81}' | Should -BeNullOrEmpty -Because "$where must fit 80 columns"
                }
            }
        }
        finally {
            $shell.Dispose()
        }
    }

    It 'link only to files that exist' -ForEach @{ Pages = $pages } {
        $broken = foreach ($page in $Pages) {
            $text = [IO.File]::ReadAllText($page.Path)
            foreach ($link in [regex]::Matches($text, '\]\((?!\w+:)([^)#\s]+\.\w+|[^)#\s]+/)[)#]')) {
                if (-not (Test-Path -LiteralPath (Join-Path (Split-Path $page.Path) $link.Groups[1].Value))) {
                    "$($page.Page): $($link.Groups[1].Value)"
                }
            }
        }
        $broken | Should -BeNullOrEmpty
    }
}
