using Calibration.Contracts.V1;
using Calibration.Documents.Sheets;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Layouts;

/// <summary>JJG 159-2008: the record of annex A, and the certificate and notice of annex B.</summary>
internal sealed class DualPistonLayout : Layout
{
    public override Record.BodyOneofCase Body => Record.BodyOneofCase.DualPiston;

    public override Text Basis => DocumentTexts.Get("dualPiston.basis");

    public override IEnumerable<Fact> InstrumentFacts(Dossier dossier) =>
        [
            dossier.Fact(
                "mpe",
                DocumentTexts.Get("dualPiston.mpe", Figures.Exact(dossier.Record.Instrument.AccuracyClass, "%"))
            ),
        ];

    public override IEnumerable<Fact> ConditionFacts(Dossier dossier) =>
        [
            Heading.Recorded(dossier.Record.DualPiston, DualPiston.MediumFieldNumber, dossier.Record),
            dossier.Fact("useGravity", Descriptions.Gravity(dossier.Record.DualPiston.UseGravity)),
        ];

    public override IEnumerable<Section?> Results(Dossier dossier)
    {
        var constants = new Facts(
            dossier.Fact("areaCm2", dossier.Value("areaCm2") is { } area ? Areas.Plain(area) : null),
            dossier.Fact("k", dossier.Value("k") is { } k ? Figures.Significant(k, 7) : null)
        );
        return
        [
            constants.Present.Any() ? dossier.Section("constants", constants) : null,
            WeightTable.Of(dossier, dossier.Record.DualPiston.Weights),
        ];
    }

    public override IEnumerable<Derived> Beside(Dossier dossier, FieldDescriptor list) =>
        list.ContainingType == RatioRun.Descriptor
            ? [PointColumn(dossier, "k", Column.Of("k"), k => Figures.Significant(k, 7))]
        : list.ContainingType == AreaRun.Descriptor
            ? [PointColumn(dossier, "areaCm2", Column.Of("differentialArea", Areas.Unit), Areas.Plain)]
        : WeightTable.Converted(dossier, dossier.Record.DualPiston.Weights);
}
