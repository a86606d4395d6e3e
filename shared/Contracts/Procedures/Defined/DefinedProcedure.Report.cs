using Calibration.Contracts.Definitions;
using Calibration.Contracts.Reporting;
using Calibration.Contracts.V1;

namespace Calibration.Contracts.Procedures.Defined;

// The documents of a defined procedure have its own columns and texts, and say exactly which file it was.
internal sealed partial class DefinedProcedure
{
    internal override ProcedureReport Report(ReportContext report)
    {
        var body = report.Record.Indicator ?? new();
        return new()
        {
            Basis = new($"{Id}, {Name.English}", $"{Id}《{Name.Chinese}》"),
            BasisDetails = [Identity(report), definition.About is { } about ? new ReportParagraph(about) : null],
            InstrumentFacts =
            [
                report.Recorded(body, Indicator.DivisionFieldNumber),
                report.Recorded(body, Indicator.ResolutionFieldNumber),
            ],
            ConditionFacts = [report.Recorded(body, Indicator.SequenceFieldNumber)],
            Measures = [],
            Sections = new ErrorTable(report, PointColumns(report)).Sections(Notes(report)),
            Workings = [],
            Transcribed = new()
            {
                [Indicator.Types.Inspection.Descriptor] = new(
                    "checks",
                    [report.Column("item"), report.Column("value")],
                    [.. body.Checks.Select(InspectionRow)]
                ),
                [Indicator.Types.Measurement.Descriptor] = new(
                    "measurements",
                    [report.Column("item"), report.Column("value")],
                    [.. body.Measurements.Select(measured => MeasurementRow(measured, report.Unit))]
                ),
            },
        };
    }

    private FactList Identity(ReportContext report) =>
        new(
            report.Fact("edition", definition.Edition),
            report.Fact(
                "revision",
                report.Record.Definition is { HasRevision: true } pinned
                    ? ReportTexts.Plain(Figure.Digits(pinned.Revision))
                    : ReportTexts.Get("defined.unapproved")
            ),
            report.Fact("definitionHash", definition.Sha256)
        );

    /// <summary>The definition's columns. The DCC has the mean, its error and its limit whether they are among them or not.</summary>
    private List<(ReportColumn, string)> PointColumns(ReportContext report)
    {
        var statesConformity = report.Evaluation.Conformity != Conformity.Unspecified;
        string[] needed = statesConformity
            ? [PointValueNames.MeanError, PointValueNames.ExpandedU, PointValueNames.Mpe]
            : [];
        List<string> printed =
        [
            PointValueNames.Pressure,
            .. definition.Columns.Select(column => column.Id).Union(needed),
        ];
        string[] sought = [PointValueNames.Mean, PointValueNames.MeanError];
        return [.. printed.Union(sought).Select(name => (Column(report.Results[name]), name))];

        ReportColumn Column(ResultDefinition result) =>
            new(result.Name, result.Label, result.Unit, RoleOf(result.Name))
            {
                DccOnly = !printed.Contains(result.Name),
            };
    }

    private static QuantityRole RoleOf(string name) =>
        name switch
        {
            PointValueNames.Pressure => QuantityRole.ReferenceValue,
            PointValueNames.Mean => QuantityRole.MeasuredValue,
            PointValueNames.MeanError => QuantityRole.MeasurementError,
            PointValueNames.Mpe => QuantityRole.AcceptanceLimit,
            _ => QuantityRole.None,
        };

    private ReportBlock?[] Notes(ReportContext report)
    {
        var statesConformity = report.Evaluation.Conformity != Conformity.Unspecified;
        var printsU = definition.Columns.Any(column => column.Id == PointValueNames.ExpandedU);
        var isOffNominal = report.Record.Indicator?.Readings.Any(reading => reading.HasActualPressure) == true;
        return
        [
            printsU || statesConformity ? ReportParagraph.Of("defined.coverage") : null,
            statesConformity ? ReportParagraph.Of("defined.decidedOn") : null,
            isOffNominal ? ReportParagraph.Of("defined.actual") : null,
        ];
    }

    private ReportRow InspectionRow(Indicator.Types.Inspection inspection)
    {
        var check = new Check { Note = inspection.Note, Waived = inspection.Waived };
        if (inspection.HasOk)
        {
            check.Ok = inspection.Ok;
        }

        return new([ItemName(inspection.Id), RecordedValues.Outcome(check)]);
    }

    private ReportRow MeasurementRow(Indicator.Types.Measurement measured, string instrumentUnit)
    {
        var known = definition.Measurements.FirstOrDefault(measurement => measurement.Id == measured.Id);
        var value = measured.HasValue
            ? Figure.Exact(measured.Value, known?.Unit.SymbolFor(instrumentUnit) ?? "")
            : null;
        return new([known?.Name ?? ItemName(measured.Id), value]);
    }
}
