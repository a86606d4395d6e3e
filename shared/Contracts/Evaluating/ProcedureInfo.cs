using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Evaluating;

/// <summary>All that a service needs to know of a procedure.</summary>
public abstract class ProcedureInfo
{
    private protected ProcedureInfo(string id, int bodyFieldNumber) => (Id, Body) = (id, Record.Descriptor.FindFieldByNumber(bodyFieldNumber));

    /// <summary>What a record's <c>procedure</c> holds, such as <c>JJG 59-2022</c>.</summary>
    public string Id { get; }

    /// <summary>What it applies to.</summary>
    public Text Name => Glossary.Procedure(Id);

    /// <summary>The field of a record that holds its readings.</summary>
    public FieldDescriptor Body { get; }

    /// <summary>True for a calibration, which has no kind and neither passes nor fails.</summary>
    public abstract bool IsCalibration { get; }

    /// <summary>The longest interval after this kind of work; null where none is set: an in-service check and a calibration.</summary>
    public abstract int? MaxIntervalMonths(Record.Types.Kind kind);

    /// <summary>A copy of a record with an earlier result's <see cref="Evaluation.Values"/> as its previous result, unless it has one or needs none.</summary>
    public abstract Record WithPrevious(Record record, IReadOnlyDictionary<string, double> earlierValues);

    /// <summary>The record's instrument with the constants that its result gives it as a standard, less certificate and date; null if it gives none.</summary>
    public abstract Device? AsStandard(Record record, Evaluation result);

    /// <summary>Why a record's standard or meter is expired or unfit for its instrument, as far as the heading tells. It never throws.</summary>
    public abstract IReadOnlyList<Finding> StandardFindings(Record record);

    /// <summary>The result that is watched from one verification of an instrument to the next; null if there is none.</summary>
    public abstract DriftRule? Drift(Device instrument);

    internal abstract Evaluation Evaluate(Record record);

    internal abstract Plan Plan(Record heading, IEnumerable<Device> candidates);
}
