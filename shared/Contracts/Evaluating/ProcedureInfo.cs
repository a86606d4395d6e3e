using System.Collections.ObjectModel;
using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating;

/// <summary>
/// All that is particular to a procedure. Whatever a procedure must say is abstract, so that an omission does not
/// compile.
/// </summary>
public abstract partial class ProcedureInfo
{
    private protected ProcedureInfo(string id, int bodyFieldNumber, string standardClause) =>
        (Id, Body, StandardClause) = (id, Record.Descriptor.FindFieldByNumber(bodyFieldNumber), standardClause);

    /// <summary>What a record's <c>procedure</c> holds, such as <c>JJG 59-2022</c>.</summary>
    public string Id { get; }

    /// <summary>What it applies to.</summary>
    public abstract Text Name { get; }

    /// <summary>The field of a record that holds its readings.</summary>
    public FieldDescriptor Body { get; }

    /// <summary>True for a calibration, which has no kind and neither passes nor fails.</summary>
    public bool IsCalibration => LongestInterval(VerificationKind.First) is null;

    /// <summary>The clause on the choice of standards.</summary>
    internal string StandardClause { get; }

    /// <summary>How else people write it, besides its id and its name.</summary>
    internal abstract IReadOnlyList<string> Aliases { get; }

    /// <summary>Words in an instrument's name that suggest it. One that begins with a minus rules it out.</summary>
    internal abstract IReadOnlyList<string> InstrumentNames { get; }

    /// <summary>A sound and complete record. Each call gives a new copy.</summary>
    internal abstract Record Example { get; }

    /// <summary>The JSON paths, within the body, of what belongs to the instrument and is kept in the register.</summary>
    internal abstract IReadOnlyList<string> NameplateFields { get; }

    /// <summary>The body's field that says whether the verification is mandatory; null if it has none.</summary>
    internal abstract FieldDescriptor? MandatoryField { get; }

    /// <summary>The body's field that <see cref="WithPrevious"/> fills; null if it has none.</summary>
    internal abstract FieldDescriptor? PreviousField { get; }

    /// <summary>The body's <see cref="MeasuringRange"/> of the instrument's output; null if the instrument is read by eye.</summary>
    internal abstract FieldDescriptor? OutputField { get; }

    /// <summary>The results that are copied from a paper certificate, the chief one first.</summary>
    internal abstract IReadOnlyList<string> CertifiedValues { get; }

    /// <summary>True if a meter may read the instrument's output.</summary>
    internal bool UsesMeter => OutputField is not null;

    /// <summary>The longest interval after this kind of work; null where none is set: an in-service check and a calibration.</summary>
    public int? MaxIntervalMonths(Record.Types.Kind kind) => LongestInterval((VerificationKind)kind);

    /// <summary>
    /// A copy of a record with an earlier result's <see cref="Evaluation.Values"/> as its previous result, unless it
    /// has one or needs none.
    /// </summary>
    public Record WithPrevious(Record record, IReadOnlyDictionary<string, double> earlierValues) =>
        WithPreviousResult(record, new() { Values = { earlierValues.ToDictionary() } });

    /// <summary>
    /// The record's instrument with the constants that its result gives it as a standard, less certificate and date;
    /// null if it gives none.
    /// </summary>
    public abstract Device? AsStandard(Record record, Evaluation result);

    /// <summary>
    /// Why a record's standard or meter is expired or unfit for its instrument, as far as the heading tells. It never
    /// throws.
    /// </summary>
    public IReadOnlyList<Finding> StandardFindings(Record record) =>
        [.. StandardRemarks(record, out _).Select(remark => EvaluationMessages.Finding(remark, this))];

    /// <summary>The result that should not change from one verification of an instrument to the next; null if there is none.</summary>
    public DriftRule? Drift(Device instrument) =>
        Watch(instrument, ReadOnlyDictionary<string, double>.Empty) is { LimitOn: DriftLimitOn.Change } watch
            ? new(watch.Value, watch.Limit)
            : null;

