using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Loading;

namespace Calibration.Documents.Layouts;

/// <summary>The instrument's own weights, each against the mass that it should have.</summary>
internal static class WeightTable
{
    public static Section? Of(Dossier dossier, IEnumerable<Weight> weights)
    {
        if (dossier.Evaluation.Weights.Count == 0)
        {
            return null;
        }

        var (limit, decimals) = (dossier.Find("masses")?.Limit, Decimals(weights));
        Column[] columns =
        [
            Column.Of("weight"),
            Column.Of("nominal"),
            Column.Of("density", "kg/m³"),
            Column.Of("massKind"),
            Column.Of("target", "kg"),
            Column.Of("mass", "kg"),
            Column.Of("errorPercent", "%"),
            Column.Of("adjustment", "mg"),
            Findings.OutcomeColumn(dossier),
        ];
        Row[] rows =
        [
            .. Standing(weights)
                .Zip(dossier.Evaluation.Weights, (weight, result) => RowOf(dossier, weight, result, limit, decimals)),
        ];
        return dossier.Section(
            "weights",
            new Table("weights", columns, rows),
            new Paragraph(
                limit is null
                    ? DocumentTexts.Get("weights.notJudged")
                    : DocumentTexts.Get("weights.note", rows.Length, Figures.Brief(limit.Value, 4, "%"))
            ),
            rows.Any(row => row.Marked) ? new Paragraph(DocumentTexts.Get("weights.adjustment")) : null
        );
    }

    /// <summary>For the original record: the kind of mass that was not weighed, by JJG 59 (11).</summary>
    public static IEnumerable<Derived> Converted(Dossier dossier, IEnumerable<Weight> weights)
    {
        var decimals = Decimals(weights);
        return
        [
            Other("trueMassKg", weight => weight.HasMassKg),
            Other("conventionalMassKg", weight => weight.HasConventionalMassKg),
        ];

        Derived Other(string name, Func<Weight, bool> weighed) =>
            new(
                Column.Of(name, "kg"),
                [
                    .. Standing(weights)
                        .Zip(dossier.Evaluation.Weights, (weight, result) =>
                            (Cell?)(weighed(weight) ? null : Figures.Fixed(result.Values[name], decimals, "kg"))
                        ),
                ]
            );
    }

    private static IEnumerable<Weight> Standing(IEnumerable<Weight> weights) =>
        weights.Where(weight => weight.Superseded.Length == 0);

    // To the balance's own resolution, and fine enough to show an error of one part in 100 000 of the lightest weight.
    private static int Decimals(IEnumerable<Weight> weights)
    {
        var masses = Standing(weights)
            .Select(weight => weight.HasMassKg ? weight.MassKg : weight.ConventionalMassKg)
            .DefaultIfEmpty(1)
            .ToList();
        return Math.Min(
            9,
            Math.Max(Figures.Resolution(masses), 5 - Metrology.Rounding.Exponent(Figures.Exact(masses.Min()).Value))
        );
    }

    private static Row RowOf(Dossier dossier, Weight weight, ResultRow result, double? limit, int decimals)
    {
        var (values, beyond) = (result.Values, result.BeyondLimit);
        var judged = values.TryGetValue("errorPercent", out var error) && limit is not null;
        return new(
            [
                weight.Id,
                weight.HasNominalPressure
                    ? Figures.Exact(weight.NominalPressure, dossier.PressureUnit)
                    : Figures.Exact(weight.NominalMassKg, "kg"),
                Figures.Exact(weight.HasDensityKgM3 ? weight.DensityKgM3 : ConventionalMass.DensityKgM3, "kg/m³"),
                DocumentTexts.Get(result.ConventionalMass ? "mass.conventional" : "mass.true"),
                values.TryGetValue("targetKg", out var target) ? Figures.Fixed(target, decimals, "kg") : null,
                Figures.Fixed(values["actualKg"], decimals, "kg"),
                judged ? Figures.Judged(error, limit!.Value, false, beyond, "%", 5).Value : null,
                judged && values.TryGetValue("trimMg", out var trim)
                    ? Figures.Fixed(trim, Math.Max(0, decimals - 6), "mg") with
                    {
                        Sign = trim > 0 ? "+" : "",
                    }
                    : null,
                judged ? Findings.Outcome(dossier, beyond) : null,
            ],
            Marked: judged && beyond
        );
    }
}
