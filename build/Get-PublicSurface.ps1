# Lists what scripts can depend on: cmdlets, parameters, public classes, their properties, and enumerations.
[CmdletBinding()]
param()
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

function Get-TypeName([type] $Type) {
    $underlying = [Nullable]::GetUnderlyingType($Type)
    $underlying ? "$($underlying.Name)?" : $Type.Name
}

function Get-Sorted([string[]] $Line) {
    [Array]::Sort($Line, [StringComparer]::Ordinal)
    $Line
}

function Format-Parameter([Management.Automation.ParameterMetadata] $Parameter) {
    $facts = foreach ($name in Get-Sorted $Parameter.ParameterSets.Keys) {
        $set = $Parameter.ParameterSets[$name]
        if ($name -ne '__AllParameterSets') { "in $name" }
        if ($set.IsMandatory) { 'mandatory' }
        if ($set.Position -ge 0) { "position $($set.Position)" }
        if ($set.ValueFromPipeline) { 'piped' }
        if ($set.ValueFromPipelineByPropertyName) { 'piped by name' }
    }
    $values = $Parameter.Attributes.Where({ $_ -is [ValidateSet] }).ForEach({ $_.ValidValues -join '|' })
    $aliases = $Parameter.Aliases.ForEach({ "alias $_" })
    "  -$($Parameter.Name) " + (@(Get-TypeName $Parameter.ParameterType; $values; $facts; $aliases) -join ', ')
}

$cmdlets = (Import-Module (Join-Path $PSScriptRoot '..' 'LinkageSig.psd1') -PassThru).ExportedCmdlets
foreach ($name in Get-Sorted $cmdlets.Keys) {
    "cmdlet $name -> $($cmdlets[$name].OutputType.Name -join ', ')"
    $own = $cmdlets[$name].Parameters.Values.Where({ $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters })
    Get-Sorted $own.ForEach({ Format-Parameter $_ })
}

$assembly = $cmdlets['Invoke-LinkageScan'].ImplementingType.Assembly
$core = [Runtime.Loader.AssemblyLoadContext]::GetLoadContext($assembly).LoadFromAssemblyName('LinkageSig.Core')
$types = @{}
foreach ($type in $assembly.GetExportedTypes() + $core.GetExportedTypes()) { $types[$type.FullName] = $type }
foreach ($name in Get-Sorted $types.Keys) {
    $type = $types[$name]
    if ($type.IsEnum) { "enum ${name}: $($type.GetEnumNames() -join ', ')"; continue }
    "class $name"
    if ($type.IsSubclassOf([Management.Automation.Cmdlet])) { continue }

    # In their declared order, which is the order of the columns in a CSV file.
    foreach ($property in $type.GetProperties()) {
        if ($property.DeclaringType.FullName -like 'LinkageSig.*') {
            "  $($property.Name) $(Get-TypeName $property.PropertyType)"
        }
    }
    foreach ($method in $type.GetMethods('Public, Instance, Static, DeclaredOnly')) {
        if ($method.IsSpecialName) { continue }
        $parameters = $method.GetParameters().ForEach({ Get-TypeName $_.ParameterType })
        "  $($method.Name)($($parameters -join ', '))"
    }
}
