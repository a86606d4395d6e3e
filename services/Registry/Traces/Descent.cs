using System.Text.Json;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Traces;

/// <summary>
/// All that depends on some standards. The certificates that rest on them are found among the standards alone, which are few.
/// A page of documents is then one short index scan for each certificate, however many documents there are.
/// </summary>
internal sealed class Descent
{
    private const string Documents = ServiceNames.Registry + ".mt_doc_documents";

    private readonly Dictionary<string, Branch> branches = [];

    private Descent() { }

    /// <param name="counts">Which uses of the roots count, by certificate and day.</param>
    public static async Task<Descent> FromAsync(
        IQuerySession session,
        IEnumerable<StandardState> roots,
        Func<string, DateOnly, bool> counts
    )
    {
        var descent = new Descent();
        var level = new Dictionary<(string Standard, string Certificate), string[]>();
        foreach (var root in roots)
        {
            foreach (var number in root.Certificates.Select(entry => entry.Certificate.Number).Append(""))
            {
                descent.Reach(level, root, number, []);
            }
        }

        for (var isRoot = true; level.Count > 0; isRoot = false)
        {
            var (above, parents) = (level, level.Keys.Select(key => key.Standard).Distinct().ToArray());
            level = [];
            foreach (
                var child in await session
                    .Query<StandardState>()
                    .Where(row => row.AnyTenant())
                    .Where(row => row.MatchesSql("d.parents && ?", (object)parents))
                    .ToListAsync()
            )
            {
                foreach (
                    var (certificate, use) in child.Certificates.SelectMany(entry =>
                        (entry.Source?.Standards ?? []).Select(use => (entry.Certificate, use))
                    )
                )
                {
                    if (
                        above.TryGetValue((use.StandardId, use.Certificate), out var via)
                        && (!isRoot || counts(use.Certificate, certificate.Date.Day()!.Value))
                    )
                    {
                        descent.Reach(level, child, certificate.Number, via);
                    }
                }
            }
        }

        return descent;
    }

    /// <summary>The shortest way from a root to a document, as the serials of its standards.</summary>
    public string[] Via(DocumentState document) =>
        new[] { document.StandardKey, document.MeterKey }
            .Select(key => branches.GetValueOrDefault(key)?.Via)
            .OfType<string[]>()
            .MinBy(via => via.Length)!;

    /// <summary>The first documents between two places, of one lab or of all.</summary>
    public async Task<IReadOnlyList<DocumentState>> PageAsync(
        IQuerySession session,
        string? lab,
        string after,
        string before,
        int count
    )
    {
        string[] keys =
        [
            .. branches.Where(branch => lab is null || branch.Value.Lab == lab).Select(branch => branch.Key),
        ];
        var rows = await session.QueryAsync<string>(
            $"""
            select d.data::text from {Documents} d join (
                select distinct u.tenant_id, u.id, u.place from unnest(?) as k(key), lateral (({Scan(
                "standard_key"
            )}) union all ({Scan("meter_key")})) u order by u.place limit {count}
            ) page using (tenant_id, id) order by page.place
            """,
            keys,
            after,
            before,
            after,
            before
        );
        return [.. rows.Select(json => JsonSerializer.Deserialize<DocumentState>(json, EventJson.Options)!)];

        string Scan(string column) =>
            $"select tenant_id, id, place from {Documents} where {column} = k.key and place > ? and place < ? order by place limit {count}";
    }

    /// <summary>The labs that may have such documents.</summary>
    public IEnumerable<string> Labs() =>
        branches.Values.Select(branch => branch.Lab).Distinct().Order(StringComparer.Ordinal);

    // A certificate that has been reached is not followed again, so standards that verified each other end the search.
    private void Reach(
        Dictionary<(string, string), string[]> level,
        StandardState standard,
        string certificate,
        string[] above
    )
    {
        string[] via = [.. above, standard.Details.Device.Serial];
        foreach (var lab in standard.Labs)
        {
            if (branches.TryAdd(DocumentState.Key(lab, standard.Id, certificate), new(lab, via)))
            {
                level[(standard.Id, certificate)] = via;
            }
        }
    }

    private sealed record Branch(string Lab, string[] Via);
}
