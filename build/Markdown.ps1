# Reads the Markdown pages, for the help and for the test that runs their examples. Markdig comes with PowerShell.
Set-StrictMode -Version Latest
Add-Type -LiteralPath (Join-Path $PSHOME 'Markdig.Signed.dll')

function Read-Markdown([string] $Path) {
    $pipeline = [Markdig.MarkdownExtensions]::UsePipeTables([Markdig.MarkdownPipelineBuilder]::new(), $null).Build()
    , [Markdig.Markdown]::Parse([IO.File]::ReadAllText($Path), $pipeline, $null)
}

# The nodes of one type below a node, at any depth.
function Find-MarkdownNode([Markdig.Syntax.MarkdownObject] $Node, [type] $Type) {
    if ($Node -is [Markdig.Syntax.CodeBlock]) { return }
    if ($Node -is [Markdig.Syntax.LeafBlock]) { $Node = $Node.Inline }
    foreach ($descendant in [Markdig.Syntax.MarkdownObjectExtensions]::Descendants($Node)) {
        if ($descendant -is $Type) { , $descendant }
    }
}

# A page's blocks in order, each with the ## section and the ### entry that it lies under.
function Read-MarkdownPage([string] $Path) {
    $section = $entry = ''
    $document = Read-Markdown $Path
    foreach ($block in $document) {
        if ($block -is [Markdig.Syntax.HeadingBlock] -and $block.Level -le 3) {
            $title = ConvertTo-PlainText $block
            if ($block.Level -eq 2) { $section = $title }
            $entry = $block.Level -eq 3 ? $title : ''
            continue
        }

        $links = @(Find-MarkdownNode $block ([Markdig.Syntax.Inlines.LinkInline]))
        [pscustomobject]@{
            Section = $section
            Entry   = $entry
            IsCode  = $block -is [Markdig.Syntax.CodeBlock]
            Text    = (Format-MarkdownBlock $block) -join "`n"
            Links   = @(foreach ($link in $links) { $link.Url.Split('#')[0] })
        }
    }
}

# Every powershell block of a page, those inside lists too.
function Get-MarkdownExample([string] $Path) {
    foreach ($block in Find-MarkdownNode (Read-Markdown $Path) ([Markdig.Syntax.FencedCodeBlock])) {
        if ($block.Info -eq 'powershell') {
            [pscustomobject]@{ Line = $block.Line + 1; Code = $block.Lines.ToString() }
        }
    }
}

# A block's lines, as a console shows them.
function Format-MarkdownBlock([Markdig.Syntax.Block] $Block) {
    if ($Block -is [Markdig.Syntax.CodeBlock]) { return $Block.Lines.ToString() }
    if ($Block -is [Markdig.Extensions.Tables.Table]) { return Format-MarkdownTable $Block }
    if ($Block -isnot [Markdig.Syntax.ListBlock]) { return ConvertTo-PlainText $Block }

    foreach ($item in $Block) {
        $marker = $Block.IsOrdered ? "$($item.Order)." : '-'
        "$marker $(ConvertTo-PlainText $item)"
    }
}

# A table is too wide for a console, so each row becomes an item of a list.
function Format-MarkdownTable([Markdig.Extensions.Tables.Table] $Table) {
    $rows = foreach ($row in $Table) {
        , @(foreach ($cell in $row) { (ConvertTo-PlainText $cell).Replace('\|', '|') })
    }
    $header = $rows[0]
    foreach ($row in $rows | Select-Object -Skip 1) {
        $cells = for ($i = 1; $i -lt $row.Count; $i++) {
            if ($row[$i]) { $row.Count -gt 2 ? "$($header[$i]): $($row[$i])" : $row[$i] }
        }
        "- $($row[0]): $($cells -join '; ')"
    }
}

# One line, without links, emphasis or backticks.
function ConvertTo-PlainText([Markdig.Syntax.Block] $Block) {
    $text = [IO.StringWriter]::new()
    $renderer = [Markdig.Renderers.HtmlRenderer]::new($text)
    $renderer.EnableHtmlForBlock = $renderer.EnableHtmlForInline = $renderer.EnableHtmlEscape = $false
    $null = $renderer.Render($Block)
    ($text.ToString() -replace '\s+', ' ').Trim()
}
