using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records.Grids;
using Calibration.Records.Values;

namespace Calibration.Records;

/// <summary>Writes a list as a workbook or as CSV. Text stays text, even if it begins with =, +, - or @.</summary>
public static class TableExport
{
    /// <summary>A list as a file's content.</summary>
    /// <param name="name">The sheet's name.</param>
    /// <param name="headings">The columns' headings.</param>
    /// <param name="rows">Each value is null, a string, a <see cref="Text"/>, a number, a bool,
    /// a <see cref="DateOnly"/>, a <see cref="DateTimeOffset"/>
    /// or a <see cref="MeasuringRange"/>.</param>
    /// <param name="format">Xlsx or CSV.</param>
    /// <param name="language">The language of texts, and of yes and no.</param>
    public static byte[] Write(
        Text name,
        IReadOnlyList<Text> headings,
        IEnumerable<IReadOnlyList<object?>> rows,
        RecordFormat format,
        Language language
    )
    {
        List<PageCell[]> boxes =
        [
            [.. headings.Select(heading => new PageCell(heading.In(language), Look.Label))],
            .. rows.Select(row => row.Select(value => BoxOf(value, language)).ToArray()),
        ];
        var widths = headings.Select((_, column) => WidthOf(boxes, column));
        return SheetFile.Write(
            new(name.In(language), [.. widths], boxes) { IsList = true, IsLandscape = true },
            format
        );
    }

    /// <summary>As narrow as a column can be read: a heading may take two lines, and a long text several.</summary>
    private static double WidthOf(List<PageCell[]> rows, int column)
    {
        var values = rows.Skip(1).Take(200).Select(row => row.ElementAtOrDefault(column)?.Value);
        var widest = values
            .Select(value => Page.WidthOf(Convert.ToString(value, CultureInfo.InvariantCulture)!))
            .DefaultIfEmpty(12)
            .Max();
        var heading = Page.WidthOf((string)rows[0][column].Value!) / 2 + 1;
        return Math.Clamp(Math.Max(widest, heading), 4, 20) + 1.5;
    }

    private static PageCell BoxOf(object? value, Language language) =>
        value switch
        {
            null => new(null, Look.Number),
            string text => new(text, Look.Text, Exact: Scalars.Identifier(new(1, 1, text)).Error is not null),
            Text text => BoxOf(text.In(language), language),
            bool flag => BoxOf(Synonyms.First(flag ? "words.yes" : "words.no"), language),
            DateOnly => new(value, Look.Date),
            DateTimeOffset time => new(
                time.ToString("yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture),
                Look.Text
            ),
            MeasuringRange range => new(
                range.HasLower && range.HasUpper
                    ? FormattableString.Invariant($"({range.Lower}~{range.Upper}){range.Unit}")
                    : null,
                Look.Text
            ),
            double or float or decimal or int or long or uint or ulong => new(value, Look.Number),
            _ => BoxOf(Convert.ToString(value, CultureInfo.InvariantCulture), language),
        };
}
