using Calibration.Contracts.V1;
using Calibration.Ledger;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>What can be checked of keys and checkpoints with no secret and no store.</summary>
public static class Trust
{
    private const int MostKeys = 5000;

    public static byte[] Statement(this Checkpoint checkpoint) =>
        Statements.Checkpoint(checkpoint.Service, checkpoint.LabId, checkpoint.Size, checkpoint.Root, checkpoint.Time);

    /// <summary>The fingerprints of a key and of those that vouch for it, oldest first.</summary>
    public static IReadOnlyList<string> Lineage(this SigningKey? key) =>
        [.. PublicKeys(key ?? new()).Select(Statements.Fingerprint)];

    /// <summary>Whether the key signed this, and each earlier key signed the next.</summary>
    public static bool HasSigned(this SigningKey? key, ReadOnlySpan<byte> statement, ReadOnlySpan<byte> signature) =>
        key is { Earlier.Count: < MostKeys }
        && Statements.IsSigned(statement, key.PublicKey, signature)
        && key.Earlier.Zip(PublicKeys(key).Skip(1))
            .All(step =>
                Statements.IsSigned(
                    Statements.Succession(step.Second),
                    step.First.PublicKey,
                    Statements.FromHex(step.First.Signature)
                )
            );

    public static bool IsSigned(this Checkpoint checkpoint) =>
        checkpoint.Key.HasSigned(checkpoint.Statement(), Statements.FromHex(checkpoint.Signature));

    /// <summary>The largest checkpoint of one log.</summary>
    public static Checkpoint? Of(this Checkpoints? checkpoints, string service, string lab) =>
        checkpoints
            ?.Checkpoints_.Where(checkpoint => checkpoint.Service == service && checkpoint.LabId == lab)
            .MaxBy(checkpoint => checkpoint.Size);

    /// <summary>Holds a checkpoint against an earlier one of the same log.</summary>
    /// <param name="extends">Whether the log begins with what the earlier one signed; null if nothing shows it either way.</param>
    public static void CheckGrowth(Checkpoint earlier, Checkpoint present, bool? extends, AuditFindings findings)
    {
        var place = new Place(present.Service);
        if (!earlier.IsSigned())
        {
            findings.Add("earlier_checkpoint_unsigned", place);
            return;
        }

        if (
            !present.Key.Lineage().Contains(earlier.Key.Lineage()[^1])
            && !earlier.Key.Lineage().Contains(present.Key.Lineage()[^1])
        )
        {
            findings.Add("key_changed", place);
        }

        var shown = earlier.Size == present.Size ? earlier.Root == present.Root : extends;
        if (earlier.Size > present.Size)
        {
            findings.Add(
                string.CompareOrdinal(earlier.Time, present.Time) > 0 ? "checkpoint_is_later" : "log_shrank",
                place,
                earlier.Size,
                present.Size,
                earlier.Time
            );
        }
        else if (earlier.Size > 0 && shown != true)
        {
            findings.Add(shown is null ? "consistency_not_proven" : "log_rewritten", place, earlier.Size, earlier.Time);
        }
    }

    private static IEnumerable<string> PublicKeys(SigningKey key) =>
        key.Earlier.Select(earlier => earlier.PublicKey).Append(key.PublicKey);
}
