BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'The core' {
    It 'keeps the providers of inheritance behind their seam' {
        $outside = Get-ChildItem -LiteralPath (Join-Path $repository 'src') -Recurse -Filter *.cs |
            Where-Object FullName -NotMatch '[\\/]Inheritance[\\/]'
        $outside | Select-String 'Inheritance\.(Exact|Sampled|Imported)\b' -CaseSensitive | Should -BeNullOrEmpty
    }

    It 'has the tests of each class in the folder that mirrors its own' {
        $core = Join-Path $repository 'src' 'LinkageSig.Core'
        $tests = Join-Path $repository 'tests' 'LinkageSig.Tests'
        $sources = Get-ChildItem -LiteralPath $core -Recurse -Filter *.cs | Group-Object BaseName -AsHashTable
        $misplaced = Get-ChildItem -LiteralPath $tests -Recurse -Filter *Tests.cs | Where-Object {
            $tested = $sources[$_.BaseName -replace 'Tests$']
            $tested -and $_.DirectoryName.Replace($tests, $core) -notin $tested.DirectoryName
        }
        $misplaced | Should -BeNullOrEmpty
    }

    It 'has folders that use only those above them in docs/architecture.md' {
        $core = Join-Path $repository 'src' 'LinkageSig.Core'
        $rows = (Get-Content -LiteralPath (Join-Path $repository 'docs' 'architecture.md') -Raw) -split '\r?\n\r?\n' -like
            '| Folder |*' | Select-String '(?m)^\| `(\w+)` \|' -AllMatches
        $order = $rows.Matches.ForEach({ $_.Groups[1].Value })
        ($order | Sort-Object) | Should -Be ((Get-ChildItem -LiteralPath $core -Directory).Name | Sort-Object)

        for ($layer = 0; $layer -lt $order.Count - 1; $layer++) {
            $later = $order[($layer + 1)..($order.Count - 1)] -join '|'
            Get-ChildItem -LiteralPath (Join-Path $core $order[$layer]) -Recurse -File |
                Select-String "LinkageSig\.($later)\b" -CaseSensitive | Should -BeNullOrEmpty
        }
    }
}

Describe 'Every PowerShell script' {
    BeforeAll {
        function Find-Node([Management.Automation.Language.Ast] $Script, [string] $Kind) {
            $type = [type] "Management.Automation.Language.${Kind}Ast"
            $Script.FindAll({ $args[0] -is $type }, $true)
        }

        function Get-Place([Management.Automation.Language.IScriptExtent] $Extent) {
            "$([IO.Path]::GetRelativePath($repository, $Extent.File)):$($Extent.StartLineNumber)"
        }

        # A script is strict if it says so, or dot-sources one that is.
        function Test-Strict([string] $Path) {
            foreach ($command in Find-Node $scripts[$Path] Command) {
                if ($command.Extent.Text -eq 'Set-StrictMode -Version Latest') { return $true }
                if ($command.InvocationOperator -ne 'Dot') { continue }
                $source = $command.CommandElements[0].Extent.Text.Trim('"')
                $source = $source.Replace('$PSScriptRoot', (Split-Path $Path)).Replace('$repository', $repository)
                $source = [IO.Path]::GetFullPath($source)
                if ($scripts.ContainsKey($source) -and (Test-Strict $source)) { return $true }
            }
            $false
        }

        $folders = 'build', 'examples', 'tests' | ForEach-Object { Join-Path $repository $_ }
        $files = @(Get-ChildItem -LiteralPath $repository) + @(Get-ChildItem -LiteralPath $folders -Recurse)
        $scripts = @{}
        $syntaxErrors = foreach ($file in $files | Where-Object Extension -in '.ps1', '.psm1') {
            $found = $null
            $scripts[$file.FullName] =
                [Management.Automation.Language.Parser]::ParseFile($file.FullName, [ref] $null, [ref] $found)
            $found
        }
    }

    It 'parses' {
        $scripts.Count | Should -BeGreaterThan 50
        @($syntaxErrors).ForEach({ "$(Get-Place $_.Extent) $($_.Message)" }) | Should -BeNullOrEmpty
    }

    It 'gives each parameter a type' {
        $untyped = foreach ($parameter in $scripts.Values.ForEach({ Find-Node $_ Parameter })) {
            $types = $parameter.Attributes.Where({ $_ -is [Management.Automation.Language.TypeConstraintAst] })
            if (-not $types) { "$(Get-Place $parameter.Extent) $($parameter.Name)" }
        }
        $untyped | Should -BeNullOrEmpty
    }

    It 'runs in strict mode' {
        $scripts.Keys.Where({ -not (Test-Strict $_) }) | Should -BeNullOrEmpty
    }
}
