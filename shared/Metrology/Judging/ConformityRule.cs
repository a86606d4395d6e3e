namespace Calibration.Metrology.Judging;

/// <summary>How a calibration decides whether an error is within its limit.</summary>
internal enum ConformityRule
{
    /// <summary>The acceptance limit is the limit itself.</summary>
    SimpleAcceptance = 1,

    /// <summary>The acceptance limit is the limit less the expanded uncertainty.</summary>
    GuardBand = 2,
}

/// <summary>States conformity under a decision rule.</summary>
internal static class ConformityRules
{
    /// <summary>
    /// A point's row with its <c>acceptanceLimit</c> and its conformity. It stays as it is without a rule or a limit, and under a guard
    /// band while U is unknown. Where U exceeds the limit, no error conforms.
    /// </summary>
    public static AssessedRow Decide(
        this AssessedRow row,
        ConformityRule? rule,
        decimal error,
        decimal? limit,
        double? expandedUncertainty
    )
    {
        var guardBand = rule == ConformityRule.GuardBand ? expandedUncertainty : 0;
        if (rule is null || limit is null || guardBand is null)
        {
            return row;
        }

        var acceptanceLimit = limit.Value - Rounding.ToDecimal(guardBand.Value);
        var conforms = !InclusiveLimit.IsExceeded(acceptanceLimit, error);
        row.Values.Add("acceptanceLimit", Math.Max(0, acceptanceLimit));
        return row with { Conforms = conforms, BeyondLimit = row.BeyondLimit || !conforms };
    }
}
