using Calibration.Bench.Runs;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Loading;
using Calibration.Metrology.PistonPressure;

namespace Calibration.Bench.CrossFloats;

/// <summary>JJG 59's balances: the initial balance of 7.3.8, or the direct one of annex B. Areas come from the evaluation itself.</summary>
internal sealed class PistonBalancing : IBalancing
{
    private readonly Job job;
    private readonly Scale scale;
    private readonly decimal? startPressure;

    public PistonBalancing(Job job, Plan plan, Scale scale)
    {
        (this.job, this.scale) = (job, scale);
        var record = job.Record;
        if (Lacking(record) is { } field)
        {
            throw Job.Lacks(field);
        }

        // A set's masses go into the record, so it must be this standard's, and each mark must mean one piece.
        var set = job.StandardWeights;
        if (
            set.Weights.CountBy(weight => weight.Id).Any(mark => mark.Value > 1)
            || (
                set.Piston is { HasA0Cm2: true } piston
                && Math.Abs((piston.A0Cm2 / record.Standard.Piston.A0Cm2) - 1) > 1e-4
            )
        )
        {
            throw new BenchException(Fault.Setup, "float.other_set", record.Standard.Serial);
        }

        startPressure =
            CrossFloat.Method == CrossFloat.Types.Method.Direct
                ? null
                : Numbers.Exact(CrossFloat.Start is { HasPressure: true } start ? start.Pressure : plan.StartPressure);
        var rows = Standing.Select(balance => (Name(balance), IsRead(balance))).ToList();
        Points = PointName.UpAndDown(
            PointName.Values(
                job.Choice.Points,
                rows,
                plan.Points.Select(point => Numbers.Exact(point.Values["pressure"]))
            )
        );
        Limit =
            plan.Items.FirstOrDefault(item => item is { Id: "area", HasLimit: true })?.Limit / 100
            ?? double.PositiveInfinity;

        RangeGuard.Require(job, Points);
        if (Points.Count == 0 || Points[0].Value <= (startPressure ?? 0))
        {
            throw new BenchException(
                Fault.Setup,
                Points.Count == 0 ? "float.no_points" : "float.below_start",
                startPressure ?? 0,
                Unit
            );
        }
    }

    public string Unit => job.Unit;

    public string ResultText => "float.area";

    public double Limit { get; }

    public IReadOnlyList<PointName> Points { get; }

    public IEnumerable<PointName> Done => Standing.Where(IsRead).Select(Name);

    private CrossFloat CrossFloat => job.Record.PistonGauge.CrossFloat ?? new();

    private IEnumerable<Balance> Standing =>
        CrossFloat.Points.Where(balance => balance is { Superseded: "", HasPressure: true });

    public IReadOnlyList<BalanceResult> Results()
    {
        var record = job.Record.Clone();
        record.PistonGauge.CrossFloat.Points.Clear();
        record.PistonGauge.CrossFloat.Points.Add(Standing.Where(IsRead));
        var evaluation = Evaluator.Preview(record);
        var sloped = evaluation.Formula is "6" or "7" or "B.6";
        return
        [
            .. Done.Zip(evaluation.Points)
                .Where(pair => pair.Second.Values.ContainsKey("areaCm2"))
                .Select(pair => new BalanceResult(
                    pair.First,
                    pair.Second.Values["areaCm2"],
                    sloped ? (double)pair.First.Value : 0
                )),
        ];
    }

    public void Start()
    {
        if (job.StandardWeights.Name.Length > 0)
        {
            job.Dialogue.Tell("float.set", job.StandardWeights.Name);
        }

        if (CrossFloat.Method == CrossFloat.Types.Method.Unspecified)
        {
            job.Store(Holding(new() { Method = CrossFloat.Types.Method.InitialBalance }), []);
        }

        if (startPressure is { } pressure && CrossFloat.Start is not { Standard: not null, Test: not null })
        {
            job.Dialogue.Tell("float.start", pressure, Unit);
            var sources = new List<ReadingSource>();
            var (standard, test) = Loads(pressure, null, sources);
            job.Store(
                Holding(
                    new()
                    {
                        Start = new()
                        {
                            Pressure = Rounding.ToDouble(pressure),
                            Standard = standard,
                            Test = test,
                        },
                    }
                ),
                sources
            );
        }
    }

    public Record Measure(PointName point, List<ReadingSource> sources)
    {
        var (standard, test) = Loads(point.Value, startPressure is null ? null : CrossFloat.Start, sources);
        var balance = Standing.FirstOrDefault(known => Name(known) == point)?.Clone()
            ?? new() { Stroke = point.Stroke, Pressure = Rounding.ToDouble(point.Value) };
        (balance.Standard, balance.Test) = (standard, test);
        return Holding(new() { Points = { balance } });
    }

