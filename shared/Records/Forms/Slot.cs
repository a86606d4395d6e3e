using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Values;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>A field's place on a form.</summary>
/// <param name="Steps">The fields that lead from the record to it.</param>
/// <param name="Home">Those that lead to its section.</param>
/// <param name="Least">How many boxes it has when it has no value.</param>
/// <param name="Stroke">The stroke of its column, in a table that sets the two strokes side by side.</param>
internal sealed record Slot(
    FieldDescriptor[] Steps,
    FieldDescriptor[] Home,
    int Least,
    Stroke Stroke = Stroke.Unspecified
)
{
    public FieldDescriptor Field => Steps[^1];

    public string Path => PathOf(Steps);

    /// <summary>How many steps lead to the table's row or the span that holds it; 0 if the record itself does.</summary>
    public int Depth { get; } = Array.FindLastIndex(Home, step => step.IsRepeated) + 1;

    /// <summary>Whether it has numbered boxes, being a list or inside one.</summary>
    public bool IsNumbered => Steps.Skip(Depth).Any(step => step.IsRepeated);

    /// <summary>Whether it only says which reading a row is for. A plan fills these in, and a row that has no more is no reading.</summary>
    public bool IsPlanned { get; } =
        Steps[^1].ContainingType != RedOil.Types.Segment.Descriptor
        && (
            Steps[^1].GetOptions()?.GetExtension(EntryOptionsExtensions.Key) == true
            || Steps[^1].JsonName is "stroke" or "pressure"
        );

    /// <summary>Its label, without a number or a unit: the names of the steps that its section's title does not already say.</summary>
    public Text Name => (Least == 0 ? null : Faults.Texts.Find("label." + ShortPath)) ?? ComposedName;

    /// <summary>The other labels that it is known by, its JSON path among them.</summary>
    public IEnumerable<string> Synonyms =>
        Stroke != Stroke.Unspecified
            ? []
            :
            [
                ShortPath,
                ComposedName.English,
                ComposedName.Chinese,
                .. Values.Synonyms.All("label." + ShortPath),
                .. Values.Synonyms.All("synonym." + ShortPath),
            ];

    private string ShortPath => PathOf([.. Spoken]);

    private Text ComposedName
    {
        get
        {
            var names = Spoken.Select(Glossary.Field).ToList();
            if (Stroke != Stroke.Unspecified)
            {
                names.Insert(
                    0,
                    Glossary.Enum(
                        RecordReflection
                            .Descriptor.FindTypeByName<EnumDescriptor>(nameof(Stroke))
                            .FindValueByNumber((int)Stroke)
                    )
                );
            }

            return new(
                string.Join(": ", names.Select(name => name.English)),
                string.Concat(names.Select(name => name.Chinese))
            );
        }
    }

    private IEnumerable<FieldDescriptor> Spoken =>
        Steps
            .Skip(Steps.AsSpan().CommonPrefixLength(Home))
            .Where(step =>
                step.RealContainingOneof is null
                && !(step.ContainingType == Check.Descriptor && step.FieldNumber == Check.OkFieldNumber)
            );

    public static string PathOf(FieldDescriptor[] steps) => string.Join('.', steps.Select(step => step.JsonName));

    /// <summary>The unit that the field is kept in; empty if it has none, or the record does not give it yet.</summary>
    public string UnitIn(Record record)
    {
        if (FieldUnits.SourceOf(Field) != UnitSource.OwnRange)
        {
            return Glossary.Unit(Field, record);
        }

        var owner = Steps[..^2]
            .Aggregate((IMessage?)record, (message, step) =>
                message is null ? null : (IMessage?)step.Accessor.GetValue(message)
            );
        var unit = (owner as Device)?.Range?.Unit ?? (owner as Transmitter)?.Output?.Unit;
        return (unit == "digital" ? record.Instrument?.Range?.Unit : unit) ?? "";
    }
}
