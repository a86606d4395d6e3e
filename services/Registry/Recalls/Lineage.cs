using Calibration.Registry.Entries;
using Calibration.Registry.Standards;
using Calibration.Registry.Traces;

namespace Calibration.Registry.Recalls;

/// <summary>One way in which a recall reaches a document.</summary>
/// <param name="Via">The serials, from the recalled standard down.</param>
/// <param name="Through">The documents that certified the standards in between.</param>
internal sealed record Doubt(
    string RecallId,
    IReadOnlyList<string> Via,
    IReadOnlyList<(string Lab, string Id)> Through
);

/// <summary>Looks up a document's standards, and theirs, for doubts.</summary>
internal static class Lineage
{
    public static async Task<List<Doubt>> DoubtsAsync(UnitOfWork work, DocumentState document)
    {
        var (doubts, followed) = (new List<Doubt>(), new HashSet<string> { document.Id });
        await LookAsync(document.Standards, document.Document.Date.Day()!.Value, [], []);
        return doubts;

        async Task LookAsync(IEnumerable<StandardUse> uses, DateOnly day, string[] below, (string, string)[] through)
        {
            foreach (var use in uses)
            {
                if ((await work.LoadAsync<StandardState>(use.StandardId, use.OwnerLabId)).State is not { } standard)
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
