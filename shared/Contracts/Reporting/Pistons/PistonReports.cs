using Calibration.Contracts.V1;
using Calibration.Metrology.Loading;

namespace Calibration.Contracts.Reporting;

/// <summary>The parts that the documents of pistons share.</summary>
internal static class PistonReports
{
    /// <summary>The gravity and the air for which the weights are made.</summary>
    public static ReportFact[] PlaceOfUse(ReportContext report, Gravity? gravity) =>
        [report.Fact("useGravity", RecordedValues.Gravity(gravity)), report.Result("useAirDensityKgM3")];

    public static ReportFact AirDensityUsed(ReportContext report) =>
        report.Fact("airDensity", report.Results["airDensityKgM3"].Print(report.Evaluation.Values));

    /// <summary>A0's expanded uncertainty in both its forms, if it has one.</summary>
    public static ReportFact[] AreaUncertainty(ReportContext report)
    {
        var values = report.Evaluation.Values;
        if (report.Results["a0Cm2"].Print(values)?.Expanded is not var (expanded, k))
        {
            return [];
        }

        return
        [
            new("expandedU", ReportTexts.Get("area.expandedU", k), new Figure(expanded, PistonResults.AreaUnit)),
            new(
                "expandedURelative",
                ReportTexts.Get("area.expandedURelative", k),
                report.Results["expandedURelative"].Print(values)
            ),
        ];
    }

    /// <summary>The instrument's own weights, each against the mass that it should have.</summary>
    public static ReportSection? Weights(ReportContext report, IEnumerable<Weight> weights)
    {
        if (report.Evaluation.Weights.Count == 0)
        {
            return null;
        }

        ReportColumn[] columns =
        [
            report.Column("weight"),
            report.Column("sequence"),
            report.Column("nominal"),
            report.Column("density", "kg/m³"),
            report.Column("massKind"),
            report.Column("target", "kg", QuantityRole.ReferenceValue),
            report.Column("mass", "kg", QuantityRole.MeasuredValue),
            report.Column("errorPercent", "%", QuantityRole.MeasurementError),
            report.Column("mpe", "%", QuantityRole.AcceptanceLimit) with
            {
                DccOnly = true,
            },
            report.Column("adjustment", "mg"),
            report.OutcomeColumn,
        ];
        ReportRow[] rows = [.. Weighed(report, weights).Select(pair => WeightRow(report, pair.Weight, pair.Result))];
        return report.Section(
            "weights",
            new ReportTable("weights", columns, rows),
            report.FindItem("masses") is { } item
                ? ReportParagraph.Of("weights.note", rows.Length, Figure.Brief(item.Limit, 4, "%"))
                : ReportParagraph.Of("weights.notJudged"),
            Weighed(report, weights).Any(pair => pair.Weight.HasSequence) ? ReportParagraph.Of("weights.order") : null,
            rows.Any(row => row.Marked) ? ReportParagraph.Of("weights.adjustment") : null
        );
    }

    /// <summary>For the original record: the kind of mass that was not weighed, by JJG 59 (11).</summary>
    public static DerivedColumn[] ConvertedMasses(ReportContext report, IEnumerable<Weight> weights)
    {
        return
        [
            Other("trueMassKg", weight => weight.HasMassKg),
            Other("conventionalMassKg", weight => weight.HasConventionalMassKg),
        ];

        DerivedColumn Other(string name, Func<Weight, bool> wasWeighed)
        {
            var masses = Weighed(report, weights)
                .Select(pair => wasWeighed(pair.Weight) ? null : report.Results[name].Print(pair.Result.Values));
            return new(report.Column(name, "kg"), [.. masses]);
        }
    }

    private static IEnumerable<(Weight Weight, ResultRow Result)> Weighed(
        ReportContext report,
        IEnumerable<Weight> weights
    ) => weights.Where(weight => weight.Superseded.Length == 0).Zip(report.Evaluation.Weights);

    private static ReportRow WeightRow(ReportContext report, Weight weight, ResultRow result)
    {
        var judged = result.Values.ContainsKey("errorPercent") && report.FindItem("masses") is not null;
        return new(
            [
                weight.Id,
                weight.HasSequence ? new Figure(weight.Sequence) : null,
                weight.HasNominalPressure
                    ? Figure.Exact(weight.NominalPressure, report.Unit)
                    : Figure.Exact(weight.NominalMassKg, "kg"),
                Figure.Exact(weight.HasDensityKgM3 ? weight.DensityKgM3 : ConventionalMass.DensityKgM3, "kg/m³"),
                ReportTexts.Get(result.ConventionalMass ? "mass.conventional" : "mass.true"),
                Print("targetKg"),
                Print("actualKg"),
                judged ? Print("errorPercent") : null,
                judged ? Figure.Brief(report.FindItem("masses")!.Limit, 4, "%") : null,
                judged ? Print("trimMg") : null,
                judged ? report.Outcome(result.BeyondLimit) : null,
            ],
            Marked: judged && result.BeyondLimit
        )
        {
            Conforms = judged ? report.Conforms(result.BeyondLimit) : null,
        };

        Figure? Print(string name) => report.Results[name].Print(result.Values);
    }
}
