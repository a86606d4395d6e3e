namespace Calibration.Bench.Runs;

/// <summary>Refuses, before any pressure is made, a point that an instrument cannot take.</summary>
internal static class RangeGuard
{
    /// <summary>Every point lies in the range of the instrument under test and, unless it is zero, in the standard's.</summary>
    public static void Require(Job job, IReadOnlyList<PointName> points)
    {
        var range = job.Record.Instrument.Range;
        Require(job, points, Numbers.Exact(range.Lower), Numbers.Exact(range.Upper), "word.instrument");
        if (job.Record.Standard?.Range is { } standard)
        {
            var factor = Job.PascalsIn(standard, "standard.range") / job.PascalsPerUnit;
            Require(
                job,
                points.Where(point => point.Value != 0),
                Numbers.Exact(standard.Lower) * factor,
                Numbers.Exact(standard.Upper) * factor,
                "word.standard"
            );
        }
    }

    /// <summary>Every point lies between two pressures in the record's unit, of which either may be unknown.</summary>
    public static void Require(Job job, IEnumerable<PointName> points, decimal? lower, decimal? upper, string whose)
    {
        if (points.FirstOrDefault(point => point.Value < lower || point.Value > upper) is { Value: var beyond })
        {
            throw new BenchException(
                Fault.Setup,
                "run.beyond",
                beyond,
                job.Unit,
                BenchTexts.Get(whose),
                beyond < lower ? lower : upper
            );
        }
    }
}
