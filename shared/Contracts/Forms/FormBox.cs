using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Forms;

/// <summary>The place of one number, text or choice: a labelled box, or a column of a table.</summary>
/// <param name="Path">From the record. It names no element of a list, except by keys in a list of items that have ids.</param>
/// <param name="Need">How much it is needed, if its section is.</param>
/// <param name="Count">How many values of a list it has room for while it is empty.</param>
internal sealed record FormBox(FieldPath Path, FormNeed Need, int Count = 1)
{
    public FieldDescriptor Field => Path.Field;

    /// <summary>Its name within its section, without a unit. Unless a form gives one, it is made from the names of the fields.</summary>
    public Text Label { get; init; } = FormTexts.None;

    /// <summary>What else people call it. A label that was ever written on a form stays among these.</summary>
    public IReadOnlyList<string> OtherLabels { get; init; } = [];

    /// <summary>Its unit, where the field does not tell it.</summary>
    public Func<Record, string>? Unit { get; init; }

    /// <summary>The texts that it offers, where the field does not tell them.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Where a value such as <c>&gt;500</c> is kept; null if the box takes none.</summary>
    public LowerBound? Bound { get; init; }

    /// <summary>The field that stands in for this one in a lab's own layout, which has no such box.</summary>
    public FieldPath? StandIn { get; init; }

    /// <summary>The unit that the value is kept in; empty if it has none, or the record does not give it yet.</summary>
    /// <param name="record">The record.</param>
    /// <param name="place">The box's path with its elements, if it lies in a list.</param>
    public string UnitIn(Record record, FieldPath? place = null)
    {
        if (Unit is not null || FieldUnits.SourceOf(Field) != UnitSource.OwnRange)
        {
            return Unit?.Invoke(record) ?? Glossary.Unit(Field, record);
        }

        for (var above = (place ?? Path).Parent; !above.Steps.IsEmpty; above = above.Parent)
        {
            var owner = above.Get(record);
            if ((owner as MeasuringRange ?? (owner as Device)?.Range) is { } range)
            {
                return range.Unit == "digital" ? record.Instrument?.Range?.Unit ?? "" : range.Unit;
            }
        }

        return "";
    }
}

/// <summary>The list that keeps the values of a box which are known only to exceed a number.</summary>
/// <param name="Path">That list. It stands beside the box's own.</param>
/// <param name="OfInfinity">The most that is known of a reading of ∞, which does not say where the meter's scale ends.</param>
internal sealed record LowerBound(FieldPath Path, double OfInfinity);
