using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>The standard of a cross-float. The national primary standard needs no class.</summary>
internal sealed record StandardGauge(bool IsPrimary, decimal? Class, decimal LowerMpa, decimal UpperMpa)
{
    public const string Clause = "7.2.1.1";

    public IEnumerable<Remark> Problems(LiquidPistonGauge gauge)
    {
        if (gauge.Class == 0.005m)
        {
            return IsPrimary ? [] : [new("standard_class.primary", Clause)];
        }

        var needed = gauge.Class == 0.05m ? 0.02m : 0.005m;
        List<Remark> problems =
            !IsPrimary && Class is { } own && own > needed ? [new("standard_class.class", Clause, own, needed)] : [];

        // Ruling: the lowest row that covers the gauge's range is always allowed. Table 11 alone leaves none that covers a 10 MPa gauge.
        var covering = Jjg59Tables.StartPressure.Headings.First(row => row >= gauge.Range.UpperMpa);
        var allowed = Jjg59Tables.StandardRows(gauge.Row).Append(covering).Distinct().Order().ToList();
        if (!allowed.Contains(Jjg59Tables.RowOf(UpperMpa)))
        {
            problems.Add(
                new(
                    "standard_range.row",
                    Clause,
                    UpperMpa,
                    string.Join(", ", allowed.Select(row => FormattableString.Invariant($"{row}")))
                )
            );
        }

        return problems;
    }

    /// <summary>The problem of a balance or a start point that lies outside its range.</summary>
    public IEnumerable<Remark> RangeProblems(PressureRange range, IEnumerable<decimal> pressures) =>
        new ReferenceStandard(range.FromMpa(LowerMpa), range.FromMpa(UpperMpa), 0, 0, 0).RangeProblems(
            pressures,
            range.Unit,
            Clause
        );
}