    /// <summary>The range of a record's output; null if it has none.</summary>
    internal MeasuringRange? Output(Record? record) =>
        record is not null && Body.Accessor.GetValue(record) is IMessage body
            ? (MeasuringRange?)OutputField?.Accessor.GetValue(body)
            : null;

    /// <summary>A copy of a record, or a new one, with this range of the output; null if the procedure has no output.</summary>
    internal Record? WithOutput(Record? record, MeasuringRange output)
    {
        if (OutputField is null)
        {
            return null;
        }

        var copy = record?.Clone() ?? new();
        var body = (IMessage?)Body.Accessor.GetValue(copy) ?? Body.MessageType.Parser.ParseFrom([]);
        OutputField.Accessor.SetValue(body, output);
        Body.Accessor.SetValue(copy, body);
        return copy;
    }

    /// <summary>True unless the instrument is read by eye, or its output is digital.</summary>
    internal bool NeedsMeter(Record record) => UsesMeter && Output(record)?.Unit != "digital";

    /// <summary>The same as <see cref="StandardFindings"/>, with what could not be read.</summary>
    internal List<Remark> StandardRemarks(Record record, out IReadOnlyList<RecordFault> faults)
    {
        var root = new RecordPart<Record>(record);
        Screening.Screen(root);
        List<Remark> remarks = [.. HeadingReader.Read(root, needsRoom: false).ExpiredStandards(StandardClause)];
        try
        {
            remarks.AddRange([.. StandardProblems(root), .. HeadingRules.StandardProblems(record, this)]);
        }
        catch (ArithmeticException)
        {
            root.At(r => r.Standard).Refuse("impossible");
        }

        faults = root.Faults;
        return remarks;
    }

    /// <summary>
    /// A copy of a record with an earlier result of its instrument as its previous result, unless it has one or needs
    /// none.
    /// </summary>
    internal abstract Record WithPreviousResult(Record record, Evaluation earlier);

    /// <summary>The serials of the auxiliary standards that the body names, such as a resistor.</summary>
    internal abstract IEnumerable<string> AuxiliarySerials(Record record);

    /// <summary>In months; null for an in-service check, and for every kind in a calibration.</summary>
    internal abstract int? LongestInterval(VerificationKind kind);

    /// <summary>What is followed for drift; null if nothing is.</summary>
    /// <param name="instrument">The instrument's nameplate.</param>
    /// <param name="lastValues">The values of its last result, which may hold the limit; empty if it has none.</param>
    internal abstract DriftWatch? Watch(Device instrument, IReadOnlyDictionary<string, double> lastValues);

    /// <summary>For a recall: replaces each pressure that the standard gave, in the instrument's unit, by the true one.</summary>
    internal abstract void CorrectPressures(Record record, Func<double, double> truePressure);

    /// <summary>For a recall: replaces each value that the meter showed by the true one.</summary>
    internal abstract void CorrectOutputs(Record record, Func<double, double> trueValue);

    /// <summary>
    /// Reads all of a record, noting its faults, and judges what it can. Null if a value is bad, or the instrument is
    /// not yet described.
    /// </summary>
    internal abstract Assessment? Assess(RecordPart<Record> record);

    /// <summary>
    /// Why the standards are unfit for the work that the heading announces. What cannot be read is noted, and not
    /// judged.
    /// </summary>
    internal abstract IEnumerable<Remark> StandardProblems(RecordPart<Record> heading);

    /// <summary>
    /// Plans the work, and writes its points and test pressures into <paramref name="skeleton"/>. Null if the heading
    /// has faults.
    /// </summary>
    internal abstract WorkOutline? PlanWork(RecordPart<Record> heading, Record skeleton);

    /// <summary>A record that is embedded from the procedure's folder.</summary>
    private protected Record EmbeddedExample(string file = "example.json")
    {
        var folder = GetType().Namespace!.Split('.')[^1];
        using var reader = new StreamReader(GetType().Assembly.GetManifestResourceStream($"{folder}/{file}")!);
        return Record.Parser.ParseJson(reader.ReadToEnd());
    }
}
