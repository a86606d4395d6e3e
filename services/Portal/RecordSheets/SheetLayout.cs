using System.Collections;
using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Calibration.Metrology.Texts;
using Calibration.Records.Forms;
using Google.Protobuf;

namespace Calibration.Portal.RecordSheets;

/// <summary>What keeps its place on a sheet while the page is open, from one laying out to the next.</summary>
internal sealed class SheetMemory
{
    public Dictionary<FieldPath, SheetTable> Tables { get; } = [];

    public Dictionary<FieldPath, ListSeats> Lists { get; } = [];

    /// <summary>Whether tables begin with all their columns.</summary>
    public bool AllColumns { get; init; }

    /// <summary>The last form that had a plan. It stays while a setting is half entered, so that no box comes or goes.</summary>
    public RecordForm? Planned { get; set; }
}

/// <summary>Lays a record out by its form. One that is only read shows nothing that is empty.</summary>
/// <param name="sheet">The record.</param>
/// <param name="judged">The record that the evaluation is of.</param>
/// <param name="evaluation">The results, as far as there are any.</param>
/// <param name="skeleton">The plan's points and values; null for a record that is only read.</param>
/// <param name="memory">What outlasts one laying out.</param>
/// <param name="language">The language of labels and choices.</param>
internal sealed partial class SheetLayout(
    SheetEntries sheet,
    SheetEntries judged,
    Evaluation? evaluation,
    Record? skeleton,
    SheetMemory memory,
    Language language
)
{
    // These come from the register, and stand above the sheet.
    private static readonly int[] HeadingFields =
    [
        Record.ProcedureFieldNumber,
        Record.KindFieldNumber,
        Record.InstrumentFieldNumber,
        Record.StandardFieldNumber,
        Record.MeterFieldNumber,
        Record.MeasurementStandardFieldNumber,
        Record.AuxiliariesFieldNumber,
    ];

    private readonly SheetWords words = new(sheet.Record, sheet.Form, language);

    private bool IsEditable => skeleton is not null;

    private bool IsFinished => evaluation is { Verdict: not Verdict.Unspecified };

    public List<SheetSection> Sections()
    {
        memory.Planned = sheet.Form.Plan is null ? memory.Planned : sheet.Form;
        var (sections, more) = (new List<SheetSection>(), new List<SheetBox>());
        foreach (var section in (memory.Planned ?? sheet.Form).Sections)
        {
            var boxes = section
                .Boxes.Where(box => !HeadingFields.Contains(box.Path.Steps[0].Field.FieldNumber))
                .ToList();
            if (section is FormGroup group)
            {
                sections.AddRange(Tables(group));
            }
            else if (section is FormTable table && boxes.Count > 0)
            {
                sections.Add(Table(table, table.Home, words.Say(table.Title)));
            }
            else
            {
                var byInSight = boxes.ToLookup(box => IsInSight(box, section));
                var folding = section.Need > FormNeed.Occasional ? SheetFolding.Never : SheetFolding.UnlessFilled;
                sections.Add(
                    new SheetBoxSection(
                        section.Id,
                        words.Say(section.Title),
                        folding,
                        [.. byInSight[true].SelectMany(box => Boxes(box, ""))]
                    )
                );
                more.AddRange(byInSight[false].SelectMany(box => Boxes(box, PrefixOf(box, section))));
            }
        }

        sections.Add(new SheetBoxSection("more", words.Say("sheet.more"), SheetFolding.ByBox, more));
        return sections.FindAll(section => section.Cells.Any(cell => IsEditable || cell.Text.Length > 0));
    }

    private static IEnumerable<IMessage> Elements(object? list) => (list as IList)?.Cast<IMessage>() ?? [];

    private bool IsInSight(FormBox box, FormSection section) =>
        !IsEditable
        || section.Need > FormNeed.Rare
            && box.Need >= (section.Need > FormNeed.Occasional ? FormNeed.Optional : FormNeed.Occasional);

    // Away from its section, a label may need that section's title.
    private string PrefixOf(FormBox box, FormSection section)
    {
        var isShared = sheet.Form.Boxes.Count(other => other.Label == box.Label) > 1;
        return isShared || section.Home.Steps.Length > 1 ? words.Say(section.Title) + " · " : "";
    }

    /// <summary>A box, or one for each piece of a load and one more.</summary>
    private IEnumerable<SheetBox> Boxes(FormBox box, string prefix)
    {
        foreach (var path in Numbered(box.Path, place => sheet.ValueAt(place) is not null))
        {
            var number = path.Parent.Steps.Select(step => step.Index).LastOrDefault();
            var label = prefix + words.Say(box.Label) + (number > 0 ? $" ({number + 1})" : "");
            var cells = box.Field.IsRepeated ? ListCells(box, label) : [Cell(box, path, label)];
            if (cells.FindAll(cell => IsEditable || cell.Text.Length > 0) is [_, ..] shown)
            {
                yield return new(
                    label,
                    words.Unit(box),
                    shown,
                    box.Count > 2 || box.Field.Name is "remarks" or "on_site_evaluation"
                );
            }
        }
    }

    /// <summary>A path as it is; or if it goes through a list of pieces, once for each that is there and once more.</summary>
    private static IEnumerable<FieldPath> Numbered(FieldPath path, Func<FieldPath, bool> isThere)
    {
        if (path.Parent.Steps is not [.., { Field.IsRepeated: true, IsElement: false }])
        {
            return [path];
        }

        var count = Enumerable.Range(0, int.MaxValue).First(index => !isThere(path.Parent.At(index)));
        return Enumerable.Range(0, count + 1).Select(index => path.Parent.At(index).Then(path.Field));
    }

    private SheetCell Cell(FormBox box, FieldPath path, string label)
    {
        var value = sheet.ValueAt(path);
        return new(path.ToString(), box, path, label, words.Value(value, box.Field))
        {
            Suggested = value is null ? path.Get(skeleton) : null,
        };
    }

    /// <summary>The cells of a list of numbers, with its bounds among them. An empty one leads to a place past the list's end.</summary>
    private List<SheetCell> ListCells(FormBox box, string label)
    {
        memory.Lists.TryAdd(box.Path, new());
        var seats = memory.Lists[box.Path];
        var plain = sheet.In(box.Path);
        var entries = seats.Arrange(
            [.. plain, .. box.Bound is null ? [] : sheet.In(box.Bound.Path)],
            box.Count,
            spare: IsEditable
        );
        return [.. entries.Select(ListCell)];

        SheetCell ListCell(PlacedEntry? placed, int index)
        {
            var path = placed?.Path ?? box.Path.At(plain.Count + index);
            var value = sheet.ValueAt(path);
            var text = words.Value(
                path.Field == box.Field ? value : new BoundedValue(path.Field, (double)value!),
                box.Field
            );
            return new($"{box.Path}[{index}]", box, path, entries.Count > 1 ? $"{label} ({index + 1})" : label, text)
            {
                InList = (seats, index),
            };
        }
    }

    /// <summary>The tables of each span that is recorded or planned.</summary>
    private IEnumerable<SheetSection> Tables(FormGroup group)
    {
        var recorded = sheet.In(group.Home).ConvertAll(placed => placed.Path.Steps[^1].Keys!);
        var planned = Elements(group.Home.Get(skeleton)).Select(element => element.KeysAlone()).ToList();

        // In the plan's order, so that a span does not move when it gets its first reading.
        var order = planned.ConvertAll(SheetTable.Spell);
        var spans = recorded.Concat(recorded.Count > 0 && IsFinished ? [] : planned).DistinctBy(SheetTable.Spell);
        foreach (var keys in spans.OrderBy(keys => (uint)order.IndexOf(SheetTable.Spell(keys))))
        {
            var holder = group.Home.At(keys);
            var isEmpty =
                sheet.EntryAt(holder) is not null
                && group.Tables.All(it => sheet.In(holder.Then(it.Home.Field)).Count == 0);
            foreach (var table in group.Tables)
            {
                var title = $"{words.Say(group.Title)} {words.Keys(keys)} · {words.Say(table.Title)}";
                yield return Table(table, holder.Then(table.Home.Field), title) with
                {
                    EmptyHolder = isEmpty ? holder : null,
                };
            }
        }
    }
}
