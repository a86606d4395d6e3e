using Calibration.Contracts.Forms;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.RecordSheets;

/// <summary>A row of a table. Until it has a value it is only on this screen, and its keys can be typed over.</summary>
internal sealed class SheetRow(int id, IMessage keys)
{
    public int Id => id;

    public IMessage Keys => keys;

    /// <summary>The keys that the plan gave it; null for a row that the plan does not have.</summary>
    public string? Planned { get; set; }

    public bool Saved { get; set; }

    public string Spelling => SheetTable.Spell(keys);
}

/// <summary>A column on the screen.</summary>
/// <param name="Box">The form's column.</param>
/// <param name="Below">The way from an element to the value.</param>
/// <param name="IsKey">It says which row this is.</param>
internal sealed record SheetColumn(FormBox Box, FieldPath Below, bool IsKey = false)
{
    /// <summary>The cycle and stroke that it adds to its row's keys, in a table of a series.</summary>
    public (int Cycle, Stroke Stroke)? Series { get; init; }

    public string Id => Series is var (cycle, stroke) ? $"{cycle},{stroke},{Below}" : Below.ToString();
}

/// <summary>
/// The rows of one list on the screen: those recorded, those planned, and a spare one. Rows keep their places while the
/// page is open.
/// </summary>
internal sealed class SheetTable(FieldPath list, FormTable form)
{
    private readonly List<SheetRow> rows = [];
    private int made;

    public FieldPath List => list;

    public FormTable Form { get; set; } = form;

    public IReadOnlyList<SheetRow> Rows => rows;

    public IReadOnlyList<SheetColumn> Columns { get; set; } = [];

    public bool AllColumns { get; set; }

    public int Cycles { get; set; } = 1;

    /// <summary>The keys that tell one row from another.</summary>
    public FieldDescriptor[] RowKeys =>
        Form.Series is { } series
            ? [series.Pressure]
            : [.. Form.Element.NamingFields().OrderBy(key => key.Name != "stroke")];

    /// <summary>Whether several rows may have the same keys, as the balances at one pressure may.</summary>
    private bool MayRepeat => Form.Element.KeyFields().Length == 0;

    public static string Spell(IMessage element) => EntryMarks.Spell(element, element.Descriptor.NamingFields());

    /// <summary>Gives every recorded and every planned element a row, and drops the rows that are neither any more.</summary>
    public void Arrange(IEnumerable<FieldPath> recorded, IEnumerable<IMessage> planned, bool spare)
    {
        var wanted = planned.Select(element => element.Only(RowKeys)).DistinctBy(Spell).ToList();
        var standing = recorded
            .Select(path => (Keys: path.Steps[^1].Keys!.Only(RowKeys), Nth: path.Nth()))
            .DistinctBy(row => (Spell(row.Keys), row.Nth))
            .ToList();
        DropStale([.. standing.Select(row => (Spell(row.Keys), row.Nth))], [.. wanted.Select(Spell)]);
        foreach (var (keys, _) in standing.Where(it => rows.Count(row => row.Spelling == Spell(it.Keys)) <= it.Nth))
        {
            Insert(keys).Saved = true;
        }

        foreach (
            var keys in wanted.Where(it => !rows.Exists(row => row.Spelling == Spell(it) || row.Planned == Spell(it)))
        )
        {
            Insert(keys).Planned = Spell(keys);
        }

        if (spare && (rows is not [.., var last] || last.Saved || !IsBlank(last)))
        {
            Add();
        }
    }

    public void Add() => rows.Add(new(++made, Form.Element.NewMessage()));

    /// <summary>The first key that a row needs before it can hold a value.</summary>
    public FieldDescriptor? Lacking(SheetRow row) =>
        RowKeys.FirstOrDefault(key => key.ValueIn(row.Keys) is null && !(MayRepeat && key.Name == "stroke"));

    public FieldPath Place(SheetRow row, SheetColumn column) => Element(row, column).Then(column.Below);

    /// <summary>The row's elements that are recorded.</summary>
    public IReadOnlyList<FieldPath> Entries(SheetRow row, SheetEntries sheet) =>
        [
            .. Columns
                .Where(column => !column.IsKey)
                .Select(column => Element(row, column))
                .Distinct()
                .Where(path => sheet.EntryAt(path) is not null),
        ];

    // In the order of the work: up through the pressures, and down again.
    private static (bool Down, double Along) Order(IMessage keys)
    {
        var values = keys.GivenFields().Select(given => given.Value).ToList();
        var sign = values.Contains(Stroke.Down) ? -1 : 1;
        return (sign < 0, values.OfType<double>().Select(value => sign * value).FirstOrDefault(double.MaxValue));
    }

    /// <summary>The element that a row and a column meet in.</summary>
    private FieldPath Element(SheetRow row, SheetColumn column)
    {
        var keys = row.Keys.DeepCopy();
        Form.Series?.Cycle.PutIn(keys, column.Series?.Cycle);
        Form.Series?.Stroke.PutIn(keys, column.Series?.Stroke);
        return list.At(keys, NthOf(row));
    }

    private void DropStale(HashSet<(string, int)> recorded, HashSet<string> planned)
    {
        foreach (var row in rows.ToList())
        {
            var wasSaved = row.Saved;
            var isRepeat = !MayRepeat && rows.Find(other => other.Spelling == row.Spelling) != row;
            var isUnplanned = row.Planned == row.Spelling && !planned.Contains(row.Spelling);
            row.Saved = !isRepeat && recorded.Contains((row.Spelling, NthOf(row)));
            if (!row.Saved && (wasSaved || isUnplanned || isRepeat && Lacking(row) is null))
            {
                rows.Remove(row);
            }
        }
    }

    private bool IsBlank(SheetRow row) => RowKeys.All(key => key.ValueIn(row.Keys) is null);

    private int NthOf(SheetRow row) =>
        MayRepeat ? rows.TakeWhile(other => other != row).Count(other => other.Spelling == row.Spelling) : 0;

    private SheetRow Insert(IMessage keys)
    {
        var row = new SheetRow(++made, keys);
        rows.Insert(
            rows.FindLastIndex(other => !IsBlank(other) && Order(other.Keys).CompareTo(Order(keys)) <= 0) + 1,
            row
        );
        return row;
    }
}
