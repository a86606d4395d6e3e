using System.Globalization;
using Calibration.Contracts.Api;
using Calibration.Metrology.Texts;
using Calibration.Portal.Requests;
using Calibration.Portal.Shell;
using Calibration.Records;
using Calibration.ServiceDefaults.Store;
using Microsoft.AspNetCore.Components;

namespace Calibration.Portal.Controls;

/// <summary>
/// A list that is searched, filtered and sorted, keeps all that in the page's address, and exports all that matches.
/// A short list is read whole, and those things are done here. For one that is <see cref="OnServer"/>, the API does them.
/// </summary>
public sealed partial class ListTable<TItem> : IDisposable
{
    private const int PageRows = 50;
    private const int RowsPerCall = 500;
    private const int MostRows = 100_000;

    private ListAddress address = null!;
    private PagedTable<TItem> table = null!;
    private (object? For, List<TItem> Items) held = (null, []);
    private bool exporting;

    /// <summary>The name of the exported workbook.</summary>
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>Reads a page. It passes on the query's page size and token, and the values of its own <see cref="Filters"/>.</summary>
    [Parameter, EditorRequired]
    public Func<ListQuery, Task<Rows<TItem>>> Load { get; set; } = null!;

    [Parameter, EditorRequired]
    public IReadOnlyList<ListColumn<TItem>> Columns { get; set; } = [];

    /// <summary>An item's td elements, one for each column that is not hidden.</summary>
    [Parameter, EditorRequired]
    public RenderFragment<TItem> Row { get; set; } = null!;

    /// <summary>True for a long list, whose <see cref="Load"/> passes on the search and the order too.</summary>
    [Parameter]
    public bool OnServer { get; set; }

    /// <summary>The <see cref="ListFilter"/> elements whose values <see cref="Load"/> reads.</summary>
    [Parameter]
    public RenderFragment? Filters { get; set; }

    /// <summary>What can be searched for.</summary>
    [Parameter]
    public string? Hint { get; set; }

    [Parameter]
    public bool NoSearch { get; set; }

    /// <summary>The order where the address gives none: a column's key, after a minus for descending.</summary>
    [Parameter]
    public string Sort { get; set; } = "";

    /// <summary>Whatever else the list depends on. When it changes, the list is read again.</summary>
    [Parameter]
    public object? Depends { get; set; }

    /// <summary>What tells its keys in the address from those of another list on the page.</summary>
    [Parameter]
    public string? Name { get; set; }

    /// <inheritdoc cref="PagedTable{TItem}.Live"/>
    [Parameter]
    public bool Live { get; set; }

    /// <inheritdoc cref="PagedTable{TItem}.None"/>
    [Parameter]
    public RenderFragment? None { get; set; }

    /// <summary>Told of a short list's items that match, on all its pages, whenever they are read.</summary>
    [Parameter]
    public EventCallback<IReadOnlyList<TItem>> OnMatched { get; set; }

    private ListQuery Asked
    {
        get
        {
            var query = address.Query;
            var sort = query.Has(ListQuery.SortKey) ? query[ListQuery.SortKey] : Sort;
            var column = Columns.FirstOrDefault(column => Sorts(column) && column.Key == sort.TrimStart('-'));
            return column is null ? query : query with { SortColumn = column.Key, Descending = sort.StartsWith('-') };
        }
    }

    /// <summary>Reads the present page again.</summary>
    public Task ReloadAsync()
    {
        held.For = null;
        return table.ReloadAsync();
    }

    public void Dispose() => address.Dispose();

    protected override void OnInitialized() => address = new(Navigation, Name, StateHasChanged);

    protected override void OnParametersSet() => address.Follow();

    private static string Describe(IEnumerable<KeyValuePair<string, string>> values) => string.Join('\n', values);

    private static string RawText(object? value) =>
        value is DateOnly day ? day.Iso() : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private bool Sorts(ListColumn<TItem> column) => OnServer ? column.ServerSorts : column.Value is not null;

    private string LabelOf(ListColumn<TItem> column) => column.Label ?? T(Labels.Of(column.Key));

