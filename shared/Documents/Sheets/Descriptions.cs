using System.Collections;
using System.Globalization;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Sheets;

/// <summary>Puts recorded values into words. What was not recorded gives null.</summary>
internal static class Descriptions
{
    public static Text? Class(Device device) =>
        device.HasAccuracyClass
            ? DocumentTexts.Get(
                "class",
                device.AccuracyClass.ToString(
                    device.AccuracyClass == 1 ? "0.0" : "0.##########",
                    CultureInfo.InvariantCulture
                )
            )
            : null;

    public static Text? Range(MeasuringRange? range) =>
        range is not { HasLower: true, HasUpper: true } ? null
        : range.Unit == "digital" ? DocumentTexts.Get("range.digital", Range(range.Lower, range.Upper, ""))
        : DocumentTexts.Plain(Range(range.Lower, range.Upper, range.Unit));

    public static string Range(double lower, double upper, string unit) =>
        $"({Figures.Exact(lower)}～{Figures.Exact(upper)}){Figure.After(unit)}";

    /// <summary>The one value, or the range that several cover.</summary>
    public static Cell? Spread(IReadOnlyList<double> values, string unit)
    {
        if (values.Count == 0)
        {
            return null;
        }

        var decimals = Math.Max(1, Figures.Resolution(values));
        var (lowest, highest) = (
            Figures.Fixed(values.Min(), decimals, unit),
            Figures.Fixed(values.Max(), decimals, unit)
        );
        return lowest == highest
            ? lowest
            : new Cell(DocumentTexts.Plain($"({lowest.Number}～{highest.Number}){Figure.After(unit)}"), lowest)
            {
                Upper = highest,
            };
    }

    public static Text? Mpe(Mpe? mpe, string unit)
    {
        Text[] parts = mpe is null
            ? []
            :
            [
                .. mpe.HasPercentOfReading
                    ? [DocumentTexts.Get("mpe.reading", Figures.Exact(mpe.PercentOfReading, "%"))]
                    : Array.Empty<Text>(),
                .. mpe.HasPercentOfSpan
                    ? [DocumentTexts.Get("mpe.span", Figures.Exact(mpe.PercentOfSpan, "%"))]
                    : Array.Empty<Text>(),
                .. mpe.HasAbsolute
                    ? [DocumentTexts.Plain(Figures.Exact(mpe.Absolute, unit).ToString())]
                    : Array.Empty<Text>(),
            ];
        return parts.Length == 0
            ? null
            : DocumentTexts.Get(parts.Length == 1 ? "mpe.one" : "mpe.sum", DocumentTexts.Join(" + ", " + ", parts));
    }

    /// <summary>The value of gravity, and where it comes from.</summary>
    public static Cell? Gravity(Gravity? gravity)
    {
        const string Unit = "m/s²";
        var (value, source) = gravity switch
        {
            { HasMeasuredMS2: true } => (
                Figures.Exact(gravity.MeasuredMS2, Unit),
                DocumentTexts.Get("gravity.measured")
            ),
            not null when LocalGravity.OfCity(gravity.City) is { } listed => (
                new Figure(listed, Unit),
                DocumentTexts.Plain(gravity.City)
            ),
            { HasLatitudeDeg: true, HasAltitudeM: true } => (
                new Figure(
                    Rounding.ToDecimals(
                        LocalGravity.At(Rounding.ToDecimal(gravity.LatitudeDeg), Rounding.ToDecimal(gravity.AltitudeM)),
                        6
                    ),
                    Unit
                ),
                DocumentTexts.Get(
                    "gravity.formula",
                    Figures.Exact(gravity.LatitudeDeg, "°"),
                    Figures.Exact(gravity.AltitudeM, "m")
                )
            ),
            _ => default((Figure?, Text?)),
        };
        return value is null ? null : new(DocumentTexts.Get("aside", value, source), value);
    }

    /// <summary>Any field of any part of a record.</summary>
    public static Cell? Of(IMessage owner, FieldDescriptor field, Record record)
    {
        var (value, unit) = (field.Accessor.GetValue(owner), Glossary.Unit(field, record));
        return value switch
        {
            _ when field.HasPresence && !field.Accessor.HasValue(owner) => null,
            IList { Count: 0 } or false when !field.HasPresence => null,
            IList<double> numbers => string.Join(", ", numbers.Select(number => Figures.Exact(number).Number))
                + Figure.After(unit),
            IList list => DocumentTexts.Join(
                "\n",
                "\n",
                list.OfType<IMessage>().Select(element => Of(element, record)).OfType<Text>()
            ),
            double number => Figures.Exact(number, unit),
            int count => unit == "month" ? DocumentTexts.Get("months", count) : new Figure(count, unit),
            bool yes => DocumentTexts.Get(yes ? "yes" : "no"),
            string text => text,
            Enum choice => Choice(
                field.EnumType.FindValueByNumber(Convert.ToInt32(choice, CultureInfo.InvariantCulture))
            ),
            Mpe mpe => Mpe(mpe, (owner as Device)?.Range?.Unit ?? ""),
            IMessage part => Of(part, record),
            _ => null,
        };
    }

    public static Cell? Of(IMessage owner, int fieldNumber, Record record) =>
        Of(owner, owner.Descriptor.FindFieldByNumber(fieldNumber), record);

    /// <summary>Why an inspection was not made, or its outcome and what was seen.</summary>
    public static Text? Outcome(Check check) =>
        check switch
        {
            { HasOk: true } => Noted(
                DocumentTexts.Get(check.Ok ? "conforms" : "conformsNot"),
                $"{check.Note} {check.Waived}".Trim()
            ),
            { Waived.Length: > 0 } => Noted(DocumentTexts.Get("waived"), $"{check.Waived} {check.Note}".Trim()),
            _ => string.IsNullOrWhiteSpace(check.Note) ? null : DocumentTexts.Plain(check.Note),
        };

    /// <summary>A text with a user's note, which is printed once and not translated.</summary>
    public static Text Noted(Text text, string note) =>
        string.IsNullOrWhiteSpace(note) ? text : text with { Chinese = $"{text.Chinese}（{note}）" };

    private static Text? Choice(EnumValueDescriptor? value) =>
        value is null or { Number: 0 } ? null : Glossary.Enum(value);

    private static Text? Of(IMessage part, Record record) =>
        part switch
        {
            Check check => Outcome(check),
            MeasuringRange range when Range(range) is { } ends => ends,
            Gravity { HasHalfWidthMS2: false } gravity when Gravity(gravity) is { } value => value.Text,
            LoadPiece piece => DocumentTexts.Plain(
                Figures.Exact(piece.MassKg, "kg")
                    + (piece.HasDensityKgM3 ? $" ({Figures.Exact(piece.DensityKgM3, "kg/m³")})" : "")
            ),
            _ => Fields(part, record),
        };

    private static Text? Fields(IMessage part, Record record)
    {
        var named = part
            .Descriptor.Fields.InDeclarationOrder()
            .Select(field =>
                Of(part, field, record) is { } value
                    ? DocumentTexts.Get(
                        field.FieldType == FieldType.Message ? "aside" : "named",
                        Glossary.Field(field),
                        value.Text
                    )
                    : null
            )
            .OfType<Text>()
            .ToList();
        return named.Count == 0 ? null : DocumentTexts.Join("; ", "；", named);
    }
}
