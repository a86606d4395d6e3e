using System.Globalization;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology;
using Calibration.Metrology.Texts;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records;

/// <summary>Reads what a person types or pastes, exactly as a workbook's cells are read.</summary>
public static class Cells
{
    /// <summary>Reads one value of a number, choice or text field; for a list, one element. It can be given to the field's accessor as it is.</summary>
    /// <param name="text">What was typed.</param>
    /// <param name="field">The field that it is for.</param>
    /// <param name="record">Gives the unit of a pressure or an output.</param>
    /// <param name="unit">The unit of a range's end or of an absolute error, which the record alone does not give.</param>
    public static CellValue Parse(string text, FieldDescriptor field, Record? record = null, string? unit = null) =>
        FieldValues.Read(GridCell.Typed(1, 1, text), field, unit ?? Glossary.Unit(field, record), default);

    /// <summary>Reads a block copied from a spreadsheet, with a field for each column. Every row has a value for each; empty rows stay, as blanks.</summary>
    /// <exception cref="RecordException">The block is past the <see cref="Limits"/>, or has a quote that is never closed.</exception>
    public static IReadOnlyList<IReadOnlyList<CellValue>> ParseBlock(
        string text,
        IReadOnlyList<FieldDescriptor> columns,
        Record? record = null
    )
    {
        var rows = CsvReader.Read(text, '\t', Limits.RecordRows).Rows.ToDictionary(row => row.Number);
        var marks = DecimalMarks.Of(
            rows.Values.SelectMany(row => row.Cells)
                .Where(cell => cell.Column <= columns.Count && FieldValues.ShowsMarks(columns[cell.Column - 1]))
        );
        return
        [
            .. Enumerable
                .Range(1, rows.Keys.DefaultIfEmpty().Max())
                .Select(number => ReadRow(rows.GetValueOrDefault(number) ?? new(number, []))),
        ];

        CellValue[] ReadRow(GridRow row) =>
            [
                .. columns.Select(
                    (field, i) => FieldValues.Read(row[i + 1], field, Glossary.Unit(field, record), marks)
                ),
                .. row
                    .Cells.Where(cell => cell.Column > columns.Count)
                    .Select(cell => CellValue.Refused("cell.noColumn", cell)),
            ];
    }

    /// <summary>Reads a range such as <c>(0.1~6)MPa</c> as a <see cref="MeasuringRange"/>.</summary>
    public static CellValue ParseRange(string text) =>
        Scalars.Read(GridCell.Typed(1, 1, text), cell => Ranges.Read(cell, default, ""));

    /// <summary>Reads a date such as <c>2026年3月12日</c> as a <see cref="DateOnly"/>.</summary>
    public static CellValue ParseDate(string text) => Scalars.Read(GridCell.Typed(1, 1, text), Dates.Read);

    /// <summary>A field's value as a person would type it.</summary>
    public static string Format(object? value, FieldDescriptor field, Language language) =>
        (value is null ? "" : FieldValues.Show(value, field, language)) switch
        {
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            double small when Math.Abs(small) is >= 1e-11 and < 1e-4 => Rounding
                .Trimmed(Rounding.ToDecimal(small))
                .ToString(CultureInfo.InvariantCulture),
            "digital" when field.Name == "unit" => Synonyms.First("words.digital").In(language),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture)!,
        };
}
