# Writes en-US/, which Get-Help reads. The words come from docs/cmdlets, and the syntax from the built cmdlets.
[CmdletBinding()]
param()
$ErrorActionPreference = 'Stop'
. $PSScriptRoot/Tools.ps1
. $PSScriptRoot/Markdown.ps1

$pages = Join-Path $repository 'docs' 'cmdlets'
$common = [Management.Automation.Cmdlet]::CommonParameters
$whereExamplesAre = @{
    Text = 'Outside a clone, first fetch the example study: ' +
        'Copy-Item (Join-Path (Get-Module LinkageSig).ModuleBase examples) . -Recurse'
}
$namespaces = @{
    command = 'http://schemas.microsoft.com/maml/dev/command/2004/10'
    dev     = 'http://schemas.microsoft.com/maml/dev/2004/10'
    maml    = 'http://schemas.microsoft.com/maml/2004/10'
}

# The content is text, or a script block that writes the children.
function Write-Element([string] $Name, [object] $Content, [Collections.IDictionary] $Attribute = @{}) {
    $prefix, $local = $Name.Split(':')
    $writer.WriteStartElement($prefix, $local, $namespaces[$prefix])
    foreach ($key in $Attribute.Keys) { $writer.WriteAttributeString($key, $Attribute[$key]) }
    if ($Content -is [scriptblock]) { & $Content } else { $writer.WriteString($Content) }
    $writer.WriteEndElement()
}

function Write-Paragraph([string] $Element, [object[]] $Blocks) {
    Write-Element $Element { foreach ($block in $Blocks) { Write-Element maml:para $block.Text } }
}

function Write-Type([string] $TypeName) {
    Write-Element dev:type { Write-Element maml:name $TypeName }
}

function Write-Parameter {
    param([Management.Automation.CommandParameterInfo] $Parameter, [bool] $Required, [object[]] $Blocks)

    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $item = $type.GetElementType() ?? $type
    $validSets = $Parameter.Attributes.Where({ $_ -is [ValidateSet] })
    $values = @($item.IsEnum ? $item.GetEnumNames() : $validSets.ForEach({ $_.ValidValues }))
    $binding = @(
        if ($Parameter.ValueFromPipeline) { 'ByValue' }
        if ($Parameter.ValueFromPipelineByPropertyName) { 'ByPropertyName' }
    )
    $attributes = [ordered]@{
        required      = "$Required".ToLowerInvariant()
        globbing      = "$([bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcards] }))".ToLowerInvariant()
        pipelineInput = $binding ? "True ($($binding -join ', '))" : 'False'
        position      = $Parameter.Position -ge 0 ? $Parameter.Position : 'named'
        aliases       = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    }
    Write-Element command:parameter -Attribute $attributes {
        Write-Element maml:name $Parameter.Name
        Write-Paragraph maml:description $Blocks
        if ($values) {
            Write-Element command:parameterValueGroup {
                foreach ($value in $values) { Write-Element command:parameterValue $value }
            }
        }
        if ($type -ne [switch]) { Write-Element command:parameterValue $type.Name @{ required = 'true' } }
        Write-Type $type.Name
    }
}

# A parameter that completion hides is left out of the syntax too. It keeps its entry under -Parameter and -Full.
function Test-Shown([Management.Automation.CommandParameterInfo] $Parameter) {
    $Parameter.Name -notin $common -and -not $Parameter.Attributes.Where({ $_ -is [Parameter] -and $_.DontShow })
}

# The blocks under each "### -Name" or "### -First, -Second".
function Get-ParameterEntry([object[]] $Page) {
    $entries = @{}
    foreach ($block in $Page) {
        if ($block.Entry -notlike '-*') { continue }
        foreach ($match in [regex]::Matches($block.Entry, '-(\w+)')) { $entries[$match.Groups[1].Value] += @($block) }
    }
    $entries
}

function Write-Example([object[]] $Page) {
    $examples = $Page.Where({ $_.Section -eq 'Examples' -and $_.Entry })
    $number = 0
    foreach ($title in $examples.ForEach('Entry') | Select-Object -Unique) {
        $number++
        $code, $remarks = $examples.Where({ $_.Entry -eq $title }).Where({ $_.IsCode }, 'Split')
        Write-Element command:example {
            Write-Element maml:title "-------- Example ${number}: $title --------"
            Write-Element dev:code ($code.ForEach('Text') -join "`n`n")
            if ($number -eq 1 -and $examples.Text -match 'examples/') { $remarks = @($remarks) + $whereExamplesAre }
            Write-Paragraph dev:remarks $remarks
        }
    }
}

