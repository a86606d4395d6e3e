using Calibration.Contracts.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.Sheets;

/// <summary>A row of a table. Until it has a value it is only on this screen, and its keys can be typed over.</summary>
internal sealed class Row(int id, IMessage keys)
{
    public int Id => id;

    public IMessage Keys { get; set; } = keys;

    /// <summary>The keys that the plan gave it; null for a row that the plan does not have.</summary>
    public string? Planned { get; set; }

    public bool Saved { get; set; }

    public string Spelling => RecordFields.Format(Keys);
}

/// <param name="Keys">The cycle and stroke that the column adds to its row's keys, if it adds any.</param>
/// <param name="Steps">The way from an element to the value; for a key, the key alone.</param>
internal sealed record Column(
    IReadOnlyList<(FieldDescriptor Field, object Value)> Keys,
    IReadOnlyList<Step> Steps,
    bool IsKey = false
)
{
    public FieldDescriptor Field => Steps[^1].Field;

    public string Id => string.Join(',', Keys.Select(key => key.Value).Concat(Steps));
}

/// <summary>The rows of one list on the screen: those recorded, those planned, and a spare one. Rows keep their places while the page is open.</summary>
internal sealed class Table(Address list, Listing layout)
{
    private readonly List<Row> rows = [];
    private int made;

    public Address List => list;

    public Listing Layout { get; set; } = layout;

    public IReadOnlyList<Row> Rows => rows;

    public IReadOnlyList<Column> Columns { get; set; } = [];

    public bool AllColumns { get; set; }

    public int Cycles { get; set; } = 1;

    /// <summary>The keys that tell one row from another.</summary>
    public FieldDescriptor[] RowKeys =>
        [
            .. list
                .Message.Keys()
                .Where(key => !Layout.ByStroke || key.Name == "pressure")
                .OrderBy(key => key.Name != "stroke"),
        ];

    /// <summary>Gives every recorded and every planned element a row, and drops the rows that are neither any more.</summary>
    public void Arrange(IEnumerable<Address> recorded, IEnumerable<IMessage> planned, bool spare)
    {
        var wanted = planned.Select(OfRow).DistinctBy(RecordFields.Format).ToList();
        var standing = recorded
            .Select(address => (Keys: OfRow(address.Steps[^1].Keys!), address.Nth))
            .DistinctBy(row => (RecordFields.Format(row.Keys), row.Nth))
            .ToList();
        var filled = standing.Select(row => (RecordFields.Format(row.Keys), row.Nth)).ToHashSet();
        foreach (var row in rows.ToList())
        {
            var (wasSaved, isFirst) = (row.Saved, rows.Find(other => other.Spelling == row.Spelling) == row);
            row.Saved = filled.Contains((row.Spelling, NthOf(row))) && (isFirst || list.Message.Repeats());
            var unplanned =
                row.Planned == row.Spelling && !wanted.Exists(keys => RecordFields.Format(keys) == row.Planned);
            if (!row.Saved && (wasSaved || unplanned || (!isFirst && !list.Message.Repeats() && Lacking(row) is null)))
            {
                rows.Remove(row);
            }
        }

        foreach (
            var (keys, nth) in standing.Where(row =>
                rows.Count(shown => shown.Spelling == RecordFields.Format(row.Keys)) <= row.Nth
            )
        )
        {
            Insert(keys).Saved = true;
        }

        foreach (
            var keys in wanted.Where(keys =>
                !rows.Exists(row =>
                    row.Spelling == RecordFields.Format(keys) || row.Planned == RecordFields.Format(keys)
                )
            )
        )
        {
            Insert(keys).Planned = RecordFields.Format(keys);
        }

        if (spare && (rows is not [.., var last] || last.Saved || !IsBlank(last)))
        {
            Add();
        }
    }

    public Row Add()
    {
        rows.Add(new(++made, list.Message.New()));
        return rows[^1];
    }

    /// <summary>The first key that a row needs before it can hold a value.</summary>
    public FieldDescriptor? Lacking(Row row) =>
        RowKeys.FirstOrDefault(key => key.In(row.Keys) is null && !(list.Message.Repeats() && key.Name == "stroke"));

    /// <summary>The element that a row and a column meet in.</summary>
    public Address Element(Row row, Column column)
    {
        var keys = RecordFields.KeysOf(row.Keys)!;
        foreach (var (field, value) in column.Keys)
        {
            field.Set(keys, value);
        }

        return list.At(keys, NthOf(row));
    }

    public Address Place(Row row, Column column) =>
        column.Steps.Aggregate(Element(row, column), (address, step) => address.Then(step));

    /// <summary>The row's elements that are recorded.</summary>
    public IReadOnlyList<Address> Entries(Row row, Sheet sheet) =>
        [
            .. Columns
                .Where(column => !column.IsKey)
                .Select(column => Element(row, column))
                .DistinctBy(address => address.Id)
                .Where(address => sheet.EntryAt(address) is not null),
        ];

    private static (bool Down, double Along) Order(IMessage keys)
    {
        var values = keys.Descriptor.Keys().Select(key => key.In(keys)).ToList();
        var (down, along) = (values.Contains(Stroke.Down), values.OfType<double>().DefaultIfEmpty(double.NaN).First());
        return (
            down,
            double.IsNaN(along) ? double.MaxValue
            : down ? -along
            : along
        );
    }

    private bool IsBlank(Row row) => RowKeys.All(key => key.In(row.Keys) is null);

    private int NthOf(Row row) =>
        list.Message.Repeats()
            ? rows.TakeWhile(other => other != row).Count(other => other.Spelling == row.Spelling)
            : 0;

    private IMessage OfRow(IMessage element)
    {
        var keys = list.Message.New();
        Array.ForEach(RowKeys, key => key.Set(keys, key.In(element)));
        return keys;
    }

    // In the order of the work: up through the pressures, and down again.
    private Row Insert(IMessage keys)
    {
        var row = new Row(++made, keys);
        rows.Insert(
            rows.FindLastIndex(other => !IsBlank(other) && Order(other.Keys).CompareTo(Order(keys)) <= 0) + 1,
            row
        );
        return row;
    }
}
