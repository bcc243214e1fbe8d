BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'The core' {
    It 'keeps the providers of inheritance behind their seam' {
        $outside = Get-ChildItem -LiteralPath (Join-Path $repository 'src') -Recurse -Filter *.cs |
            Where-Object FullName -NotMatch '[\\/]Inheritance[\\/]'
        $outside | Select-String 'Inheritance\.(Exact|Sampled|Imported)\b' -CaseSensitive | Should -BeNullOrEmpty
    }

    It 'has folders that use only those above them in docs/architecture.md' {
        $core = Join-Path $repository 'src' 'LinkageSig.Core'
        $order = (Select-String '^\| `(\w+)` \|' -LiteralPath (Join-Path $repository 'docs' 'architecture.md')).Matches.ForEach({ $_.Groups[1].Value })
        ($order | Sort-Object) | Should -Be ((Get-ChildItem -LiteralPath $core -Directory).Name | Sort-Object)

        for ($layer = 0; $layer -lt $order.Count - 1; $layer++) {
            $later = $order[($layer + 1)..($order.Count - 1)] -join '|'
            Get-ChildItem -LiteralPath (Join-Path $core $order[$layer]) -Recurse -File |
                Select-String "LinkageSig\.($later)\b" -CaseSensitive | Should -BeNullOrEmpty
        }
    }
}
