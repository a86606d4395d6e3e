using System.Globalization;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Forms;
using Calibration.Records.Grids;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Values;

/// <summary>The value of a message's field, from a cell and for one.</summary>
internal static class FieldValues
{
    public static bool IsNumber(FieldDescriptor field) => field.FieldType is FieldType.Double or FieldType.Int32;

    /// <summary>
    /// Whether a field's cell says how its file writes decimals. A class such as 0.02级 is a name, and keeps its point
    /// everywhere.
    /// </summary>
    public static bool ShowsMarks(FieldDescriptor field) => IsNumber(field) && !IsClass(field);

    public static bool IsDate(FieldDescriptor field) =>
        field is { FieldType: FieldType.String, JsonName: "date" or "validUntil" or "receivedOn" };

    /// <summary>Reads a cell as the field's own type. The unit is the one that the field is kept in.</summary>
    public static CellValue Read(
        GridCell filled,
        FieldDescriptor field,
        string unit,
        DecimalMarks marks,
        CellUnit? heading = null
    ) => Scalars.Read(filled, cell => field.FieldType switch
            {
                FieldType.Double when IsClass(field) => Scalars.AccuracyClass(cell),
                FieldType.Double => ReadNumber(WithoutPlusMinus(cell, field), field, number =>
                    Quantities.Read(number, UnitOf(field, unit), marks, heading)
                ),
                FieldType.Int32 when unit == "month" => Scalars.Months(cell, marks, heading),
                FieldType.Int32 => Scalars.Whole(
                    cell,
                    Quantities.Read(cell with { Text = cell.Text.TrimStart('第').TrimEnd('次') }, CellUnits.One, marks)
                ),
                FieldType.Bool => field.Name == "ok" ? Scalars.Conformity(cell) : Scalars.Flag(cell),
                FieldType.Enum => ReadChoice(cell, field.EnumType),
                FieldType.String => ReadText(cell, field),
                _ => throw new ArgumentException(
                    $"{field.FullName} is not a number, a choice or a text.",
                    nameof(field)
                ),
            });

    public static CellUnit? UnitOf(FieldDescriptor field, string unit) =>
        CellUnits.Of(unit)
        ?? CellUnits.Find(unit)
        ?? (FieldUnits.SourceOf(field) == UnitSource.Name ? CellUnits.One : null);

    /// <summary>What a sheet shows for a value: a number, a date or a text.</summary>
    public static object Show(object value, FieldDescriptor field, Language language) =>
        value switch
        {
            bool flag when field.Name == "ok" => Synonyms.First(flag ? "words.pass" : "words.fail").In(language),
            bool flag => Synonyms.First(flag ? "words.yes" : "words.no").In(language),
            Enum
                when field.EnumType.FindValueByNumber(Convert.ToInt32(value, CultureInfo.InvariantCulture))
                    is { } choice => Glossary.Enum(choice).In(language),
            string text when IsDate(field) && DateOnly.TryParseExact(text, "O", out var date) => date,
            BoundedValue => value.ToString()!,
            _ => value,
        };

    /// <summary>What a cell's drop-down list offers.</summary>
    public static string[] Choices(FieldDescriptor field, Language language) =>
        field.FieldType switch
        {
            FieldType.Bool => [(string)Show(true, field, language), (string)Show(false, field, language)],
            FieldType.Enum =>
            [
                .. field
                    .EnumType.Values.Where(value => value.Number != 0)
                    .Select(value => Glossary.Enum(value).In(language)),
            ],
            _ => [],
        };

    /// <summary>Whether a cell says "not measured", which keeps its row in the record without a value.</summary>
    public static bool IsUnmeasured(GridCell cell) =>
        cell.Kind == CellKind.Text && Synonyms.Match("words.unmeasured", cell.Text);

    public static Text UnknownProcedure(GridCell cell) =>
        CellValue
            .Refused(
                "form.procedure",
                cell,
                string.Join(", ", Procedures.All.Select(it => it.Id).Concat(DefinitionTemplates.Ids))
            )
            .Error!;

    private static bool IsClass(FieldDescriptor field) => field.JsonName is "accuracyClass" or "verifiedAsClass";

    private static CellValue ReadNumber(GridCell cell, FieldDescriptor field, Func<GridCell, CellValue> read) =>
        BoundedValue.Read(cell, field, read) ?? read(cell);

    private static CellValue AsIsoText(CellValue date) =>
        date.Value is DateOnly day ? new(day.ToString("O", CultureInfo.InvariantCulture), null) : date;

    private static GridCell WithoutPlusMinus(GridCell cell, FieldDescriptor field) =>
        field.ContainingType == Mpe.Descriptor
        || field.Name.Contains("half_width", StringComparison.Ordinal)
        || field.Name.EndsWith("mpe_percent", StringComparison.Ordinal)
        || field.Name == "limit_percent"
            ? cell with
            {
                Text = cell.Text.TrimStart('±'),
            }
            : cell;

    private static CellValue ReadText(GridCell cell, FieldDescriptor field) =>
        field.JsonName switch
        {
            _ when IsDate(field) => AsIsoText(Dates.Read(cell)),
            "procedure" => Procedures.Named(cell.Text) is { } named
                ? new(named.Id, null)
                : new(null, UnknownProcedure(cell)),
            "unit" => Ranges.ReadUnit(cell),
            "serial" or "certificate" or "id" => Scalars.Identifier(cell),

            // Any text in these two sets a reading or a check aside. "No" must not, nor a number that slipped into the column.
            "superseded"
            or "waived" when cell.Kind != CellKind.Exact && Synonyms.Match("words.no", cell.Text) && cell.Text != "0" =>
                default,
            "superseded"
            or "waived" when cell.Kind != CellKind.Exact && Quantities.Read(cell, null, default).Error is null =>
                CellValue.Refused("cell.reason", cell),
            _ => Scalars.Text(cell),
        };

    private static CellValue ReadChoice(GridCell cell, EnumDescriptor type)
    {
        var key = Typing.Key(cell.Text);
        var choices = type
            .Values.Where(value => value.Number != 0)
            .Select(value => (Value: value, Name: Glossary.Enum(value)))
            .ToList();
        var found = choices.Find(choice =>
            key == Typing.Key(choice.Name.Chinese)
            || key == Typing.Key(choice.Name.English)
            || key == Typing.Key(choice.Value.Name)
            || Synonyms.Match($"words.{type.Name}.{choice.Value.Name}", cell.Text)
        );
        return found.Value is null
            ? CellValue.Refused(
                "cell.choice",
                cell,
                new Text(
                    string.Join(", ", choices.Select(choice => choice.Name.English)),
                    string.Join('、', choices.Select(choice => choice.Name.Chinese))
                )
            )
            : new(Enum.ToObject(type.ClrType, found.Value.Number), null);
    }
}
