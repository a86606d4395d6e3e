using Calibration.Bench.Runs;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.CrossFloats;

/// <summary>
/// One of JJG 159's two runs. In both, a given load on a leading piston is balanced on the differential one, and the
/// result is in proportion to their ratio.
/// </summary>
internal sealed class DualBalancing(Job job, Scale scale, DualBalancing.RunInRecord run) : IBalancing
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

    private IEnumerable<LoadPair> Rows => run.Rows(job.Record);

    /// <summary>6.3.9: the simple piston leads, and the result is K.</summary>
    public static DualBalancing OfRatio(Job job, Plan plan, Scale scale) =>
        new(
            job,
            scale,
            new("k", "simple", 1, plan)
            {
                Rows = record =>
                    (record.DualPiston?.KRun?.Points ?? [])
                        .Where(row => row is { Superseded: "", SimpleKg: > 0 })
                        .Select(row => new LoadPair(row.Stroke, row.SimpleKg, row.DifferentialKg)),
                RecheckOf = record => record.DualPiston?.KRun?.Recheck,
                Holding = pair => new() { KRun = new() { Points = { RatioPoint(pair) } } },
                HoldingRecheck = recheck => new() { KRun = new() { Recheck = recheck } },
            }
        );

    /// <summary>6.3.10: the standard leads, and the result is the differential piston's area.</summary>
    public static DualBalancing OfArea(Job job, Plan plan, Scale scale)
    {
        if (job.Record.Standard?.Piston is not { A0Cm2: > 0 } standard)
        {
            throw Job.Lacks("standard.piston.a0Cm2");
        }

        return new(
            job,
            scale,
            new("area", "standard", standard.A0Cm2, plan)
            {
                Rows = record =>
                    (record.DualPiston?.AreaRun?.Points ?? [])
                        .Where(row => row is { Superseded: "", StandardKg: > 0 })
                        .Select(row => new LoadPair(row.Stroke, row.StandardKg, row.TestKg)),
                RecheckOf = record => record.DualPiston?.AreaRun?.Recheck,
                Holding = pair => new() { AreaRun = new() { Points = { AreaPoint(pair) } } },
                HoldingRecheck = recheck => new() { AreaRun = new() { Recheck = recheck } },
            }
        );
    }

    public IReadOnlyList<BalanceResult> Results() =>
        [
            .. Rows.Where(row => row.DifferentialKg > 0)
                .Select(row => new BalanceResult(Name(row), run.Factor * row.DifferentialKg / row.LeadingKg)),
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

    private static RatioRun.Types.Point RatioPoint(LoadPair pair) =>
        new()
        {
            Stroke = pair.Stroke,
            SimpleKg = pair.LeadingKg,
            DifferentialKg = pair.DifferentialKg,
        };

    private static AreaRun.Types.Point AreaPoint(LoadPair pair) =>
        new()
        {
            Stroke = pair.Stroke,
            StandardKg = pair.LeadingKg,
            TestKg = pair.DifferentialKg,
        };

    private static PointName Name(LoadPair row) => new(row.Stroke, Numbers.Exact(row.LeadingKg));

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
            var kilograms = scale.Ask(Question("standard", run.Leader, planned), sources);
            if (Math.Abs(kilograms - planned) <= planned * Near)
            {
                return kilograms;
            }

            sources.Clear();
            job.Dialogue.Tell("ask.number", planned * (1 - Near), planned * (1 + Near));
        }
    }

    internal sealed record LoadPair(Stroke Stroke, double LeadingKg, double DifferentialKg);

    /// <summary>Where a run lies in the record.</summary>
    internal sealed record RunInRecord(string Item, string Leader, double Factor, Plan Plan)
    {
        public required Func<Record, IEnumerable<LoadPair>> Rows { get; init; }

        public required Func<Record, Recheck?> RecheckOf { get; init; }

        public required Func<LoadPair, DualPiston> Holding { get; init; }

        public required Func<Recheck, DualPiston> HoldingRecheck { get; init; }
    }
}
