BeforeAll {
    . $PSScriptRoot/Common.ps1
    $pairs = @{
        FamilyCount = 30
        MarkerPosition = 0, 20
        Step = 20
        Penetrance = 0, 0, 1
        MinimumAffected = 2
        Seed = 1
    }
}

Describe 'Measure-LinkagePower' {
    It 'gives a row for each statistic, method and alpha, whatever the threads' {
        $options = @{
            Statistic = 'NplAll', 'TriangleAsp'
            Method = 'Pointwise', 'Auto'
            Alpha = 0.1, 0.2
            Replicates = 20
        }
        $rows = Measure-LinkagePower @pairs @options
        $rows.Count | Should -Be 8
        $rows[0].Method, $rows[2].Method, $rows[2].Chosen | Should -Be 'Pointwise', 'Auto', 'GeneDrop 20'
        Measure-LinkagePower @pairs @options -ThrottleLimit 1 | ConvertTo-Csv | Should -Be ($rows | ConvertTo-Csv)
    }

    It 'finds a strong locus, and an unlinked one by chance alone' {
        (Measure-LinkagePower @pairs -LocusPosition 0 -Method Multiplier -Replicates 50).RejectionRate |
            Should -BeGreaterThan 0.8
        $size = Measure-LinkagePower @pairs -Unlinked -Alpha 0.2 -NullReplicates 9 -Replicates 400
        [Math]::Abs($size.RejectionRate - 0.2) | Should -BeLessThan (4 * $size.StandardError)
    }

    It 'scans every trait of the design' {
        $rows = Measure-LinkagePower -FamilyCount 20 -MarkerPosition 0 -Trait a,
            b -Method Pointwise -Replicates 3 -WarningAction SilentlyContinue
        $rows.Analysis | Should -Be 'a RobustHigherMoment', 'b RobustHigherMoment'
    }

    It 'passes on the warnings of one study, and of none that failed' {
        $unselected = @{
            Penetrance = 0.05, 0.25, 0.8
            MarkerPosition = 0
            Replicates = 5
            Seed = 1
            WarningAction = 'SilentlyContinue'
        }
        $null = Measure-LinkagePower @unselected -Method Pointwise -WarningVariable said
        $said | Should -BeLike 'In simulated study 1, *fewer than two affected*'
        Measure-LinkagePower @unselected -Method Permutation -WarningVariable said -ErrorAction Ignore
        $said | Should -BeNullOrEmpty
    }

    It 'refuses <ErrorId>' -ForEach @(
        @{ Options = @{ Method = 'Permutation' }; ErrorId = 'PermutationNotValid' }
        @{ Options = @{ NullReplicates = 10 }; ErrorId = 'TooFewReplicates' }
        @{ Options = @{ Alpha = 5 }; ErrorId = 'InvalidAlpha' }
    ) {
        { Measure-LinkagePower @pairs @Options -ErrorAction Stop } | Should -Throw -ErrorId "$ErrorId*"
    }
}
