using System.Collections;
using System.Globalization;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Contracts.Reporting;

/// <summary>Puts recorded values into words. What was not recorded gives null.</summary>
internal static class RecordedValues
{
    public static Text? Class(Device device) => device.HasAccuracyClass ? Class(device.AccuracyClass) : null;

    public static Text Class(double accuracyClass) =>
        ReportTexts.Get("class", accuracyClass == 1 ? "1.0" : Figure.Short(accuracyClass));

    public static Text? Range(MeasuringRange? range) =>
        range switch
        {
            not { HasLower: true, HasUpper: true } => null,
            { Unit: "digital" } => ReportTexts.Get("range.digital", Range(range.Lower, range.Upper, "")),
            _ => ReportTexts.Plain(Range(range.Lower, range.Upper, range.Unit)),
        };

    public static string Range(double lower, double upper, string unit) =>
        $"({Figure.Exact(lower)}～{Figure.Exact(upper)}){Figure.After(unit)}";

    /// <summary>A range with its two ends as figures, for the DCC.</summary>
    public static ReportCell? Ends(MeasuringRange? range) =>
        Range(range) is { } text
            ? new(text, Figure.Exact(range!.Lower, range.Unit)) { Upper = Figure.Exact(range.Upper, range.Unit) }
            : null;

    /// <summary>The one value, or the range that several cover.</summary>
    public static ReportCell? Spread(IReadOnlyList<double> values, string unit)
    {
        if (values.Count == 0)
        {
            return null;
        }

        var decimals = Math.Max(1, Figure.Resolution(values));
        var (lowest, highest) = (
            Figure.Fixed(values.Min(), decimals, unit),
            Figure.Fixed(values.Max(), decimals, unit)
        );
        return lowest == highest
            ? lowest
            : new ReportCell(ReportTexts.Plain($"({lowest.Number}～{highest.Number}){Figure.After(unit)}"), lowest)
            {
                Upper = highest,
            };
    }

    public static Text? Mpe(Mpe? mpe, string unit)
    {
        Text?[] parts =
        [
            mpe is { HasPercentOfReading: true }
                ? ReportTexts.Get("mpe.reading", Figure.Exact(mpe.PercentOfReading, "%"))
                : null,
            mpe is { HasPercentOfSpan: true }
                ? ReportTexts.Get("mpe.span", Figure.Exact(mpe.PercentOfSpan, "%"))
                : null,
            mpe is { HasAbsolute: true } ? ReportTexts.Plain(Figure.Exact(mpe.Absolute, unit).ToString()) : null,
        ];
        return parts.Count(part => part is not null) switch
        {
            0 => null,
            1 => ReportTexts.Get("mpe.one", ReportTexts.Join("", "", parts)),
            _ => ReportTexts.Get("mpe.sum", ReportTexts.Join(" + ", " + ", parts)),
        };
    }

    /// <summary>The value of gravity, and where it comes from.</summary>
    public static ReportCell? Gravity(Gravity? gravity)
    {
        if (gravity is { HasMeasuredMS2: true })
        {
            return Sourced(Figure.Exact(gravity.MeasuredMS2).Value, ReportTexts.Get("gravity.measured"));
        }

        if (gravity is not null && LocalGravity.OfCity(gravity.City) is { } listed)
        {
            return Sourced(listed, ReportTexts.Plain(gravity.City));
        }

        if (gravity is not { HasLatitudeDeg: true, HasAltitudeM: true })
        {
            return null;
        }

        var (latitude, altitude) = (Figure.Exact(gravity.LatitudeDeg, "°"), Figure.Exact(gravity.AltitudeM, "m"));
        var computed = Rounding.ToDecimals(LocalGravity.At(latitude.Value, altitude.Value), 6);
        return Sourced(computed, ReportTexts.Get("gravity.formula", latitude, altitude));

        static ReportCell Sourced(decimal value, Text source)
        {
            var figure = new Figure(value, "m/s²");
            return new(ReportTexts.Get("aside", figure, source), figure);
        }
    }

    /// <summary>Any field of any part of a record.</summary>
    public static ReportCell? Of(IMessage owner, FieldDescriptor field, Record record)
    {
        var unit = Glossary.Unit(field, record);
        return field.ValueIn(owner) switch
        {
            IList<double> numbers => string.Join(", ", numbers.Select(number => Figure.Exact(number).Number))
                + Figure.After(unit),
            IList list => ReportTexts.Join(
                "\n",
                "\n",
                list.OfType<IMessage>().Select(element => Of(element, record)).OfType<Text>()
            ),
            double number => Figure.Exact(number, unit),
            int count => unit == "month" ? ReportTexts.Get("months", count) : new Figure(count, unit),
            bool yes => ReportTexts.Get(yes ? "yes" : "no"),
            string id when IsItemId(field) => Evaluating.Procedures.Of(record).ItemName(id),
            string text => text,
            Enum choice => Choice(
                field.EnumType.FindValueByNumber(Convert.ToInt32(choice, CultureInfo.InvariantCulture))
            ),
            Mpe mpe => Mpe(mpe, (owner as Device)?.Range?.Unit ?? ""),
            MeasuringRange range when Ends(range) is { } ends => ends,
            IMessage part => Of(part, record),
            _ => null,
        };
    }

    /// <summary>Why an inspection was not made, or its outcome and what was seen.</summary>
    public static Text? Outcome(Check check) =>
        check switch
        {
            { HasOk: true } => Noted(
                ReportTexts.Get(check.Ok ? "conforms" : "conformsNot"),
                $"{check.Note} {check.Waived}".Trim()
            ),
            { Waived.Length: > 0 } => Noted(ReportTexts.Get("waived"), $"{check.Waived} {check.Note}".Trim()),
            _ => string.IsNullOrWhiteSpace(check.Note) ? null : ReportTexts.Plain(check.Note),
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

            Gravity gravity when HasOneSource(gravity) && Gravity(gravity) is { } value => value.Text,
            LoadPiece piece => ReportTexts.Plain(
                Figure.Exact(piece.MassKg, "kg")
                    + (piece.HasDensityKgM3 ? $" ({Figure.Exact(piece.DensityKgM3, "kg/m³")})" : "")
            ),
            _ => Fields(part, record),
        };

    // A weight's mark is the only key in words that is the user's own.
    private static bool IsItemId(FieldDescriptor field) => field.IsKey() && field.ContainingType != Weight.Descriptor;

    private static bool HasOneSource(Gravity gravity) =>
        gravity.GivenFields().Count() == (gravity.HasLatitudeDeg && gravity.HasAltitudeM ? 2 : 1);

    /// <summary>Each field that is given, by its name.</summary>
    public static Text? Fields(IMessage part, Record record)
    {
        List<Text> named = [.. part.Descriptor.Fields.InDeclarationOrder().Select(Named).OfType<Text>()];
        return named.Count == 0 ? null : ReportTexts.Join("; ", "；", named);

        Text? Named(FieldDescriptor field)
        {
            var key = field.FieldType == FieldType.Message ? "aside" : "named";
            return Of(part, field, record) is { } value
                ? ReportTexts.Get(key, Glossary.Field(field), value.Text)
                : null;
        }
    }
}
