using Calibration.Contracts.Reporting;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Documents.Contents;

/// <summary>Readings as the forms have them: a row for each pressure, and a column for each stroke of each cycle.</summary>
internal static class SeriesGrid
{
    private const int MostSeries = 8;

    /// <summary>True for readings whose keys are a cycle, a stroke and a pressure.</summary>
    public static bool Suits(MessageDescriptor type) =>
        type.KeyFields()
            is [{ FieldType: FieldType.Int32 }, { FieldType: FieldType.Enum }, { FieldType: FieldType.Double }];

    /// <summary>One grid, or several if the page is too narrow. Where a reading has several values, each has a row.</summary>
    public static IEnumerable<ReportTable> Of(IMessage[] readings, Text caption, Dossier dossier)
    {
        if (
            readings is not [{ Descriptor: var type }, ..]
            || type.KeyFields() is not [var cycle, var stroke, var pressure]
        )
        {
            return [];
        }

        var fields = type
            .Fields.InDeclarationOrder()
            .Where(field => !field.IsKey() && readings.Any(reading => field.ValueIn(reading) is not null))
            .ToList();
        var cells = fields
            .Append(pressure)
            .ToDictionary(
                field => field,
                field =>
                    Transcript.Aligned([
                        .. readings.Select(reading => RecordedValues.Of(reading, field, dossier.Record)),
                    ])
            );
        var numbers = Enumerable.Range(0, readings.Length).ToList();
        var points = numbers
            .GroupBy(number => (double?)pressure.ValueIn(readings[number]))
            .OrderBy(point => point.Key)
            .ToList();

        // A reading that repeats another's keys gets a column of its own, so that none is lost.
        var series = numbers
            .GroupBy(number => EntryMarks.KeyText(readings[number]))
            .SelectMany(alike => alike.Index())
            .GroupBy(
                entry => (cycle.ValueIn(readings[entry.Item]), stroke.ValueIn(readings[entry.Item]), entry.Index),
                entry => entry.Item
            )
            .OrderBy(run => run.Key);
        var title = fields is [var only] ? ReportTexts.Join(": ", "：", [caption, Heading(only)]) : caption;
        return series
            .Chunk(MostSeries)
            .Select(runs => new ReportTable(
                "readings",
                [
                    dossier.Column("pressure", dossier.Unit),
                    dossier.Column("recorded"),
                    .. runs.Select(run => Column(readings[run.First()])),
                ],
                [.. from point in points from field in fields select Row(point, field, runs)],
                title
            ));

        ReportColumn Column(IMessage reading)
        {
            var direction = RecordedValues.Of(reading, stroke, dossier.Record)?.Text;
            var name = ReportTexts.Get("column.series", cycle.ValueIn(reading), direction);
            return new("series", name with { Chinese = name.Chinese.Replace(' ', '\n') });
        }

        ReportRow Row(IEnumerable<int> point, FieldDescriptor field, IEnumerable<IEnumerable<int>> runs) =>
            new([
                cells[pressure][point.First()],
                fields.Count > 1 ? Heading(field) : null,
                .. runs.Select(run =>
                    run.Intersect(point).Select(number => cells[field][number]?.Figure?.Number).FirstOrDefault()
                ),
            ]);

        Text Heading(FieldDescriptor field) =>
            ReportTexts.Get("aside", Glossary.Field(field), Figure.Symbol(Glossary.Unit(field, dossier.Record)));
    }
}
