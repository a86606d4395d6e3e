using System.Text.Json;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Registry.Traces;

/// <summary>
/// All that depends on some standards. The certificates that rest on them are found among the standards alone, which are few.
/// A page of documents is then one short index scan for each certificate, however many documents there are. The uses of
/// an auxiliary standard are found by an index too, but are all read to sort them.
/// </summary>
internal sealed class Descent
{
    private const string Documents = ServiceNames.Registry + ".mt_doc_documents";

    private readonly Dictionary<(string StandardId, string Certificate), Branch> branches = [];

    private Descent() { }

    private string[] AuxiliaryKeys =>
        [.. branches.Keys.Select(key => DocumentState.Key("", key.StandardId, key.Certificate))];

    /// <param name="counts">Which uses of the roots count, by certificate and day.</param>
    public static async Task<Descent> FromAsync(
        IQuerySession session,
        IEnumerable<StandardState> roots,
        Func<string, DateOnly, bool> counts
    )
    {
        var descent = new Descent();
        foreach (var root in roots)
        {
            foreach (var number in root.Certificates.Select(entry => entry.Certificate.Number).Append(""))
            {
                descent.Reach(root, number, []);
            }
        }

        for (var level = 1; descent.branches.Values.Any(branch => branch.Via.Length == level); level++)
        {
            var above = descent.branches.Where(branch => branch.Value.Via.Length == level).ToDictionary();
            string[] parents = [.. above.Keys.Select(key => key.StandardId).Distinct()];
            var children = await session
                .Query<StandardState>()
                .Where(row => row.AnyTenant())
                .Where(row => row.MatchesSql("d.parents && ?", (object)parents))
                .ToListAsync();
            var certified =
                from child in children
                from entry in child.Certificates
                from use in entry.Source?.Standards ?? []
                where above.ContainsKey((use.StandardId, use.Certificate))
                where level > 1 || counts(use.Certificate, entry.Certificate.Date.Day()!.Value)
                select (child, entry.Certificate.Number, above[(use.StandardId, use.Certificate)].Via);
            foreach (var (child, number, via) in certified)
            {
                descent.Reach(child, number, via);
            }
        }

        return descent;
    }

    /// <summary>The shortest way from a root to a document, as the serials of its standards.</summary>
    public string[] Via(DocumentState document) =>
        document
            .Standards.Select(use => branches.GetValueOrDefault((use.StandardId, use.Certificate))?.Via)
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
        var keys =
            from branch in branches
            from user in branch.Value.Labs
            where lab is null || user == lab
            select DocumentState.Key(user, branch.Key.StandardId, branch.Key.Certificate);
        var scan = $"select tenant_id, id, place from {Documents} where place > ? and place < ? and";
        var first = $"order by place limit {count}";
        var sql = $"""
            select d.data::text from {Documents} d join (
                select u.* from unnest(?) as k(key), lateral (
                    ({scan} standard_key = k.key {first}) union all ({scan} meter_key = k.key {first})) u
                union ({scan} auxiliary_keys && ? and ? in ('', tenant_id) {first})
                {first}
            ) page using (tenant_id, id) order by page.place
            """;
        var rows = await session.QueryAsync<string>(
            sql,
            keys.ToArray(),
            after,
            before,
            after,
            before,
            after,
            before,
            AuxiliaryKeys,
            lab ?? ""
        );
        return [.. rows.Select(json => JsonSerializer.Deserialize<DocumentState>(json, EventJson.Options)!)];
    }

    /// <summary>The labs that may have such documents.</summary>
    public async Task<IEnumerable<string>> LabsAsync(IQuerySession session)
    {
        var byAuxiliary = await session.QueryAsync<string>(
            $"select distinct tenant_id from {Documents} where auxiliary_keys && ?",
            (object)AuxiliaryKeys
        );
        return branches.Values.SelectMany(branch => branch.Labs).Union(byAuxiliary).Order(StringComparer.Ordinal);
    }

    // A certificate that has been reached is not followed again, so a loop in an old history ends the search.
    private void Reach(StandardState standard, string certificate, string[] above) =>
        branches.TryAdd((standard.Id, certificate), new(standard.Labs, [.. above, standard.Details.Device.Serial]));

    private sealed record Branch(string[] Labs, string[] Via);
}
