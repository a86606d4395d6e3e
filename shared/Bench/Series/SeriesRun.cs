using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Contracts.V1;
using static Calibration.Metrology.Rounding;

namespace Calibration.Bench.Series;

/// <summary>A transmitter's or manometer's series (JJG 882, 7.3.3.5). However it ends, the line is vented.</summary>
internal sealed class SeriesRun(Job job, List<SpanPlan> plans, Connected<IPressureController> controller)
{
    private const int Approaches = 3;
    private const int Attempts = 10;
    private readonly Vent vent = new(
        job,
        controller.Driver,
        job.Record.Transmitter?.Type == Transmitter.Types.Type.Absolute,
        plans.Max(plan => plan.Upper - plan.Lower) * job.PascalsPerUnit
    );
    private Connected<IPressureGauge> standard = new(controller.Driver, controller.Identity, controller.Simulated);
    private Output? output;
    private ControllerState? state;
    private int done = plans.Sum(plan => plan.Points.Count - Due(job, plan).Count);

    public static void Run(Job job)
    {
        if (
            job.Record is
            { Procedure: not "red-oil", Transmitter: null or { Type: Transmitter.Types.Type.Unspecified } }
        )
        {
            throw Job.Lacks("transmitter.type");
        }

        // With nothing left to measure it still vents: the run before may have been killed at its last point.
        var plans = SeriesPlan.Of(job);
        new SeriesRun(
            job,
            plans,
            job.Connect<IPressureController>(job.Rig.File.Controller)
                ?? throw new BenchException(Fault.Setup, "series.no_controller")
        ).Run();
    }

    private static List<PointName> Due(Job job, SpanPlan plan) =>
        [.. plan.Points.Where(point => !plan.Done.Contains(point) || job.Options.Again.Contains(point))];

    private void Run()
    {
        var measurable = true;
        try
        {
            // A killed run leaves the controller controlling, and its unit must not be changed under it.
            controller.Driver.Vent();
            Prepare(plans.MaxBy(plan => plan.Upper - plan.Lower)!);
            if (job.Connect<IPressureGauge>(job.Rig.File.Standard) is { } separate)
            {
                (standard, vent.Standard) = (separate, separate.Driver);
            }

            job.Match(standard.Identity, job.Record.Standard);
            output = new(job);
            job.Begin();
            NoteSpans();
            foreach (var plan in plans.Where(plan => Due(job, plan).Count > 0))
            {
                Measure(plan);
            }
        }
        catch (BenchException refusal) when (refusal.Fault == Fault.Setup && state is null)
        {
            // The controller reads another kind of pressure, so it cannot show a vent. Nothing was set.
            measurable = false;
            throw;
        }
        finally
        {
            Vent.Try(controller.Driver.Vent);
            if (measurable)
            {
                job.Dialogue.Tell("series.venting");
                job.Dialogue.Tell(vent.Confirm() ? "series.vented" : "series.not_vented");
            }

            Vent.Try(controller.Driver.Release);
            Vent.Try(() => output?.Release());
        }
    }

    private void Prepare(SpanPlan plan)
    {
        state = controller.Driver.Prepare(new(vent.Absolute, (plan.Upper - plan.Lower) * job.PascalsPerUnit));
        vent.KnowBarometer(state.BarometerPa);
        Ranges.Require(
            job,
            plan.Points,
            state.LowestPa / job.PascalsPerUnit,
            state.HighestPa / job.PascalsPerUnit,
            "word.controller"
        );
        if (state.CorrectsHead && job.Rig.File.Standard is null && job.Record.Transmitter?.Head is { HeightM: not 0 })
        {
            throw new BenchException(Fault.Setup, "series.head_twice");
        }
    }

    /// <summary>A record that has spans is planned for those alone, so all go in before the first reading, for a resumed run to find.</summary>
    private void NoteSpans()
    {
        if (plans.Count > 1 && job.Record.Transmitter.Spans.Count < plans.Count)
        {
            job.Store(
                new()
                {
                    Transmitter = new()
                    {
                        Spans =
                        {
                            plans.Select(plan => new Transmitter.Types.Span
                            {
                                Lower = ToDouble(plan.Lower),
                                Upper = ToDouble(plan.Upper),
                            }),
                        },
                    },
                },
                []
            );
        }
    }

