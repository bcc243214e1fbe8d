BeforeAll {
    . $PSScriptRoot/Common.ps1
    . $PSScriptRoot/Pedigrees.ps1
}

Describe 'Get-PointwiseThreshold' {
    It 'gives the squares of normal quantiles by default' {
        Get-Rounded (0.05, 0.0001 | Get-PointwiseThreshold).ChiSquare 3 | Should -Be 2.706, 13.831
        Get-Rounded (Get-PointwiseThreshold -Alpha 0.0001).Lod 2 | Should -Be 3
    }

    It 'gives Table 2 for <_>' -ForEach 'Triangle', 'Dominance' {
        Get-Rounded (Get-PointwiseThreshold $_ 0.1, 0.05, 0.01, 0.001, 0.0001).ChiSquare 2 |
            Should -Be 2.23, 3.42, 6.34, 10.70, 15.15
    }

    It 'takes another mixing proportion for Dominance alone' {
        # The 5% point of weights 1/4, 1/2 and 1/4, for two uncorrelated scores.
        Get-Rounded (Get-PointwiseThreshold Dominance -MixingProportion 0.25).ChiSquare 3 | Should -Be 4.231
        { Get-PointwiseThreshold Triangle -MixingProportion 0.25 } | Should -Throw -ErrorId 'ConflictingParameters,*'
    }

    It 'is 0 where every positive statistic is significant' {
        (Get-PointwiseThreshold -Alpha 0.7).ChiSquare | Should -Be 0
    }

    It 'refuses an alpha of <_>' -ForEach 0, 1, 5, ([double]::NaN) {
        { Get-PointwiseThreshold -Alpha $_ -ErrorAction Stop } | Should -Throw -ErrorId 'InvalidAlpha,*'
    }
}
