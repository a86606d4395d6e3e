using Calibration.Bench.Runs;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;

namespace Calibration.Bench.Simulators;

/// <summary>
/// Answers as a person at a simulated bench would, in view of the real one. The piston under test is 0.04 % larger than nominal,
/// and the fourth balance is read 0.05 % wrong, so that a cross-float has an outlier.
/// </summary>
public sealed class SimulatedOperator(Record record, SimulatedBench bench, IOperator audience) : IOperator
{
    private const double Larger = 1.0004;
    private readonly Random noise = new(59);
    private readonly double standardArea = record.Standard?.Piston?.A0Cm2 ?? 1;
    private double areaRatio =
        Larger * (record.PistonGauge?.NominalAreaCm2 ?? 0.5) / (record.Standard?.Piston?.A0Cm2 ?? 1);
    private double standardKg;
    private double shortKg;
    private int balances;
    private Question? last;
    private int repeats;
    private int outliers;

    /// <inheritdoc/>
    public void Show(string id, Text text) => audience.Show(id, text);

    /// <inheritdoc/>
    public string? Ask(Question question, Action meanwhile)
    {
        // It has one answer to a question, so where that is refused it gives up.
        (repeats, last) = (question == last ? repeats + 1 : 0, question);
        if (repeats > 10)
        {
            return null;
        }

        bench.Clock.Sleep(TimeSpan.FromSeconds(10), CancellationToken.None);
        meanwhile();
        var answer = Answer(question.Id, (double)(question.Expected ?? 1));
        audience.Tell("simulated.answer", question.Text, answer.Length == 0 ? "⏎" : answer);
        return answer;
    }

    private static string Print(double value, int decimals) => Numbers.Print(Math.Round((decimal)value, decimals));

    private string Answer(string id, double expected)
    {
        switch (id)
        {
            case "ask.span":
                bench.Instrument.SetSpan(expected);
                return "";
            case "ask.clear_pan" or "ask.place_weight" or "ask.place_load":
                bench.Balance.Load(
                    id switch
                    {
                        "ask.clear_pan" => 0,
                        "ask.place_weight" => WeightKg(expected),
                        _ => expected,
                    }
                );
                return "";
            case "ask.start_k" or "ask.start_area":
                areaRatio = Larger * 0.5 / (id == "ask.start_k" ? 1 : standardArea);
                return "";
            case "ask.mass.standard" or "ask.pieces.standard":
                standardKg = expected;
                return id == "ask.mass.standard" ? Print(expected, 7) : "";
            case "ask.trim.standard":
                standardKg += expected / 1e6;
                return Print(expected, 0);
            case "ask.pieces.test":
                shortKg = BalancingKg() - expected;
                return shortKg >= 0 ? "" : $"{Print(expected + shortKg, 7)} kg";
            default:
                return Reading(id);
        }
    }

    private string Reading(string id) =>
        id switch
        {
            "ask.indication" or "ask.output" or "ask.untapped" or "ask.tapped" => Numbers.Print(bench.Instrument.Shown),
            "ask.mass.test" => Print(BalancingKg(), 7),
            "ask.trim.test" => Print(shortKg * 1e6, 0),
            "ask.piston_temperature.standard" or "ask.piston_temperature.test" => "20.1",
            "ask.outlier" when ++outliers <= 2 => BenchTexts.Get("simulated.reason").English,
            "ask.surprising" => "y",
            "ask.recheck" or "ask.soak" => "3",
            _ => "",
        };

    /// <summary>
    /// A weight marked in pressure is expected at the nominal area and 9.8 m/s². This one was made for the real area,
    /// and for the place of use.
    /// </summary>
    private double WeightKg(double expected)
    {
        if (record.PistonGauge is not { Weights: [{ HasNominalPressure: true }, ..] } gauge)
        {
            return expected;
        }

        var ofCity = (double)(Metrology.LocalGravity.OfCity(gauge.UseGravity?.City ?? "") ?? 9.8m);
        var gravity = gauge.UseGravity is { HasMeasuredMS2: true } measured ? measured.MeasuredMS2 : ofCity;
        return expected * Larger * 9.8 / gravity * 1.00015;
    }

    /// <summary>
    /// The mass that floats the piston under test at the standard's pressure. Whole loads also feel the head and the
    /// surface tension.
    /// </summary>
    private double BalancingKg()
    {
        var (onStandard, lift) = (standardKg, 0.0);
        if (record.PistonGauge?.CrossFloat is { Method: CrossFloat.Types.Method.Direct, Head: { } head } direct)
        {
            onStandard += (head.DensityKgM3 * standardArea * 1e-4 * head.HeightM) + Pull(standardArea);
            lift = Pull(record.PistonGauge.NominalAreaCm2);

            double Pull(double areaCm2) => direct.SurfaceTensionNPerM * 2 * Math.Sqrt(Math.PI * areaCm2 * 1e-4) / 9.8;
        }

        return ((onStandard * areaRatio) - lift)
            * (1 + (4e-6 * (noise.NextDouble() - 0.5)) + (++balances == 4 ? 5e-4 : 0));
    }
}