    private void Measure(SpanPlan plan)
    {
        if (!vent.Confirm())
        {
            throw new BenchException(Fault.Pressure, "series.not_at_rest");
        }

        if (plans.Count > 1)
        {
            job.Dialogue.Line(
                Dialogue.Question("ask.span", plan.Lower, plan.Upper, job.Unit) with
                {
                    Expected = plan.Upper,
                }
            );
            Prepare(plan);
        }

        var (line, due) = (new PressureLine(job, controller.Driver, vent, plan), Due(job, plan));
        job.Dialogue.Tell("series.begins", due.Count, plan.Points.Count, plan.Lower, plan.Upper, job.Unit);
        PointName? last = null;
        foreach (var point in due)
        {
            Take(plan, point, line, onStroke: last?.Cycle == point.Cycle && last.Stroke == point.Stroke);
            last = point;
        }
    }

    /// <summary>A stroke that is begun, resumed or spoilt starts from its own first point, so that the instrument's hysteresis is that of a whole stroke.</summary>
    private void Take(SpanPlan plan, PointName point, PressureLine line, bool onStroke)
    {
        var origin = plan.Points.First(other => other.Stroke == point.Stroke).Value;
        for (var approach = 1; approach <= Approaches; approach++)
        {
            if (!onStroke || approach > 1)
            {
                line.Turn(origin * job.PascalsPerUnit, point.Stroke == Stroke.Up);
            }

            if (point.Value != origin)
            {
                line.Approach(point.Value * job.PascalsPerUnit);
            }

            if (TryRead(plan, point, line))
            {
                return;
            }

            job.Dialogue.Tell("series.overshot", point.Value, job.Unit);
            line.SlowDown();
        }

        throw new BenchException(Fault.Pressure, "series.overshoots", point.Value, job.Unit);
    }

    /// <summary>Reads the standard before and after the output, and keeps the three only if the pressure held. False if it passed its point.</summary>
    private bool TryRead(SpanPlan plan, PointName point, PressureLine line)
    {
        for (var attempt = 0; !line.Overshot; attempt++)
        {
            if (attempt == Attempts)
            {
                throw new BenchException(Fault.Pressure, "series.restless", point.Value, job.Unit);
            }

            var before = ReadStandard();
            var given = output!.Read(plan, point, line);
            var after = ReadStandard();
            if (
                line.Holds()
                && given is var (value, source)
                && Math.Abs(after.Pascals - before.Pascals) <= line.Span * line.Stability
            )
            {
                var actual = ToDecimals((before.Pascals + after.Pascals) / 2 / job.PascalsPerUnit, 10);
                ReadingSource?[] sources =
                [
                    before.Source,
                    source,
                    after.Source,
                    vent.Standard is null && state is { Settings: [_, ..] settings }
                        ? controller.Source("settings", settings)
                        : null,
                ];
                job.Store(
                    output.Reading(plan, point, actual, value),
                    sources.OfType<ReadingSource>(),
                    plan.Done.Contains(point) ? job.Options.Reason : ""
                );
                job.Dialogue.Tell(
                    "series.point",
                    ++done,
                    plans.Sum(span => span.Points.Count),
                    point.Cycle,
                    point.StrokeName,
                    point.Value,
                    job.Unit,
                    ToSignificant(actual, 7),
                    value,
                    output.Unit,
                    ToSignificant(value - output.Ideal(plan, actual), 2)
                );
                return true;
            }

            job.Dialogue.Tell("series.moved");
            line.Settle();
        }

        return false;
    }

    private (decimal Pascals, ReadingSource Source) ReadStandard()
    {
        var measured = standard.Driver.ReadPressure();
        return (measured.Value, standard.Source("actualPressure", measured.Raw));
    }
}
