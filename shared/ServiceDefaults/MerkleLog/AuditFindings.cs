using System.Text.Json;
using Calibration.Contracts.V1;
using Calibration.Ledger;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>Where something is wrong. What does not apply is empty.</summary>
public readonly record struct Place(string Service = "", string Stream = "", long Version = 0, string File = "");

/// <summary>A report, while it is being made. However much is wrong, it stays small.</summary>
public sealed class AuditFindings(string lab, string stream = "")
{
    private const int MostFindings = 1000;
    private const int MostDocuments = 20_000;

    public AuditReport Report { get; } =
        new()
        {
            LabId = lab,
            StreamId = stream,
            Intact = true,
            Recomputes = true,
        };

    /// <summary>Notes damage. The key event_changed gives the code EVENT_CHANGED and the text under finding.event_changed.</summary>
    public void Add(string key, Place place, params object?[] arguments)
    {
        Report.Intact = false;
        Note(key, place, arguments);
    }

    /// <summary>Notes a result that the readings do not give, which is no damage to a history.</summary>
    public void AddDifference(string key, Place place, params object?[] arguments)
    {
        Report.Recomputes = false;
        Note(key, place, arguments);
    }

    /// <summary>A check of one stream that reports here.</summary>
    public ChainCheck Chain(string service, string id) =>
        new(
            (fault, version) =>
                Add(JsonNamingPolicy.SnakeCaseLower.ConvertName(fault.ToString()), new(service, id, version))
        );

    /// <summary>Names the checkpoint against which a log was checked.</summary>
    public void Against(Checkpoint checkpoint)
    {
        Report.Checkpoints.Add(checkpoint);
        var lineage = checkpoint.Key.Lineage();
        (Report.FirstKeyFingerprint, Report.KeyFingerprint) = (lineage[0], lineage[^1]);
    }

    /// <summary>Takes in the report on a part.</summary>
    public void Include(AuditReport other)
    {
        Report.Intact &= other.Intact;
        Report.Recomputes &= other.Recomputes;
        Report.ResultCount += other.ResultCount;
        Report.EventCount += other.EventCount;
        Report.FindingCount += other.FindingCount;
        Report.DifferingDocumentCount += other.DifferingDocumentCount;
        Report.DifferingDocuments.Add(other.DifferingDocuments.Take(MostDocuments - Report.DifferingDocuments.Count));
        Report.Findings.Add(other.Findings.Take(MostFindings - Report.Findings.Count));
        foreach (var checkpoint in other.Checkpoints)
        {
            Against(checkpoint);
        }
    }

    private void Note(string key, Place place, object?[] arguments)
    {
        if (++Report.FindingCount <= MostFindings)
        {
            var text = Texts.Get("finding." + key, arguments);
            Report.Findings.Add(
                new AuditFinding
                {
                    Code = key.ToUpperInvariant(),
                    Service = place.Service,
                    StreamId = place.Stream,
                    Version = place.Version,
                    File = place.File,
                    Message = text.English,
                    MessageZh = text.Chinese,
                }
            );
        }
    }
}