    private object? Worded(object? value) =>
        value switch
        {
            Enum choice => T(choice),
            bool flag => T(flag ? "yes" : "no"),
            _ => value,
        };

    private string? DirectionOf(ListColumn<TItem> column) =>
        Asked switch
        {
            var asked when asked.SortColumn != column.Key => null,
            { Descending: true } => "descending",
            _ => "ascending",
        };

    private void SortBy(ListColumn<TItem> column) =>
        address.Set(ListQuery.SortKey, DirectionOf(column) == "ascending" ? "-" + column.Key : column.Key);

    // A chosen value stays on offer when no item has it any more, or the filter could not be seen and cleared.
    private List<Choice> OptionsOf(ListColumn<TItem> column)
    {
        var chosen = Asked[column.Key];
        return
        [
            .. held
                .Items.Select(column.Value!)
                .Distinct()
                .Sorted(value => value, descending: false)
                .Select(value => new Choice(RawText(value), RawText(Worded(value))))
                .Append(new(chosen, T("list.no_longer")))
                .Where(choice => choice is { Value.Length: > 0, Name.Length: > 0 })
                .DistinctBy(choice => choice.Value),
        ];
    }

    private async Task<Rows<TItem>> PageAsync(string token)
    {
        if (OnServer)
        {
            return await Load(Asked with { PageSize = PageRows, PageToken = token });
        }

        var matching = await MatchingAsync();
        await OnMatched.InvokeAsync(matching);
        StateHasChanged();
        var first = token.Length > 0 ? int.Parse(token, CultureInfo.InvariantCulture) : 0;
        var end = first + PageRows;
        return new([.. matching.Skip(first).Take(PageRows)], end < matching.Count ? RawText(end) : "");
    }

    private async Task<List<TItem>> MatchingAsync()
    {
        var asked = Asked;
        if (OnServer)
        {
            return await ReadAllAsync(asked);
        }

        var filtering = Columns.Where(column => column.Filters && asked.Has(column.Key)).ToList();
        string[] doneHere = [ListQuery.SearchKey, ListQuery.SortKey, .. filtering.Select(column => column.Key)];
        var wanted = (Describe(asked.Values.ExceptBy(doneHere, pair => pair.Key)), Depends);
        if (Live || !wanted.Equals(held.For))
        {
            held = (wanted, await ReadAllAsync(asked));
        }

        var search = Search.Text(asked.Search);
        var matching = held
            .Items.Where(item => filtering.All(column => RawText(column.Value!(item)) == asked[column.Key]))
            .Where(item => Search.Text(ValuesOf(item).Select(RawText)).Contains(search, StringComparison.Ordinal));
        var sorting = Columns.FirstOrDefault(column => column.Key == asked.SortColumn);
        return [.. sorting is null ? matching : matching.Sorted(sorting.Value!, asked.Descending)];
    }

    private async Task<List<TItem>> ReadAllAsync(ListQuery asked)
    {
        var (items, token) = (new List<TItem>(), "");
        do
        {
            var page = await Load(asked with { PageSize = RowsPerCall, PageToken = token });
            items.AddRange(page.Items);
            token = page.Next;
            if (items.Count > MostRows)
            {
                throw Refusals.At("", Texts.Get("list.too_long", MostRows));
            }
        } while (token.Length > 0);
        return items;
    }

    private List<object?> ValuesOf(TItem item) =>
        [.. Columns.Where(column => column.Value is not null).Select(column => Worded(column.Value!(item)))];

    private async Task ExportAsync()
    {
        exporting = true;
        await TryAsync(async () =>
        {
            var headings = Columns.Where(column => column.Value is not null).Select(LabelOf);
            var content = TableExport.Write(
                new(Title, Title),
                [.. headings.Select(heading => new Text(heading, heading))],
                (await MatchingAsync()).Select(ValuesOf),
                RecordFormat.Xlsx,
                Visit.Language
            );
            await SaveFileAsync($"{Title} {Visit.Today.Iso()}.xlsx", content);
        });
        exporting = false;
    }
}
