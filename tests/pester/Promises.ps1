# Compares two listings by build/Get-PublicSurface.ps1: a release's, and a later one.
Set-StrictMode -Version Latest

# What a parameter's line lets a script do, and what it demands of one.
function Get-ParameterFact([string] $Cmdlet, [string] $Name, [string] $Description) {
    $type, $details = $Description -split ', '
    "$Cmdlet $Name is $type"
    $set = 'every set'
    foreach ($detail in $details) {
        switch -Regex ($detail) {
            '^in (.*)' { $set = "set $($Matches[1])"; "$Cmdlet $Name binds in $set"; break }
            '^mandatory$' { "$Cmdlet demands $Name in $set"; break }
            '^(position|piped)' { "$Cmdlet $Name has $detail in $set"; break }
            '^alias ' { "$Cmdlet $Name has $detail"; break }
            default { $detail.Split('|').ForEach({ "$Cmdlet $Name takes $_" }) }
        }
    }
    if ($set -eq 'every set') { "$Cmdlet $Name binds in every set" }
    if (-not @($details).Where({ $_ -and $_ -notmatch '^(in |mandatory$|position |piped|alias )' })) {
        "$Cmdlet $Name takes any value"
    }
}

# A listing as separate sentences, so that an addition changes none of them.
function Get-SurfaceFact([string[]] $Line) {
    $owner = ''
    switch -Regex ($Line) {
        '^cmdlet (\S+) -> (.*)' {
            $owner = $Matches[1]
            ($Matches[2] -split ', ').ForEach({ "$owner gives $_" })
        }
        '^enum (\S+): (.*)' {
            # A script may give a value by its number.
            $owner, $names = $Matches[1], ($Matches[2] -split ', ')
            for ($number = 0; $number -lt $names.Count; $number++) { "$owner $number is $($names[$number])" }
        }
        '^class (\S+)' { $owner = $Matches[1]; "$owner exists" }
        '^  (-\w+) (.*)' { Get-ParameterFact $owner $Matches[1] $Matches[2] }
        '^  (\w.*)' { "$owner has $($Matches[1])" }
    }
}

# Each way in which a script for the release could fail now.
function Get-BrokenPromise([string[]] $Released, [string[]] $Current) {
    $before = [Collections.Generic.HashSet[string]]::new([string[]] (Get-SurfaceFact $Released))
    $now = [Collections.Generic.HashSet[string]]::new([string[]] (Get-SurfaceFact $Current))

    foreach ($fact in $before) {
        $wider = $fact -replace ' in set \w+$', ' in every set' -replace ' takes \w+$', ' takes any value'
        if ($fact -notmatch ' demands ' -and -not $now.Contains($fact) -and -not $now.Contains($wider)) {
            "lost: $fact"
        }
    }

    # A new cmdlet, or a new parameter set, may demand what it likes.
    foreach ($fact in $now) {
        if ($before.Contains($fact) -or $fact -notmatch '^(\S+) demands (\S+) in (.*)') { continue }
        $cmdlet, $name, $set = $Matches[1..3]
        $use = $set -eq 'every set' ? "$cmdlet gives *" : "$cmdlet * binds in $set"
        if (@($before) -like $use -and -not $before.Contains("$cmdlet demands $name in every set")) { "new: $fact" }
    }
}
