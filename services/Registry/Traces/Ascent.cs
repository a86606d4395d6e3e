using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Calibration.Registry.Standards;

namespace Calibration.Registry.Traces;

/// <summary>Follows standards upward, each by the certificate under which it was used.</summary>
internal sealed class Ascent(Journal journal)
{
    private readonly List<TraceLink> links = [];
    private readonly HashSet<string> followed = [];

    public UpwardTrace ToMessage(TracedDocument? document) =>
        new()
        {
            Document = document,
            Links = { links },
            Complete = links.Count > 0 && !links.Exists(link => link.Gap),
        };

    /// <summary>Adds a document's standards, with the values that its record holds.</summary>
    public async Task AddDocumentAsync(string lab, string documentId, int level, bool isAuxiliary)
    {
        var kept = (await journal.ReadAsync<KeptRecord>(lab, documentId)).State!.Kept;
        foreach (var use in kept.Standards)
        {
            var standard = (await journal.ReadAsync<StandardState>(use.OwnerLabId, use.StandardId)).State!;
            await AddStandardAsync(
                standard,
                use.DeviceIn(kept.Record),
                kept.Document.Date.Day()!.Value,
                level,
                isAuxiliary || use.IsAuxiliary()
            );
        }
    }

    public async Task AddStandardAsync(StandardState standard, Device device, DateOnly day, int level, bool isAuxiliary)
    {
        var recorded = standard.Certificate(device.Certificate);
        var certificate = recorded?.Certificate ?? new();
        links.Add(
            new()
            {
                Level = level,
                Auxiliary = isAuxiliary,
                StandardId = standard.Id,
                LabId = standard.LabId,
                Device = device,
                UsedOn = day.Iso(),
                CertificateDate = certificate.Date,
                Issuer = certificate.Issuer,
                DocumentId = certificate.DocumentId,
                Withdrawn = certificate.Withdrawn,
                Expired = device.ValidUntil.Day() < day,
                RecallIds = { standard.DoubtsOn(day, device.Certificate).Select(doubt => doubt.RecallId).Distinct() },
            }
        );
        if (device.Primary)
        {
            return;
        }

        if (recorded?.Source is { Standards.Count: > 0 } source && followed.Add(certificate.DocumentId))
        {
            await AddDocumentAsync(source.LabId, certificate.DocumentId, level + 1, isAuxiliary);
            followed.Remove(certificate.DocumentId);
            return;
        }

        // Only the first of an outside chain is known to have been used on a given day: the certificate's.
        links.AddRange(
            certificate.Chain.Select(
                (outside, index) =>
                    new TraceLink
                    {
                        Level = level + 1 + index,
                        Auxiliary = isAuxiliary,
                        Keeper = outside.Keeper,
                        Device = outside.Device,
                        UsedOn = index == 0 ? certificate.Date : "",
                        Expired = index == 0 && outside.Device.ValidUntil.Day() < certificate.Date.Day(),
                    }
            )
        );
        links[^1].Gap = !isAuxiliary && !links[^1].Device.Primary;
    }
}
