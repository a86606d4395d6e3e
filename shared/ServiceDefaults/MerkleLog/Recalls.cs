using System.Text;
using Calibration.Contracts.V1;
using Calibration.Ledger;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>Recalls are the one part of the institute's history that tells of labs' work. A lab sees those that name it.</summary>
internal static class Recalls
{
    private const string TypePrefix = "recall_";

    public static bool MaySee(Lab? lab, IReadOnlyList<ChainedEvent> stream) =>
        !stream.Any(stored => stored.Link.Type.StartsWith(TypePrefix, StringComparison.Ordinal))
        || (
            lab is not null
            && stream.Any(stored => stored.Data.Span.IndexOf(Encoding.UTF8.GetBytes($"\"{lab.Id}\"")) >= 0)
        );

    /// <summary>The same of a log entry l, with the lab's id in a parameter.</summary>
    public static string MaySee(string schema, string lab) =>
        $"""
            (not starts_with(l.type, '{TypePrefix}') or ({lab} <> '' and exists (
              select from {schema}.mt_events r where r.tenant_id = l.lab and r.stream_id = l.stream and strpos(r.data::text, '"' || {lab} || '"') > 0)))
            """;
}
