using System.Globalization;
using Calibration.Contracts.Forms;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>
/// A range and a maximum permissible error have three fields each, and on paper one label: <c>(0~1.6)MPa</c>,
/// <c>±0.02%FS</c>.
/// </summary>
internal static class WholeBoxes
{
    /// <summary>A box for each range and each error of a section.</summary>
    public static IEnumerable<FormBox> Of(FormSection section) =>
        section.Boxes.Select(Around).OfType<FormBox>().DistinctBy(box => box.Path);

    /// <summary>The box of the range or error that a box is a part of; null if it is a part of neither.</summary>
    public static FormBox? Around(FormBox part)
    {
        var type = part.Field.ContainingType;
        if (type != MeasuringRange.Descriptor && type != Mpe.Descriptor)
        {
            return null;
        }

        var whole = new FormBox(part.Path.Parent, part.Need) { Label = Glossary.Field(part.Path.Parent.Field) };
        return whole with { OtherLabels = [Explained(whole).English, Explained(whole).Chinese] };
    }

    public static bool IsRange(FormBox box) =>
        box.Field.FieldType == FieldType.Message && box.Field.MessageType == MeasuringRange.Descriptor;

    /// <summary>Its label, with a word on how to fill it in.</summary>
    public static Text Explained(FormBox whole) =>
        Faults.Texts.Get(IsRange(whole) ? "form.range" : "form.mpe", whole.Label);

    /// <summary>An error as one text; null if that would not read back the same.</summary>
    public static string? Spell(Mpe mpe, string rangeUnit)
    {
        (bool Given, double Value, string Of)[] parts =
        [
            (mpe.HasPercentOfReading, mpe.PercentOfReading, "%RD"),
            (mpe.HasPercentOfSpan, mpe.PercentOfSpan, "%FS"),
            (mpe.HasAbsolute, mpe.Absolute, rangeUnit),
        ];
        var terms = parts
            .Where(part => part.Given)
            .Select(part => part.Value.ToString(CultureInfo.InvariantCulture) + part.Of)
            .ToList();
        var text = terms is [var only] ? "±" + only : $"±({string.Join('+', terms)})";
        return mpe.Equals(PermissibleErrors.Read(new GridCell(1, 1, text), default, rangeUnit).Value) ? text : null;
    }
}
