using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>One procedure's form. Every label stands above its value, so that a column can be moved anywhere.</summary>
internal sealed class Layout(string procedure, int columns)
{
    public string Procedure => procedure;

    public int Columns => columns;

    public FieldDescriptor Body { get; } = ProcedureNames.Bodies[procedure];

    public List<Section> Sections { get; } = [];

    /// <summary>Whether a cell is in brackets, as a section's title is.</summary>
    public static bool LooksLikeTitle(Cell cell) =>
        cell is { Kind: CellKind.Text, Text: ['[' or '【' or '［', .., ']' or '】' or '］'] };

    public Section? Titled(Cell cell) =>
        LooksLikeTitle(cell) ? Sections.Find(section => Synonyms.Match("section." + section.Id, cell.Text)) : null;

    public Layout Boxes(string id, string home, params string[] lines) => Add(new(id, Steps(home)), home, lines);

    public Layout Table(string id, string home, string headings, bool byStroke = false, bool onlyIfFilled = false) =>
        Add(
            new(id, Steps(home))
            {
                IsTable = true,
                ByStroke = byStroke,
                OnlyIfFilled = onlyIfFilled,
            },
            home,
            [headings]
        );

    /// <summary>Ends the form, and gives each field that is not on it to the section that is nearest to it.</summary>
    public Layout Finish()
    {
        Boxes("remarks", "", "/remarks");
        var placed = Sections.SelectMany(section => section.Slots).Select(slot => slot.Path).ToHashSet();
        var fields = Record
            .Descriptor.Fields.InDeclarationOrder()
            .Where(field => field.RealContainingOneof is null || field == Body);
        foreach (
            var steps in fields
                .SelectMany(field => Leaves([field]))
                .Where(steps => !placed.Contains(Slot.PathOf(steps)))
        )
        {
            var nearest = Sections
                .Where(section => steps.AsSpan().StartsWith(section.Home))
                .MaxBy(section => section.Home.Length)!;
            nearest.AddUnlisted(new(steps, nearest.Home, Least: 0));
        }

        Sections.ForEach(section => section.Index());
        return this;
    }

    private static IEnumerable<FieldDescriptor[]> Leaves(FieldDescriptor[] steps) =>
        steps[^1].FieldType == FieldType.Message
            ? steps[^1].MessageType.Fields.InDeclarationOrder().SelectMany(field => Leaves([.. steps, field]))
            : [steps];

    private Layout Add(Section section, string home, string[] lines)
    {
        section.Lines.AddRange(
            lines.Select(line =>
                line.Split(' ')
                    .SelectMany(word =>
                    {
                        var parts = word.Split('*');
                        var least = parts.Length == 1 ? 1 : int.Parse(parts[1], CultureInfo.InvariantCulture);
                        return Leaves(Steps(word[0] == '/' ? parts[0][1..] : $"{home}.{parts[0]}"))
                            .Select(steps => new Slot(steps, section.Home, least));
                    })
                    .ToList()
            )
        );
        Sections.Add(section);
        return this;
    }

    private FieldDescriptor[] Steps(string path) =>
        path.Split('.', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(Array.Empty<FieldDescriptor>(), (steps, name) =>
                [
                    .. steps,
                    name == "$"
                        ? Body
                        : (steps.Length == 0 ? Record.Descriptor : steps[^1].MessageType)
                            .Fields.InDeclarationOrder()
                            .Single(field => field.JsonName == name),
                ]
            );
}
