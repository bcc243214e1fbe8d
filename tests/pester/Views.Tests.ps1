BeforeAll {
    . $PSScriptRoot/Common.ps1
    $types = (Get-Command -Module LinkageSig).OutputType.Type | Where-Object Namespace -like 'LinkageSig*' |
        Sort-Object FullName -Unique
    $study = Import-LinkageStudy (Join-Path $repository 'examples' 'example.ped')
}

Describe 'The table views' {
    It 'cover every output type' {
        $types.Count | Should -BeGreaterThan 10
        $types.FullName.Where({ -not (Get-FormatData $_) }) | Should -BeNullOrEmpty
    }

    It 'show properties that exist, in fixed widths that fit 80 columns' {
        foreach ($type in $types) {
            foreach ($view in (Get-FormatData $type.FullName).FormatViewDefinition) {
                $columns = $view.Control.Rows.Columns.DisplayEntry.Value
                $named = $columns.ForEach({ $_ -like '*$_.*' ? [regex]::Matches($_, '(?<=\$_\.)\w+').Value : $_ })
                $named.Where({ -not $type.GetProperty($_) }) |
                    Should -BeNullOrEmpty -Because "the view $($view.Name) names them"
                ($view.Control.Headers.Width | Measure-Object -Sum).Sum + $columns.Count - 1 |
                    Should -BeLessThan 80 -Because "$($view.Name) must fit"
            }
        }
    }

    It 'fit 80 columns with the longest statistic name, and cut nothing short' {
        $scan = $study | Invoke-LinkageScan -Trait height -Statistic RobustHigherMoment -Step 10
        $random = @{ Method = 'Multiplier'; Seed = [int]::MaxValue; WarningAction = 'Ignore' }
        $tables = $study, $scan, ($scan | Get-FamilyScore), ($scan |
            Get-LinkagePeak -All @random), ($scan | Get-GenomewideNull -Replicates 20 @random),
        ($scan | Get-GenomewideThreshold -Alpha 0.05, 0.001 @random), ($scan |
            Get-GenomewidePValue -Lod 1, 12 @random), ($study | Get-PolygenicModel)
        foreach ($rows in $tables) {
            $lines = $rows | Out-String -Stream -Width 500
            $lines -match '--- -' | Should -Not -BeNullOrEmpty
            $lines -match '^.{81}|…' | Should -BeNullOrEmpty
        }
    }

    It 'keep the verdict beside a long name' {
        $scan = New-LinkageStudy -FamilyCount 20 -Trait systolic_blood_pressure -LocusVariance 0.5 -Seed 1 |
            Invoke-LinkageScan -Step 20
        $table = $scan | Get-LinkagePeak -Replicates 100 -Seed 1 | Out-String -Width 80
        $table | Should -BeLike '*GenomewideP Verdict*systolic_blood_pressure*'
        $table | Should -Not -Match '…'
    }

    It 'round what they show, and keep a small p-value' {
        $row = Test-TriangleConstrainedAsp -N0 10 -N1 100 -N2 190
        ($row | Out-String) | Should -BeLike "* $($row.Lod.ToString('F2')) *$($row.PValue.ToString('G3'))*"
        $row.PValue | Should -BeLessThan 1e-20
    }
}
