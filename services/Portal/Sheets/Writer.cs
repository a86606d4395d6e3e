using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Portal.Sheets;

/// <summary>A value for a place; null to clear it.</summary>
/// <param name="Seen">What the person saw there. If the place holds anything else by now, nothing is written.</param>
internal sealed record Edit(string CellId, Address Address, object? Value, object? Seen)
{
    /// <summary>It changes or removes a value, which needs a reason.</summary>
    public bool Corrects => Seen is not null;
}

/// <summary>Someone else has given a place another value than the one that was seen.</summary>
internal sealed record Clash(Edit Edit, object? Present, Actor? By);

/// <summary>Saves edits, an entry at a time, so that no value is replaced by someone who has not seen it.</summary>
internal static class Writer
{
    private const int Attempts = 4;

    /// <summary>Saves the edits of one entry. If others have meanwhile changed only its other values, theirs stay too.</summary>
    /// <exception cref="RpcException">The API refused.</exception>
    public static async Task<Clash?> SaveAsync(
        CalibrationClient api,
        Sheet sheet,
        IReadOnlyList<Edit> edits,
        string reason
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            var entry = sheet.EntryAt(edits[0].Address);
            var due = edits.Where(edit => !Equals(edit.Value, sheet.ValueAt(edit.Address))).ToList();
            if (due.Find(edit => !Equals(edit.Seen, sheet.ValueAt(edit.Address))) is { } overtaken)
            {
                return new(overtaken, sheet.ValueAt(overtaken.Address), entry?.Actor);
            }

            try
            {
                await (
                    due.Count == 0
                        ? Task.CompletedTask
                        : SendAsync(
                            api,
                            sheet.Verification.Id,
                            entry,
                            due,
                            due.Exists(edit => edit.Corrects) ? reason : ""
                        )
                );
                return null;
            }
            catch (RpcException refusal)
                when (attempt < Attempts
                    && (refusal.StatusCode == StatusCode.Aborted || ApiError.From(refusal).Reason == "REASON_NEEDED")
                )
            {
                sheet = new(
                    await api.Verifications.GetVerificationAsync(new() { VerificationId = sheet.Verification.Id })
                );
            }
        }
    }

    /// <exception cref="RpcException">The API refused, as it does if the entry has changed.</exception>
    public static async Task StrikeAsync(CalibrationClient api, string verificationId, Entry entry, string reason) =>
        await api.Verifications.StrikeEntryAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = verificationId,
                EntryId = entry.Id,
                Reason = reason,
            }
        );

    private static async Task SendAsync(
        CalibrationClient api,
        string verificationId,
        Entry? entry,
        List<Edit> edits,
        string reason
    )
    {
        var alone = entry?.Value.Clone() ?? new Record();
        edits.ForEach(edit => edit.Address.Write(alone, edit.Value));
        if (entry is not null && !RecordFields.HasContent(edits[0].Address.Entry.Read(alone)))
        {
            await StrikeAsync(api, verificationId, entry, reason);
            return;
        }

        var request = new RecordReadingsRequest
        {
            RequestId = CalibrationClient.NewRequestId(),
            VerificationId = verificationId,
            Readings = alone,
            Reason = reason,
            Partial = true,
        };
        if (entry is not null)
        {
            request.Replaces = entry.Id;
        }

        await api.Verifications.RecordReadingsAsync(request);
    }
}
