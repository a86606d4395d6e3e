using System.Text.Json;
using Calibration.Contracts.V1;
using Calibration.Ledger;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>
/// Recalls are the one part of the institute's history that tells of labs' work. A lab sees a recall of its own
/// standard, and one that has reached it.
/// </summary>
internal static class RecallVisibility
{
    private const string TypePrefix = "recall_";

    // The events that admit a lab, with the member that names it. Registry's events keep both for good.
    private static readonly Dictionary<string, string> LabMembers = new()
    {
        ["recall_opened"] = "ownerLabId",
        ["recall_reached_lab"] = "labId",
    };

    public static bool MaySee(Lab? lab, IReadOnlyList<ChainedEvent> stream)
    {
        var isRecall = stream.Any(stored => stored.Link.Type.StartsWith(TypePrefix, StringComparison.Ordinal));
        return !isRecall || (lab is not null && stream.Any(stored => Admits(stored, lab.Id)));
    }

    /// <summary>The same as an SQL condition on a log entry l, with the lab's id in a parameter.</summary>
    public static string MaySee(string schema, string lab)
    {
        var admits = LabMembers.Select(named => $"(r.type = '{named.Key}' and r.data ->> '{named.Value}' = {lab})");
        return $"""
            (not starts_with(l.type, '{TypePrefix}') or exists (
              select from {schema}.mt_events r
              where r.tenant_id = l.lab and r.stream_id = l.stream and ({string.Join(" or ", admits)})))
            """;
    }

    private static bool Admits(ChainedEvent stored, string lab)
    {
        if (!LabMembers.TryGetValue(stored.Link.Type, out var member))
        {
            return false;
        }

        using var data = JsonDocument.Parse(stored.Data);
        return data.RootElement.ValueKind == JsonValueKind.Object
            && data.RootElement.TryGetProperty(member, out var named)
            && named.ToString() == lab;
    }
}
