using System.Collections.Concurrent;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;
using static Calibration.Contracts.Definitions.PointValueNames;

namespace Calibration.Contracts.Procedures.Defined;

/// <summary>A procedure that a lab defines, on a record's <c>indicator</c>.</summary>
internal sealed partial class DefinedProcedure(Definition definition)
    : ProcedureInfo(definition.Id, Record.IndicatorFieldNumber, definition.Standard.Clause)
{
    private const int MostKept = 200;

    private static readonly ConcurrentDictionary<string, DefinedProcedure> ByHash = new();
    private static readonly ConcurrentDictionary<string, DefinedProcedure> Templates = new();

    public Definition Definition => definition;

    public override Text Name => definition.Name;

    /// <summary>The id without its year, if it ends in one.</summary>
    internal override IReadOnlyList<string> Aliases =>
        Id is [_, .., '-', '1' or '2', '9' or '0', _, _] ? [Id[..^"-2013".Length]] : [];

    internal override IReadOnlyList<string> InstrumentNames => definition.InstrumentNames;

    /// <summary>The definition's first example; a bare heading for a draft that has none.</summary>
    internal override Record Example =>
        definition.Examples is [var first, ..]
            ? first.Record.Clone()
            : new() { Procedure = Id, Definition = DefinitionFile.Pin(definition.Text) };

    internal override IReadOnlyList<string> NameplateFields => ["division", "resolution"];

    internal override FieldDescriptor? MandatoryField => null;

    internal override FieldDescriptor? PreviousField =>
        definition.UsesPrevious ? Indicator.Descriptor.FindFieldByNumber(Indicator.PreviousFieldNumber) : null;

    internal override FieldDescriptor? OutputField => null;

    internal override IReadOnlyList<string> CertifiedValues => [];

    /// <summary>The procedure that a record carries, or else the template that it names; null if there is neither.</summary>
    /// <param name="record">The record.</param>
    /// <param name="fault">Why the definition that the record carries cannot be used.</param>
    public static DefinedProcedure? Find(Record record, out RecordFault? fault)
    {
        fault = null;
        if (record.Definition is not { } pinned)
        {
            return Template(record.Procedure);
        }

        var hash = DefinitionFile.Sha256(pinned.Text);
        if (hash != pinned.Sha256)
        {
            fault = new("definition.sha256", DefinitionTexts.Get("pinned.hash", hash));
            return null;
        }

        var procedure = ByHash.GetValueOrDefault(hash) ?? Compile(pinned.Text, out fault);
        if (procedure is not null && procedure.Id != record.Procedure)
        {
            fault = new("procedure", DefinitionTexts.Get("pinned.other", record.Procedure, procedure.Id));
            return null;
        }

        return procedure;
    }

    /// <summary>A shipped template by its id, or null.</summary>
    public static DefinedProcedure? Template(string id) =>
        DefinitionTemplates.Ids.Contains(id)
            ? Templates.GetOrAdd(id, _ => new(DefinitionFile.Read(DefinitionTemplates.Text(id)!).Definition!))
            : null;

    /// <summary>A passed instrument serves within its widest MPE, and a calibrated one by its corrections.</summary>
    public override Device? AsStandard(Record record, Evaluation result)
    {
        var points = result.Points.Select(point => point.Values).ToList();
        var device = record.Instrument?.Clone() ?? new();
        if (
            result.Verdict == Verdict.Pass
            && points.Count > 0
            && points.All(point => point.ContainsKey(PointValueNames.Mpe))
        )
        {
            device.Mpe = new() { Absolute = points.Max(point => point[PointValueNames.Mpe]) };
            return device;
        }

        if (
            result.Verdict != Verdict.Calibrated
            || !points.All(point => point.ContainsKey(MeanError) && point.ContainsKey(ExpandedU))
        )
        {
            return null;
        }

        // A point stands at its nominal pressure, so that an instrument which reads low still covers its whole range.
        device.CertifiedPoints.Clear();
        device.CertifiedPoints.AddRange(
            points.Select(point => new CertifiedPoint
            {
                Indication = point[Pressure],
                Correction = 0 - point[MeanError],
                ExpandedUncertainty = point[ExpandedU],
                CoverageFactor = 2,
            })
        );
        return device;
    }

    internal override Record WithPreviousResult(Record record, Evaluation earlier)
    {
        var copy = record.Clone();
        var points = earlier
            .Points.Select(point => point.Values)
            .Where(point => point.ContainsKey(Pressure) && point.ContainsKey(MeanError))
            .Select(point => new Indicator.Types.PreviousPoint
            {
                Pressure = point[Pressure],
                MeanError = point[MeanError],
            })
            .ToList();
        if (definition.UsesPrevious && points.Count > 0 && copy.Indicator is not { Previous.Count: > 0 })
        {
            (copy.Indicator ??= new()).Previous.AddRange(points);
        }

        return copy;
    }

    internal override IEnumerable<string> AuxiliarySerials(Record record) => [];

    internal override int? LongestInterval(VerificationKind kind) =>
        kind == VerificationKind.InService ? null : definition.Interval?.Months;

    /// <summary>How much of its limit the error uses; where it has no limit, the error itself.</summary>
    internal override DriftWatch Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues) =>
        lastValues.ContainsKey(DriftValueNames.ErrorOfSpan) && !lastValues.ContainsKey(DriftValueNames.ErrorOfMpe)
            ? new(DriftValueNames.ErrorOfSpan, "%", null, DriftLimitOn.Value)
            {
                AsFoundValue = DriftValueNames.AsFoundOfSpan,
            }
            : new(DriftValueNames.ErrorOfMpe, "%", 100, DriftLimitOn.Value)
            {
                AsFoundValue = DriftValueNames.AsFoundOfMpe,
            };

    internal override void CorrectPressures(Record record, Func<double, double> truePressure)
    {
        foreach (var reading in record.Indicator?.Readings.Concat(record.Indicator.AsFound) ?? [])
        {
            reading.ActualPressure = truePressure(
                reading.HasActualPressure ? reading.ActualPressure : reading.Pressure
            );
        }
    }

    /// <summary>No meter is used.</summary>
    internal override void CorrectOutputs(Record record, Func<double, double> trueValue) { }

    private static DefinedProcedure? Compile(string text, out RecordFault? fault)
    {
        var (definition, mistakes) = DefinitionFile.Read(text);
        fault = definition is null ? new("definition.text", mistakes[0].Message) : null;
        if (ByHash.Count >= MostKept)
        {
            ByHash.Clear();
        }

        return definition is null ? null : ByHash.GetOrAdd(definition.Sha256, new DefinedProcedure(definition));
    }
}

/// <summary>The largest error of a whole record, as left and as found, in percent of the span and of its limit.</summary>
internal static class DriftValueNames
{
    public const string ErrorOfSpan = "errorPercentOfSpan";
    public const string AsFoundOfSpan = "asFoundPercentOfSpan";
    public const string ErrorOfMpe = "errorPercentOfMpe";
    public const string AsFoundOfMpe = "asFoundPercentOfMpe";
}
