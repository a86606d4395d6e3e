using Calibration.Contracts.Evaluating.Fields;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Judging;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating;

/// <summary>All that a service needs to know of a procedure.</summary>
public abstract partial class ProcedureInfo
{
    private protected ProcedureInfo(string id, int bodyFieldNumber, string standardClause) =>
        (Id, Body, StandardClause) = (id, Record.Descriptor.FindFieldByNumber(bodyFieldNumber), standardClause);

    /// <summary>What a record's <c>procedure</c> holds, such as <c>JJG 59-2022</c>.</summary>
    public string Id { get; }

    /// <summary>What it applies to.</summary>
    public Text Name => Glossary.Procedure(Id);

    /// <summary>The field of a record that holds its readings.</summary>
    public FieldDescriptor Body { get; }

    /// <summary>True for a calibration, which has no kind and neither passes nor fails.</summary>
    public bool IsCalibration => LongestInterval(Kind.First) is null;

    /// <summary>The clause on the choice of standards.</summary>
    internal string StandardClause { get; }

    /// <summary>True if a meter reads the instrument's output.</summary>
    internal virtual bool UsesMeter => false;

    /// <summary>The longest interval after this kind of work; null where none is set: an in-service check and a calibration.</summary>
    public int? MaxIntervalMonths(Record.Types.Kind kind) => LongestInterval((Kind)kind);

    /// <summary>A copy of a record with an earlier result's <see cref="Evaluation.Values"/> as its previous result, unless it has one or needs none.</summary>
    public virtual Record WithPrevious(Record record, IReadOnlyDictionary<string, double> earlierValues) =>
        record.Clone();

    /// <summary>The record's instrument with the constants that its result gives it as a standard, less certificate and date; null if it gives none.</summary>
    public virtual Device? AsStandard(Record record, Evaluation result) => null;

    /// <summary>Why a record's standard or meter is expired or unfit for its instrument, as far as the heading tells. It never throws.</summary>
    public IReadOnlyList<Finding> StandardFindings(Record record) =>
        [.. StandardRemarks(record, out _).Select(remark => EvaluationMessages.Finding(remark, Id))];

    /// <summary>The result that is watched from one verification of an instrument to the next; null if there is none.</summary>
    public virtual DriftRule? Drift(Device instrument) => null;

    /// <summary>The same as <see cref="StandardFindings"/>, with what could not be read.</summary>
    internal List<Remark> StandardRemarks(Record record, out IReadOnlyList<RecordFault> faults)
    {
        var root = Part.Root(record);
        Screening.Screen(record, root);
        List<Remark> remarks = [.. Headings.Read(root, needsRoom: false).ExpiredStandards(StandardClause)];
        try
        {
            remarks.AddRange(StandardProblems(root));
        }
        catch (ArithmeticException)
        {
            root.RefuseIf(true, "standard", "impossible");
        }

        faults = root.Faults;
        return remarks;
    }

    internal virtual int? LongestInterval(Kind kind) => null;

    /// <summary>Reads all of a record, noting its faults, and judges what it can. Null if a value is bad, or the instrument is not yet described.</summary>
    internal abstract Assessment? Assess(Part record);

    /// <summary>Why the standards are unfit for the work that the heading announces. What cannot be read is noted, and not judged.</summary>
    internal abstract IEnumerable<Remark> StandardProblems(Part heading);

    /// <summary>Plans the work, and writes its points and test pressures into <paramref name="skeleton"/>. Null if the heading has faults.</summary>
    internal abstract Outline? PlanWork(Part heading, Record skeleton);
}
