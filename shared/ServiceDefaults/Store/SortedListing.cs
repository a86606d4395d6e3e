using System.Buffers.Text;
using System.Text;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;
using Marten;
using Marten.Linq.MatchesSql;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace Calibration.ServiceDefaults.Store;

/// <summary>One order of a list.</summary>
/// <param name="Name">What a request's order_by calls it. It is permanent, and so is the index made under it.</param>
/// <param name="Sql">The text to sort by, from the row's <c>data</c>. So rows that an earlier release stored sort too.</param>
/// <param name="Value">The same text, from an item.</param>
/// <param name="Indexed">False if the SQL reads another table.</param>
public sealed record SortOrder<TItem>(string Name, string Sql, Func<TItem, string> Value, bool Indexed = true);

/// <summary>
/// A long list that a request's order_by sorts. Letter case makes no difference, a run of digits sorts as a number, and
/// Chinese sorts as in GB 18030, which is by pinyin for the common characters. Empty texts come last in either direction.
/// </summary>
/// <param name="schema">The service's name.</param>
/// <param name="alias">That of the rows' table.</param>
public abstract class SortedListing<TRow, TItem>(
    string schema,
    string alias,
    Func<TItem, string> id,
    params SortOrder<TItem>[] orders
) : IServiceModule
    where TRow : notnull
{
    private const string Reversed = " desc";
    private const int KeyLength = 100;

    public void Register(IServiceCollection services) =>
        services.AddSingleton<IHostedService>(provider => new IndexMaker(
            provider.GetRequiredService<NpgsqlDataSource>(),
            Definitions()
        ));

    // Marten would drop an index that it does not know.
    public void Configure(StoreOptions store)
    {
        foreach (var order in orders)
        {
            store.Schema.For<TRow>().IgnoreIndex(IndexOf(order));
        }
    }

    /// <summary>A page and its next_page_token. Without an order, the newest come first.</summary>
    public Task<(IEnumerable<TItem> Page, string Next)> PageAsync(
        IQueryable<TRow> rows,
        string orderBy,
        int pageSize,
        string pageToken,
        Func<TRow, TItem> show
    ) => PageAsync(rows, orderBy, pageSize, pageToken, found => Task.FromResult(found.Select(show).ToList()));

    /// <summary>The same, where it takes a query to make items of rows.</summary>
    public async Task<(IEnumerable<TItem> Page, string Next)> PageAsync(
        IQueryable<TRow> rows,
        string orderBy,
        int pageSize,
        string pageToken,
        Func<IReadOnlyList<TRow>, Task<List<TItem>>> show
    )
    {
        var size = Paging.Size(pageSize);
        if (orderBy.Length == 0)
        {
            return Paging.Cut(await show(await rows.BeforeAsync(pageToken, size + 1)), size, id);
        }

        var order = Array.Find(orders, known => orderBy == known.Name || orderBy == known.Name + Reversed);
        if (order is null)
        {
            throw Refuse.Invalid("orderBy", "order_by", string.Join(", ", orders.Select(known => known.Name)));
        }

        var found = await ReadAsync(rows, order, orderBy != order.Name, BookmarkOf(pageToken, orderBy), size + 1);
        return Paging.Cut(await show(found), size, item => TokenOf(orderBy, new(id(item), order.Value(item))));
    }

    private static string TokenOf(string orderBy, Bookmark last)
    {
        var start = string.Concat(last.Text.EnumerateRunes().Take(KeyLength));
        return Base64Url.EncodeToString(Encoding.UTF8.GetBytes($"{orderBy}\n{last.Id}\n{start}"));
    }

    private static Bookmark? BookmarkOf(string token, string orderBy)
    {
        if (token.Length == 0)
        {
            return null;
        }

        var text = Base64Url.IsValid(token) ? Encoding.UTF8.GetString(Base64Url.DecodeFromChars(token)) : "";
        var parts = text.Split('\n', 3);
        if (parts.Length < 3 || parts[0] != orderBy || text.Contains('\0', StringComparison.Ordinal))
        {
            throw Refuse.Invalid("pageToken", "page_token_of_order");
        }

        return new(parts[1], parts[2]);
    }

    // The rows with a text, and then those without, are each one range of the index. The SQL may hold question marks.
    private async Task<List<TRow>> ReadAsync(
        IQueryable<TRow> rows,
        SortOrder<TItem> order,
        bool descending,
        Bookmark? last,
        int count
    )
    {
        var (key, past, direction) = (KeyOf(order), descending ? "<" : ">", descending ? Reversed : "");
        var (hasText, hasNone) = ($"{key} > ''", $"{key} = ''");
        var (pastText, pastId) = ($"({key}, d.id) {past} ({schema}.sort_key(^), ^)", $"d.id {past} ^");
        var (lastText, lastId) = (last?.Text ?? "", last?.Id ?? "");
        var isPastTexts = last is { Text: "" };

        List<TRow> found = [];
        if (!isPastTexts)
        {
            found.AddRange(
                await rows.Where(row => row.MatchesSql('^', hasText))
                    .WhereIf(last is not null, row => row.MatchesSql('^', pastText, lastText, lastId))
                    .OrderBySql($"{key}{direction}, d.id{direction}")
                    .Take(count)
                    .ToListAsync()
            );
        }

        if (found.Count < count)
        {
            found.AddRange(
                await rows.Where(row => row.MatchesSql('^', hasNone))
                    .WhereIf(isPastTexts, row => row.MatchesSql('^', pastId, lastId))
                    .OrderBySql("d.id" + direction)
                    .Take(count - found.Count)
                    .ToListAsync()
            );
        }

        return found;
    }

    private string KeyOf(SortOrder<TItem> order) => $"{schema}.sort_key({order.Sql})";

    private string IndexOf(SortOrder<TItem> order) => $"{alias}_sorted_by_{order.Name}".ToLowerInvariant();

    // Indexes hold what sort_key gave, so another rule needs another name. It uses no collation: those differ between servers.
    private string Definitions() =>
        $$"""
            create or replace function {{schema}}.sort_key(text) returns bytea language sql immutable parallel safe as $$
              select convert_to(regexp_replace(regexp_replace(lower(left(coalesce($1, ''), {{KeyLength}}) collate "C"),
                '[0-9]+', '00000000000\&', 'g'), '0*([0-9]{12,})', '\1', 'g'), 'GB18030')
            $$;
            """
        + string.Concat(
            orders
                .Where(order => order.Indexed)
                .Select(order =>
                    $"create index if not exists {IndexOf(order)} on {schema}.mt_doc_{alias} (tenant_id, {KeyOf(order)}, id);"
                )
        );

    /// <summary>The last item of a page.</summary>
    private sealed record Bookmark(string Id, string Text);

    /// <summary>Runs after <see cref="SchemaStartup"/> has made the tables, while it still has its turn.</summary>
    private sealed class IndexMaker(NpgsqlDataSource database, string definitions) : IHostedService
    {
        public async Task StartAsync(CancellationToken cancellationToken)
        {
            await using var command = database.CreateCommand(definitions);
            command.CommandTimeout = 0;
            await command.ExecuteNonQueryAsync(cancellationToken);
        }

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