function Write-Command([Management.Automation.CmdletInfo] $Command, [object[]] $Page) {
    # A parameter is sought on the page, then on the shared pages that it links to, then on any shared page.
    $linked = @($Page.ForEach({ $_.Links })) + 'shared/common.md' + @($shared.Keys) |
        Where-Object { $shared.Contains($_) }
    $sources = @(Get-ParameterEntry $Page) + @($linked | ForEach-Object { $shared[$_] })
    $synopsis, $rest = $Page.Where({ -not $_.Section }).Where({ $true }, 'Split', 1)

    Write-Element command:details {
        Write-Element command:name $Command.Name
        Write-Element command:verb $Command.Verb
        Write-Element command:noun $Command.Noun
        Write-Paragraph maml:description $synopsis
    }
    Write-Paragraph maml:description ($rest + $Page.Where({
        $_.Section -notin '', 'Parameters', 'Outputs', 'Examples'
    }))
    Write-Element command:syntax {
        foreach ($set in $Command.ParameterSets) {
            Write-Element command:syntaxItem {
                Write-Element maml:name $Command.Name
                foreach ($one in $set.Parameters.Where({ Test-Shown $_ })) { Write-Parameter $one $one.IsMandatory @() }
            }
        }
    }
    Write-Element command:parameters {
        foreach ($group in $Command.ParameterSets.Parameters | Where-Object Name -notin $common | Group-Object Name) {
            $entry = $sources.Where({ $_.ContainsKey($group.Name) }, 'First')
            $isRequired = $group.Group.IsMandatory -notcontains $false
            Write-Parameter $group.Group[0] $isRequired @($entry ? $entry[0][$group.Name] : @())
        }
    }
    Write-Element command:inputTypes {
        $fromPipeline = $Command.ParameterSets.Parameters | Where-Object ValueFromPipeline
        foreach ($piped in $fromPipeline | Sort-Object Name -Unique) {
            Write-Element command:inputType {
                Write-Type $piped.ParameterType.FullName
                Write-Paragraph maml:description @{ Text = "Piped input binds to -$($piped.Name)." }
            }
        }
    }
    Write-Element command:returnValues {
        Write-Element command:returnValue {
            Write-Type ($Command.OutputType.ForEach('Name') -join ', ')
            Write-Paragraph maml:description $Page.Where({ $_.Section -eq 'Outputs' })
        }
    }
    Write-Element command:examples { Write-Example $Page }
    Write-Element command:relatedLinks {
        Write-Element maml:navigationLink { Write-Element maml:linkText 'about_LinkageSig' }
    }
}

# The plain text of an about topic, wrapped to 80 columns.
function ConvertTo-AboutText([object[]] $Page) {
    'TOPIC', '    about_LinkageSig', ''
    $section = $null
    foreach ($block in $Page) {
        if ($block.Section -ne $section) {
            $section = $block.Section
            $section ? $section.ToUpperInvariant() : 'SHORT DESCRIPTION'
        }
        foreach ($line in $block.Text -split '\n') {
            if ($block.IsCode) { "        $line"; continue }
            $hang = $line.StartsWith('- ') ? '  ' : ''
            '    ' + ([regex]::Matches($line, '\S.{0,72}(?=\s|$)|\S+').Value -join "`n    $hang")
        }
        ''
    }
}

$shared = [ordered]@{}
foreach ($file in Get-ChildItem -LiteralPath (Join-Path $pages 'shared') -Filter *.md) {
    $shared["shared/$($file.Name)"] = Get-ParameterEntry (Read-MarkdownPage $file.FullName)
}

$folder = [IO.Directory]::CreateDirectory((Join-Path $repository 'en-US')).FullName
$module = Import-Module (Join-Path $repository 'LinkageSig.psd1') -PassThru
$helpFile = Join-Path $folder 'LinkageSig.PowerShell.dll-Help.xml'
$writer = [Xml.XmlWriter]::Create($helpFile, [Xml.XmlWriterSettings]@{ Indent = $true })
$writer.WriteStartElement('helpItems', 'http://msh')
$writer.WriteAttributeString('schema', 'maml')
foreach ($prefix in $namespaces.Keys |
    Sort-Object) { $writer.WriteAttributeString('xmlns', $prefix, $null, $namespaces[$prefix]) }
foreach ($cmdlet in $module.ExportedCmdlets.Values) {
    $path = Join-Path $pages "$($cmdlet.Name).md"
    if (Test-Path -LiteralPath $path) {
        Write-Element command:command { Write-Command $cmdlet (Read-MarkdownPage $path) }
    }
    else {
        Write-Warning "$($cmdlet.Name) has no page in docs/cmdlets."
    }
}
$writer.Dispose()

ConvertTo-AboutText (Read-MarkdownPage (Join-Path $pages 'about_LinkageSig.md')) |
    Set-Content -LiteralPath (Join-Path $folder 'about_LinkageSig.help.txt')
