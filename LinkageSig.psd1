@{
    RootModule           = 'LinkageSig.psm1'
    ModuleVersion        = '1.1.0'
    GUID                 = '6f0b7c1e-52a4-4c0d-9b53-0d7e8a3c41f6'
    Author               = 'The LinkageSig contributors'
    Copyright            = '(c) 2026 The LinkageSig contributors. MIT licence.'
    Description          = 'Genetic linkage analysis, with genome-wide significance for your own families and markers.'
    PowerShellVersion    = '7.6'
    CompatiblePSEditions = @('Core')
    FormatsToProcess     = @(
        'views/Studies.Format.ps1xml'
        'views/Scans.Format.ps1xml'
        'views/Significance.Format.ps1xml'
        'views/Regions.Format.ps1xml'
    )
    FunctionsToExport    = @()
    AliasesToExport      = @()
    VariablesToExport    = @()
    CmdletsToExport      = @(
        'Export-LinkagePlot'
        'Export-LinkageRegion'
        'Export-LinkageReport'
        'Export-LinkageStudy'
        'Get-CrossoverRate'
        'Get-FamilyScore'
        'Get-GenomewideNull'
        'Get-GenomewidePValue'
        'Get-GenomewideThreshold'
        'Get-IbdSharing'
        'Get-LinkageHaplotype'
        'Get-LinkagePeak'
        'Get-LinkageVariant'
        'Get-MultivariateLrtNull'
        'Get-NplDistribution'
        'Get-PointwiseThreshold'
        'Get-PolygenicModel'
        'Get-Relatedness'
        'Get-TwoPointLod'
        'Import-LinkageStudy'
        'Invoke-LinkageScan'
        'Measure-LinkagePower'
        'New-LinkageStudy'
        'Split-LinkageStudy'
        'Test-LinkageStudy'
        'Test-TriangleConstrainedAsp'
    )
    PrivateData          = @{
        PSData = @{ Tags = @('genetics', 'linkage', 'pedigree', 'statistics', 'PSEdition_Core') }
    }
}
