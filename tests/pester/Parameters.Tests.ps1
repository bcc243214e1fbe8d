BeforeAll {
    . $PSScriptRoot/Common.ps1

    function Get-Offered([string] $Cmdlet) {
        $line = "$Cmdlet -"
        (TabExpansion2 $line $line.Length).CompletionMatches.ListItemText
    }

    function Get-Syntax([string] $Cmdlet) {
        (Get-Help $Cmdlet).syntax.syntaxItem.parameter.name
    }

    $pedigree = Join-Path $cases 'small.ped'
}

Describe 'A parameter that means little to a cmdlet' {
    It 'is not offered: <Cmdlet> -<Name>, unlike on <Owner>' -ForEach @(
        @{ Cmdlet = 'Get-CrossoverRate'; Name = 'IbdPath'; Owner = 'Import-LinkageStudy' }
        @{ Cmdlet = 'Get-NplDistribution'; Name = 'MapUnit'; Owner = 'Test-LinkageStudy' }
        @{ Cmdlet = 'Export-LinkagePlot'; Name = 'HermiteTerms'; Owner = 'Get-GenomewideThreshold' }
        @{ Cmdlet = 'Export-LinkageReport'; Name = 'PairCount'; Owner = 'Get-GenomewidePValue' }
        @{ Cmdlet = 'Get-LinkagePeak'; Name = 'RelativeType'; Owner = 'Get-GenomewidePValue' }
    ) {
        foreach ($shown in (Get-Offered $Cmdlet), (Get-Syntax $Cmdlet)) {
            $shown | Should -Contain 'Seed'
            $shown | Should -Not -Contain $Name
        }
        Get-Offered $Owner | Should -Contain $Name
        Get-Syntax $Owner | Should -Contain $Name
        (Get-Help $Cmdlet -Parameter $Name).description | Should -Not -BeNullOrEmpty
    }

    It 'still has its effect' {
        { Get-CrossoverRate $pedigree -IbdPath absent.ibd -ErrorAction Stop } | Should -Throw '*absent.ibd*'

        $scan = Import-LinkageStudy $pedigree | Invoke-LinkageScan -Step 10
        $formula = @{ Method = 'Dense'; RelativeType = 'FirstCousins'; ChromosomeLength = 300, 200 }
        ($scan | Get-LinkagePeak @formula)[0].GenomewidePValue |
            Should -Be ($scan | Get-GenomewidePValue @formula).PValue
    }

    It 'is validated alike on <Hidden> and <Shown>' -ForEach @(
        @{ Hidden = 'Get-CrossoverRate'; Shown = 'Import-LinkageStudy' }
        @{ Hidden = 'Get-LinkagePeak'; Shown = 'Get-GenomewidePValue' }
    ) {
        $rare = (Get-Command $Hidden).Parameters.Values |
            Where-Object { $_.Attributes.Where({ $_ -is [Parameter] -and $_.DontShow }) }
        $rare | Should -Not -BeNullOrEmpty
        foreach ($name in $rare.Name) {
            $first, $second = foreach ($cmdlet in $Hidden, $Shown) {
                $checks = (Get-Command $cmdlet).Parameters[$name].Attributes |
                    Where-Object { $_ -is [Management.Automation.ValidateArgumentsAttribute] }
                "$($checks | Select-Object { $_.GetType().Name }, MinRange, MaxRange)"
            }
            $first | Should -Be $second -Because "-$name is one parameter"
        }
    }
}

Describe 'A cmdlet' {
    It 'has at most three base classes of ours' {
        foreach ($cmdlet in Get-Command -Module LinkageSig) {
            $bases = for ($type = $cmdlet.ImplementingType.BaseType; $type; $type = $type.BaseType) {
                if ($type.Namespace -like 'LinkageSig*') { $type }
            }
            @($bases).Count | Should -BeLessOrEqual 3 -Because "$cmdlet must be easy to follow"
        }
    }
}
