using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Contracts.Walking;
using Grpc.Core;

namespace Calibration.Portal.RecordSheets;

/// <summary>A value for a place; null to clear it.</summary>
/// <param name="Seen">What the person saw there. If the place holds anything else by now, nothing is written.</param>
internal sealed record SheetEdit(SheetCell Cell, FieldPath Path, object? Value, object? Seen)
{
    /// <summary>What the person typed, which for a bound is more than its number.</summary>
    public object? Typed { get; init; } = Value;

    /// <summary>It changes or removes a value, which needs a reason.</summary>
    public bool Corrects => Seen is not null;
}

/// <summary>Someone else has given a place another value than the one that was seen.</summary>
internal sealed record EditClash(SheetEdit Edit, object? Present, Actor? By);

/// <summary>Saves edits, an entry at a time, so that no value is replaced by someone who has not seen it.</summary>
internal static class EntryWriter
{
    private const int Attempts = 4;

    /// <summary>Saves the edits of one entry. If others have meanwhile changed only its other values, theirs stay too.</summary>
    /// <exception cref="RpcException">The API refused.</exception>
    public static async Task<EditClash?> SaveAsync(
        CalibrationClient api,
        SheetEntries sheet,
        IReadOnlyList<SheetEdit> edits,
        string reason
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            var entry = sheet.EntryAt(edits[0].Path);
            var due = edits.Where(edit => !Equals(edit.Value, sheet.ValueAt(edit.Path))).ToList();
            if (due.Find(edit => !Equals(edit.Seen, sheet.ValueAt(edit.Path))) is { } overtaken)
            {
                return new(overtaken, sheet.ValueAt(overtaken.Path), entry?.Actor);
            }

            try
            {
                if (due.Count > 0)
                {
                    await SendAsync(
                        api,
                        sheet.Verification.Id,
                        entry,
                        due,
                        due.Exists(edit => edit.Corrects) ? reason : ""
                    );
                }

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
        List<SheetEdit> edits,
        string reason
    )
    {
        var alone = entry?.Value.Clone() ?? new Record();
        edits.ForEach(edit => edit.Path.SetAlone(alone, edit.Value));
        if (entry is not null && !EntryPaths.HasContent(edits[0].Path.Entry().GetAlone(alone)))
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
