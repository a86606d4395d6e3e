using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;

namespace Calibration.Documents.Layouts;

/// <summary>The instrument's own weights, each against the mass that it should have.</summary>
internal static class WeightTable
{
    private const int MilligramsInKilogram = 1_000_000;

    public static Section? Of(Dossier dossier, IEnumerable<Weight> weights)
    {
        if (dossier.Evaluation.Weights.Count == 0)
        {
            return null;
        }

        var limit = dossier.Find("masses")?.Limit;
        var pairs = weights.Where(weight => weight.Superseded.Length == 0).Zip(dossier.Evaluation.Weights).ToList();

        // To the balance's own resolution, and fine enough to show an error of one part in 100 000 of the lightest weight.
        var decimals = Math.Min(9, Math.Max(
            Figures.Resolution(pairs.Select(pair => Weighed(pair.First))),
            5 - Metrology.Rounding.Exponent(Figures.Exact(pairs.Min(pair => Weighed(pair.First))).Value)));
        Column[] columns =
        [
            Named("weight"), Named("nominal"), Named("density", "kg/m³"), Named("massKind"), Named("target", "kg"), Named("mass", "kg"),
            Named("errorPercent", "%"), Named("adjustment", "mg"), new("outcome", dossier.Say("column.outcome")),
        ];
        return dossier.Section(
            "weights",
            new Table("weights", columns, [.. pairs.Select(pair => RowOf(dossier, pair.First, pair.Second, limit, decimals))]),
            limit is null ? null : new Paragraph(Words.Get("weights.note", pairs.Count, Figures.Brief(limit.Value, 4, "%"))),
            pairs.Exists(pair => pair.Second.BeyondLimit) ? new Paragraph(Words.Get("weights.adjustment")) : null);
    }

    private static Column Named(string id, string unit = "") => new(id, Words.Get("column." + id), unit);

    private static double Weighed(Weight weight) => weight.HasMassKg ? weight.MassKg : weight.ConventionalMassKg;

    private static Row RowOf(Dossier dossier, Weight weight, ResultRow result, double? limit, int decimals)
    {
        var trueMass = weight.HasNominalPressure || weight.NominalIsTrueMass;
        var judged = result.Values.TryGetValue("targetKg", out var target) & result.Values.TryGetValue("errorPercent", out var error);
        var excess = target * error / 100;
        return new(
            [
                weight.Id,
                weight.HasNominalPressure ? Figures.Exact(weight.NominalPressure, dossier.PressureUnit) : Figures.Exact(weight.NominalMassKg, "kg"),
                weight.HasDensityKgM3 ? Figures.Exact(weight.DensityKgM3, "kg/m³") : null,
                Words.Get((judged ? trueMass : weight.HasMassKg) ? "mass.true" : "mass.conventional"),
                judged ? Figures.Fixed(target, decimals, "kg") : null,
                Figures.Fixed(judged && trueMass != weight.HasMassKg ? target + excess : Weighed(weight), decimals, "kg"),
                !judged ? null : limit is { } bound ? Figures.Judged(error, bound, false, result.BeyondLimit, "%", 5).Value : Figures.Fixed(error, 5, "%"),
                result.BeyondLimit ? Figures.Fixed(-excess * MilligramsInKilogram, Math.Max(0, decimals - 6), "mg") with { Sign = excess < 0 ? "+" : "" } : null,
                judged && limit is not null ? Findings.Outcome(dossier, result.BeyondLimit) : null,
            ],
            Marked: result.BeyondLimit);
    }
}
