using Calibration.Metrology.Judging;

namespace Calibration.Contracts.Procedures.Jjg59;

/// <summary>A liquid piston gauge under test, and its place in the tables.</summary>
internal sealed record LiquidPistonGauge(decimal Class, PressureRange Range, decimal? NominalAreaCm2)
{
    /// <summary>The upper limit, in MPa, whose row of the tables applies (table 1, note 3).</summary>
    public decimal Row { get; } = Jjg59Tables.RowOf(Range.UpperMpa);

    public int Column => Array.IndexOf(Jjg59Tables.Classes, Class);

    /// <summary>True from the 25 MPa row up, where Ap = A0·(1 + λp). Below it Ap = A0.</summary>
    public bool Distorts => Row >= 25;

    /// <summary>Why the regulation does not cover this gauge. No table applies to it then.</summary>
    public IReadOnlyList<Remark> ScopeProblems()
    {
        List<Remark> problems = Range.UpperMpa is < 0.6m or > 500 ? [new("range", "1", Range.UpperMpa, 0.6m, 500)] : [];
        if (Column < 0)
        {
            problems.Add(new("class", "5.1", Class, "0.005, 0.01, 0.02, 0.05"));
        }
        else if (Class == 0.005m && Row == 500)
        {
            problems.Add(new("class.row", "5.1"));
        }

        return problems;
    }

    /// <summary>Table 1: the maximum permissible error at a pressure, in percent of it.</summary>
    public decimal MpePercent(decimal pressureMpa) =>
        (Class, Row, pressureMpa) switch
        {
            (0.005m, 250, > 160) => 0.008m,
            (0.01m, 500, > 300) => 0.015m,
            _ => Class,
        };
}
