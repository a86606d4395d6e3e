using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Calibration.Registry.Traces;

namespace Calibration.Registry.Recalls;

/// <summary>One way in which a recall reaches a document.</summary>
/// <param name="Via">The serials, from the recalled standard down.</param>
/// <param name="Through">The documents that certified the standards in between.</param>
internal sealed record Doubt(string RecallId, IReadOnlyList<string> Via, IReadOnlyList<(string Lab, string Id)> Through)
{
    /// <summary>True if a certificate through which it comes was decided to stand.</summary>
    /// <param name="findEntry">Finds a recall's entry by its lab and its id.</param>
    public async Task<bool> IsClearedAsync(Func<string, string, Task<RecallEntryState?>> findEntry)
    {
        foreach (var (lab, id) in Through)
        {
            var entry = await findEntry(lab, RecallEntryState.IdOf(RecallId, id));
            if (entry?.Entry.Decision == RecallEntry.Types.Decision.Stands)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>Looks up a document's standards, and theirs, for doubts.</summary>
internal static class Lineage
{
    public static Task<List<Doubt>> DoubtsAsync(UnitOfWork work, DocumentState document) =>
        DoubtsAsync(
            document.Standards,
            document.Document.Date.Day()!.Value,
            async use => (await work.LoadAsync<StandardState>(use.StandardId, use.OwnerLabId)).State,
            document.Id
        );

    /// <param name="documentId">The work's own document, if it has one, which is not followed.</param>
    public static async Task<List<Doubt>> DoubtsAsync(
        IEnumerable<StandardUse> standards,
        DateOnly dayOfWork,
        Func<StandardUse, ValueTask<StandardState?>> find,
        string documentId = ""
    )
    {
        var (doubts, followed) = (new List<Doubt>(), new HashSet<string> { documentId });
        await LookAsync(standards, dayOfWork, [], []);
        return doubts;

        async Task LookAsync(IEnumerable<StandardUse> uses, DateOnly day, string[] below, (string, string)[] through)
        {
            foreach (var use in uses)
            {
                if (await find(use) is not { } standard)
                {
                    continue;
                }

                string[] via = [use.Serial, .. below];
                doubts.AddRange(
                    standard.DoubtsOn(day, use.Certificate).Select(doubt => new Doubt(doubt.RecallId, via, through))
                );
                if (
                    standard.Certificate(use.Certificate) is { Source: { } source, Certificate: var certificate }
                    && followed.Add(certificate.DocumentId)
                )
                {
                    await LookAsync(
                        source.Standards,
                        certificate.Date.Day()!.Value,
                        via,
                        [(source.LabId, certificate.DocumentId), .. through]
                    );
                }
            }
        }
    }
}
