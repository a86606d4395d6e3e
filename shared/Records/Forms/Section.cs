using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Records.Files;
using Calibration.Records.Grids;
using Calibration.Records.Values;
using Google.Protobuf.Reflection;

namespace Calibration.Records.Forms;

/// <summary>A label that was found on a sheet. It has no slot if what stands under it is for people only, or if it is unknown.</summary>
internal sealed record Label(Cell Cell, Slot? Slot, int Number, string Unit, bool Known);

/// <summary>A titled part of a form: lines of labelled boxes, or a table with a row for each element of a list.</summary>
internal sealed class Section(string id, FieldDescriptor[] home)
{
    private readonly Dictionary<string, Slot> byLabel = [];
    private bool hasUnlisted;

    public string Id => id;

    public FieldDescriptor[] Home => home;

    public bool IsTable { get; init; }

    /// <summary>Whether the table may have a row for each pressure, with the two strokes side by side.</summary>
    public bool ByStroke { get; init; }

    public bool OnlyIfFilled { get; init; }

    /// <summary>Whether the section comes once for each element of a list, followed by that element's tables, as a span does.</summary>
    public bool Repeats => !IsTable && home is [.., { IsRepeated: true }];

    /// <summary>Whether it is one of those tables.</summary>
    public bool IsNested => home.Count(step => step.IsRepeated) > 1;

    public List<List<Slot>> Lines { get; } = [];

    public IEnumerable<Slot> Slots => Lines.SelectMany(line => line);

    public Slot StrokeSlot => Slots.First(slot => slot.Field.JsonName == "stroke");

    /// <summary>The columns of the table with its strokes side by side. The reasons come last, out of the way.</summary>
    public IEnumerable<Slot> PairedSlots =>
        Slots
            .Where(slot => slot.IsPlanned && slot != StrokeSlot)
            .Concat(
                new[] { Stroke.Up, Stroke.Down }
                    .SelectMany(stroke =>
                        Slots.Where(slot => !slot.IsPlanned).Select(slot => slot with { Stroke = stroke })
                    )
                    .OrderBy(slot => slot.Field.FieldType == FieldType.String)
            );

    public void AddUnlisted(Slot slot)
    {
        if (IsTable)
        {
            Lines[0].Insert(Lines[0].Count - 1, slot);
        }
        else if (hasUnlisted)
        {
            Lines[^1].Add(slot);
        }
        else
        {
            Lines.Add([slot]);
            hasUnlisted = true;
        }
    }

    /// <summary>Makes the labels findable. Two fields of one name would be a fault of ours, and throw.</summary>
    public void Index()
    {
        foreach (var slot in ByStroke ? Slots.Union(PairedSlots) : Slots)
        {
            byLabel.Add(Typing.Key(slot.Name.English), slot);
            byLabel.Add(Typing.Key(slot.Name.Chinese), slot);
        }

        foreach (var slot in Slots)
        {
            slot.Synonyms.ToList().ForEach(synonym => byLabel.TryAdd(Typing.Key(synonym), slot));
        }
    }

    public Label Find(Cell cell)
    {
        if (cell.Kind != CellKind.Text)
        {
            return new(cell, null, 0, "", false);
        }

        var (key, unit) = Heading.Of(cell.Text);
        var name = key.TrimEnd("0123456789".ToCharArray());
        return byLabel.TryGetValue(key, out var slot) ? new(cell, slot, 1, unit, true)
            : key.Length - name.Length <= 4 && byLabel.TryGetValue(name, out slot) && slot.IsNumbered
                ? new(cell, slot, int.Parse(key.AsSpan(name.Length), CultureInfo.InvariantCulture), unit, true)
            : new(cell, null, 0, "", Synonyms.Match("words.unread", key));
    }

    /// <summary>The label that an unknown one may be a misspelling of.</summary>
    public string? Nearest(Cell cell) =>
        Spelling.Nearest(
            cell.Text.Split('(', '（')[0].Trim(),
            byLabel.Values.Distinct().Select(slot => slot.Name).SelectMany(name => new[] { name.English, name.Chinese })
        );
}
