using Calibration.Bench.Runs;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.CrossFloats;

/// <summary>One of JJG 159's two runs. In both, a given load on a leading piston is balanced on the differential one, and the result is in proportion to their ratio.</summary>
internal sealed class DualBalancing(Job job, Scale scale, DualBalancing.Shape run) : IBalancing
{
    /// <summary>A load within this part of a planned one stands for it.</summary>
    private const decimal Near = 0.05m;

    public string Unit => "kg";

    public string ResultText => $"float.{run.Item}";

    public double Limit =>
        run.Plan.Items.FirstOrDefault(item => item.Id == run.Item && item.HasLimit)?.Limit / 100
        ?? double.PositiveInfinity;

    public IReadOnlyList<PointName> Points =>
        [
            .. PointName
                .UpAndDown(run.Rows(run.Plan.Skeleton).Select(row => Numbers.Exact(row.LeadingKg)))
                .Select(planned =>
                    Rows.Select(Name)
                        .FirstOrDefault(own =>
                            own.Stroke == planned.Stroke && Math.Abs(own.Value - planned.Value) <= planned.Value * Near
                        )
                    ?? planned
                )
                .Union(Rows.Select(Name)),
        ];

    public IEnumerable<PointName> Done => Results().Select(result => result.Point);

    private IEnumerable<Row> Rows => run.Rows(job.Record);

    /// <summary>6.3.9: the simple piston leads, and the result is K.</summary>
    public static DualBalancing OfRatio(Job job, Plan plan, Scale scale) =>
        new(
            job,
            scale,
            new(
                "k",
                "simple",
                1,
                plan,
                record =>
                    (record.DualPiston?.KRun?.Points ?? [])
                        .Where(row => row is { Superseded: "", SimpleKg: > 0 })
                        .Select(row => new Row(row.Stroke, row.SimpleKg, row.DifferentialKg)),
                record => record.DualPiston?.KRun?.Recheck,
                row =>
                    new()
                    {
                        KRun = new()
                        {
                            Points =
                            {
                                new RatioRun.Types.Point
                                {
                                    Stroke = row.Stroke,
                                    SimpleKg = row.LeadingKg,
                                    DifferentialKg = row.DifferentialKg,
                                },
                            },
                        },
                    },
                recheck => new() { KRun = new() { Recheck = recheck } }
            )
        );

    /// <summary>6.3.10: the standard leads, and the result is the differential piston's area.</summary>
    public static DualBalancing OfArea(Job job, Plan plan, Scale scale) =>
        new(
            job,
            scale,
            new(
                "area",
                "standard",
                job.Record.Standard is { Piston.A0Cm2: > 0 } standard
                    ? standard.Piston.A0Cm2
                    : throw Job.Lacks("standard.piston.a0Cm2"),
                plan,
                record =>
                    (record.DualPiston?.AreaRun?.Points ?? [])
                        .Where(row => row is { Superseded: "", StandardKg: > 0 })
                        .Select(row => new Row(row.Stroke, row.StandardKg, row.TestKg)),
                record => record.DualPiston?.AreaRun?.Recheck,
                row =>
                    new()
                    {
                        AreaRun = new()
                        {
                            Points =
                            {
                                new AreaRun.Types.Point
                                {
                                    Stroke = row.Stroke,
                                    StandardKg = row.LeadingKg,
                                    TestKg = row.DifferentialKg,
                                },
                            },
                        },
                    },
                recheck => new() { AreaRun = new() { Recheck = recheck } }
            )
        );

    public IReadOnlyList<PointResult> Results() =>
        [
            .. Rows.Where(row => row.DifferentialKg > 0)
                .Select(row => new PointResult(Name(row), run.Factor * row.DifferentialKg / row.LeadingKg)),
        ];

    public void Start()
    {
        if (!Done.Any())
        {
            job.Dialogue.Line(Dialogue.Question($"ask.start_{run.Item}"));
        }
    }

    /// <summary>The leading load names its point, so one that the record has already is not asked for again.</summary>
    public Record Measure(PointName point, List<ReadingSource> sources)
    {
        // Before the first balance, K is nominally 0.5 and the differential piston's area 0.5 cm².
        var ratio = Numbers.Exact((Results() is [.., var last] ? last.Value : 0.5) / run.Factor);
        job.Dialogue.Tell("float.add_mass", BenchTexts.Get($"word.{run.Leader}"), point.Value);
        job.Dialogue.Tell("float.add_mass", BenchTexts.Get("word.differential"), ToDecimals(point.Value * ratio, 6));
        var leading = Rows.Select(Name).Contains(point) ? point.Value : AskLeading(point.Value, sources);
        var differential = scale.Ask(Question("test", "differential", leading * ratio), sources);
        return new() { DualPiston = run.Holding(new(point.Stroke, ToDouble(leading), ToDouble(differential))) };
    }

    public void Recheck()
    {
        if (run.RecheckOf(job.Record) is not { HasTrimMg: true })
        {
            job.Store(new() { DualPiston = run.HoldingRecheck(scale.AskRecheck()) }, []);
        }
    }

    private static PointName Name(Row row) => new(row.Stroke, Numbers.Exact(row.LeadingKg));

    private static Question Question(string side, string piston, decimal expected) =>
        new(
            $"ask.mass.{side}",
            BenchTexts.Get("ask.mass", BenchTexts.Get($"word.{piston}"), BenchTexts.Get("word.added")),
            expected
        );

    private decimal AskLeading(decimal planned, List<ReadingSource> sources)
    {
        while (true)
        {
            if (
                scale.Ask(Question("standard", run.Leader, planned), sources) is var kilograms
                && Math.Abs(kilograms - planned) <= planned * Near
            )
            {
                return kilograms;
            }

            sources.Clear();
            job.Dialogue.Tell("ask.number", planned * (1 - Near), planned * (1 + Near));
        }
    }

    internal sealed record Row(Stroke Stroke, double LeadingKg, double DifferentialKg);

    /// <summary>Where a run lies in the record.</summary>
    internal sealed record Shape(
        string Item,
        string Leader,
        double Factor,
        Plan Plan,
        Func<Record, IEnumerable<Row>> Rows,
        Func<Record, Recheck?> RecheckOf,
        Func<Row, DualPiston> Holding,
        Func<Recheck, DualPiston> HoldingRecheck
    );
}
