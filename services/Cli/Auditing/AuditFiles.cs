using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Calibration.Acquisition.Audit.Bundles;
using Calibration.Cli.Api;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Records;
using Calibration.ServiceDefaults.MerkleLog;

namespace Calibration.Cli.Auditing;

/// <summary>The files that an auditor keeps.</summary>
internal static class AuditFiles
{
    public static Option<string> CheckpointOption() =>
        new("--checkpoint") { Description = "Checkpoints that were saved earlier, which the logs must still extend." };

    public static Checkpoints? Checkpoints(string? path)
    {
        if (path is null)
        {
            return null;
        }

        var content = RecordFile.ReadBytes(path);
        try
        {
            if (StrictJson.Parse<Checkpoints>(content) is { Checkpoints_.Count: > 0 } read)
            {
                return read;
            }
        }
        catch (RecordException)
        {
            // It is refused as one without checkpoints is.
        }

        throw Connection.Refusal("audit.no_checkpoints", path);
    }

    public static string? Fingerprint(string? given)
    {
        if (given is null)
        {
            return null;
        }

        var text =
            Spelt(given) is null && File.Exists(given) ? Encoding.UTF8.GetString(RecordFile.ReadBytes(given)) : given;
        if (Spelt(text) is { } fingerprint)
        {
            return fingerprint;
        }

        if (PemEncoding.TryFind(text, out var pem))
        {
            return Sha256.Hex(Convert.FromBase64String(text[pem.Base64Data]));
        }

        if (!text.Contains("\"checkpoints\"", StringComparison.Ordinal))
        {
            throw Connection.Refusal("audit.no_key", given);
        }

        return Checkpoints(given)!.Checkpoints_[0].Key.Lineage()[^1];

        static string? Spelt(string text)
        {
            var digits = text.Trim().Replace(":", "", StringComparison.Ordinal).ToLowerInvariant();
            return Statements.FromHex(digits).Length == Sha256.Length ? digits : null;
        }
    }

    /// <summary>A file that cannot be read is not an intact bundle, so that too is a finding.</summary>
    public static AuditReport Verify(string path, string? trustedKey, Checkpoints? since)
    {
        try
        {
            using var zip = File.OpenRead(path);
            return BundleVerifier.VerifyAsync(zip, trustedKey, since).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var findings = new AuditFindings("") { Report = { Recomputes = false } };
            findings.Add("bundle_unreadable", new(File: path), error.Message);
            return findings.Report;
        }
    }
}
