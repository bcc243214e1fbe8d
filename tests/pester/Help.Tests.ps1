BeforeDiscovery {
    $cmdlets = (Import-PowerShellDataFile "$PSScriptRoot/../../LinkageSig.psd1").CmdletsToExport
}
BeforeAll { . $PSScriptRoot/Common.ps1 }

Describe 'Get-Help' {
    It 'shows a synopsis, every parameter, the outputs and examples for <_>' -ForEach $cmdlets {
        $name = $_
        $command = Get-Command $name
        $help = Get-Help $name -Full
        $help.PSTypeNames | Should -Contain 'MamlCommandHelpInfo'
        $help.Synopsis | Should -BeLike '?*.'

        $described = @($help.parameters.parameter).Where({
            $_.PSObject.Properties['description'] -and $_.description
        }).ForEach('name')
        $command.Parameters.Keys.Where({
            $_ -notin $described -and $_ -notin [Management.Automation.Cmdlet]::CommonParameters
        }) |
            Should -BeNullOrEmpty -Because 'each parameter needs a "### -Name" entry'

        $outputs = $help.returnValues.returnValue.description.Text -join ' '
        $command.OutputType | Should -Not -BeNullOrEmpty
        foreach ($type in $command.OutputType) { $outputs | Should -Match $type.Type.Name }
        $help.examples.example.code -join ' ' | Should -Match $name
    }

    It 'has about_LinkageSig, which names every cmdlet' {
        $about = Get-Help about_LinkageSig | Out-String -Width 200
        (Get-Command -Module LinkageSig).Name.Where({ -not $about.Contains("- ${_}:") }) | Should -BeNullOrEmpty
    }

    It 'describes no parameter that <_> lacks' -ForEach $cmdlets {
        $parameters = (Get-Command $_).Parameters.Keys
        $entries = Select-String '^### -' -LiteralPath (Join-Path $repository 'docs' 'cmdlets' "$_.md")
        [regex]::Matches("$($entries.Line)", '(?<=-)\w+').Value.Where({ $_ -notin $parameters }) | Should -BeNullOrEmpty
    }
}