    public void Recheck()
    {
        if (startPressure is not null && CrossFloat.Recheck is not { HasTrimMg: true })
        {
            job.Store(Holding(new() { Recheck = scale.AskRecheck() }), []);
        }
    }

    /// <summary>What the area formulas need, so that no point is balanced whose area cannot be shown.</summary>
    private static string? Lacking(Record record) =>
        record switch
        {
            { PistonGauge: null or { NominalAreaCm2: not > 0 } } => "pistonGauge.nominalAreaCm2",
            { PistonGauge.HasExpansionPerC: false } => "pistonGauge.expansionPerC",
            { Standard: not { Piston.A0Cm2: > 0 } } => "standard.piston.a0Cm2",
            { Environment: not { Gravity: not null } } => "environment.gravity",
            { PistonGauge.CrossFloat: { Method: CrossFloat.Types.Method.Direct, Head: null } } =>
                "pistonGauge.crossFloat.head",
            _ => null,
        };

    private static Record Holding(CrossFloat part) => new() { PistonGauge = new() { CrossFloat = part } };

    private static bool IsRead(Balance balance) =>
        balance
            is {
                Standard: { HasMassKg: true } or { Pieces.Count: > 0 },
                Test: { HasMassKg: true } or { Pieces.Count: > 0 }
            };

    private static PointName Name(Balance balance) => new(balance.Stroke, Numbers.Exact(balance.Pressure));

    /// <summary>Each side takes its nearest weights. Small weights can only be added, so they go on the side that would rise.</summary>
    private (PistonLoad Standard, PistonLoad Test) Loads(
        decimal pressure,
        StartPoint? start,
        List<ReadingSource> sources
    )
    {
        var (record, pascals) = (job.Record, (double)(pressure * job.PascalsPerUnit));
        var standard = new Side(
            "standard",
            Piston(record.Standard.Piston.A0Cm2, record.Standard.Piston.LambdaPerMpa),
            job.StandardWeights.Weights,
            start?.Standard
        );
        var test = new Side("test", Piston(AreaSoFar(start, pressure), 0), record.PistonGauge.Weights, start?.Test);
        var (onStandard, onTest) = (standard.Nearest(pascals), test.Nearest(pascals));
        pascals = new[] { onStandard, onTest }.Max(load => load?.PressurePa) ?? pascals;
        standard.Propose(job.Dialogue, onStandard, pascals);
        test.Propose(job.Dialogue, onTest, pascals);
        return (
            standard.Ask(job.Dialogue, scale, onStandard, pascals, sources),
            test.Ask(job.Dialogue, scale, onTest, pascals, sources)
        );
    }

    /// <summary>
    /// The best guess at the area under test: the median of the nearest balances, else the start point's, else the last
    /// certificate's or the nominal one.
    /// </summary>
    private double AreaSoFar(StartPoint? start, decimal pressure)
    {
        var gauge = job.Record.PistonGauge;
        var nearest = Done.Any()
            ? Results()
                .OrderBy(result => Math.Abs(result.Point.Value - pressure))
                .Take(3)
                .Select(result => result.Value)
                .ToList()
            : [];
        if (nearest.Count > 0)
        {
            return BalanceDeviations.Median(nearest);
        }

        if (start is not null)
        {
            return job.Record.Standard.Piston.A0Cm2 * Kilograms(start.Test) / Kilograms(start.Standard);
        }

        return gauge.Previous is { A0Cm2: > 0 } previous ? previous.A0Cm2 : gauge.NominalAreaCm2;

        static double Kilograms(PistonLoad load) => Side.PiecesOf(load).Sum(piece => piece.MassKg);
    }

    /// <summary>A piston at 20 °C in usual air, which is near enough for a proposal.</summary>
    private LoadedPiston Piston(double areaCm2, double lambdaPerMpa)
    {
        var gravity = job.Record.Environment.Gravity;
        return new()
        {
            MassKg = 0,
            MassDensityKgM3 = ConventionalMass.DensityKgM3,
            GravityMS2 = gravity.HasMeasuredMS2
                ? gravity.MeasuredMS2
                : (double)(
                    LocalGravity.OfCity(gravity.City)
                    ?? LocalGravity.At(Numbers.Exact(gravity.LatitudeDeg), Numbers.Exact(gravity.AltitudeM))
                ),
            AirDensityKgM3 = (double)AirDensity.Conventional,
            A0Cm2 = areaCm2,
            LambdaPerMpa = lambdaPerMpa,
            TemperatureC = 20,
            ExpansionPerC = 0,
        };
    }
}
