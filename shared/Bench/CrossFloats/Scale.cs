using Calibration.Bench.Drivers;
using Calibration.Bench.Runs;
using Calibration.Bench.Setup;
using Calibration.Contracts.V1;
using Calibration.Metrology;

namespace Calibration.Bench.CrossFloats;

/// <summary>Masses, typed or read from the balance. Either way they are conventional masses.</summary>
internal sealed class Scale(Job job)
{
    private const int Polls = 120;
    private Connected<IBalance>? balance;

    /// <summary>
    /// A typed mass in kg; null if the text is none. A bare number is in <paramref name="bareKg"/>, and is no mass if
    /// that is null.
    /// </summary>
    public static decimal? Typed(string text, decimal? bareKg) =>
        Numbers.Narrow(text).ToLowerInvariant() switch
        {
            [.. var number, 'k', 'g'] => Numbers.Typed(number),
            [.. var number, 'm', 'g'] => Numbers.Typed(number) / 1_000_000,
            [.. var number, 'g'] => Numbers.Typed(number) / 1000,
            var number => Numbers.Typed(number) * bareKg,
        };

    /// <summary>Weighs each of the gauge's weights that the record lists without a mass (JJG 59, 7.3.10).</summary>
    public void WeighOwnWeights()
    {
        var weights = job.Record.PistonGauge?.Weights ?? job.Record.DualPiston?.Weights ?? [];
        foreach (
            var weight in weights
                .Where(weight => weight is { Superseded: "", HasMassKg: false, HasConventionalMassKg: false })
                .ToList()
        )
        {
            var (expected, sources) = (Expected(weight), new List<ReadingSource>());
            decimal kilograms;
            do
            {
                sources.Clear();
                kilograms = Weigh(
                    Dialogue.Question("ask.place_weight", weight.Id) with
                    {
                        Expected = expected,
                    },
                    sources
                );
            } while (!IsAccepted(kilograms, expected));

            var weighed = new Weight(weight) { ConventionalMassKg = Rounding.ToDouble(kilograms) };
            job.Store(
                job.Record.PistonGauge is null
                    ? new() { DualPiston = new() { Weights = { weighed } } }
                    : new() { PistonGauge = new() { Weights = { weighed } } },
                sources
            );
        }
    }

    /// <summary>Asks for a load's mass.</summary>
    public decimal Ask(Question question, List<ReadingSource> sources)
    {
        while (true)
        {
            if (Read(job.Dialogue.Line(question), question.Expected, 1, sources) is { } kilograms)
            {
                return kilograms;
            }
        }
    }

    /// <summary>Asks how far the start point has moved.</summary>
    public Recheck AskRecheck() =>
        new()
        {
            TrimMg = Rounding.ToDouble(
                job.Dialogue.Number(Dialogue.Question("ask.recheck") with { Expected = 0 }, -100_000, 100_000, 1000)
            ),
        };

    /// <summary>The mass that an answer stands for: a typed one or, for "w", the balance's. Null if it must be asked for again.</summary>
    public decimal? Read(string answer, decimal? expected, decimal? bareKg, List<ReadingSource> sources)
    {
        var weighing = new List<ReadingSource>();
        var kilograms =
            Numbers.Narrow(answer).Is("w") && job.Rig.File.Balance is not null
                ? Weigh(Dialogue.Question("ask.place_load") with { Expected = expected }, weighing)
                : Typed(answer, bareKg);
        if (!IsAccepted(kilograms, expected))
        {
            return null;
        }

        sources.AddRange(weighing);
        return kilograms;
    }

    private bool IsAccepted(decimal? kilograms, decimal? expected)
    {
        if (kilograms is not (> 0 and < 10_000))
        {
            job.Dialogue.Tell("float.not_a_mass");
            return false;
        }

        return expected is not { } mass
            || Math.Abs(kilograms.Value - mass) <= mass / 20
            || job.Dialogue.Confirms("ask.surprising", kilograms, Rounding.ToSignificant(mass, 5));
    }

    /// <summary>Near enough to notice a wrong weight on the pan.</summary>
    private decimal? Expected(Weight weight) =>
        weight switch
        {
            { HasNominalMassKg: true } => Numbers.Exact(weight.NominalMassKg),
            { NominalPressure: > 0 } when job.Record.PistonGauge is { NominalAreaCm2: > 0 } gauge => Numbers.Exact(
                weight.NominalPressure * gauge.NominalAreaCm2 * 1e-4 / 9.8
            ) * job.PascalsPerUnit,
            _ => null,
        };

    /// <summary>Zero is not acknowledged by every balance, so the empty pan is read too, and taken off.</summary>
    private decimal Weigh(Question place, List<ReadingSource> sources)
    {
        balance ??= job.Connect<IBalance>(job.Rig.File.Balance)!;
        job.Dialogue.Line(Dialogue.Question("ask.clear_pan"));
        Still();
        balance.Driver.Zero();
        var empty = Still();
        job.Dialogue.Line(place);
        var loaded = Still();
        sources.AddRange(balance.Source("zero", empty.Raw), balance.Source("conventionalMassKg", loaded.Raw));
        job.Dialogue.Tell("float.weighed", loaded.Value - empty.Value);
        return loaded.Value - empty.Value;
    }

    /// <summary>The second of two stable readings in a row: a pan is flagged stable for a moment after it is touched.</summary>
    private Measured Still()
    {
        Measured? last = null;
        for (var poll = 0; poll < Polls; poll++)
        {
            job.Pause(TimeSpan.FromSeconds(0.5));
            var now = balance!.Driver.ReadMass();
            if (now is not null && last is not null)
            {
                return now;
            }

            last = now;
        }

        throw new BenchException(Fault.NotAReading, "float.restless", balance!.Name);
    }
}
