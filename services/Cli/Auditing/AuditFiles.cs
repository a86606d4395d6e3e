using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using Calibration.Acquisition.Audits;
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
            return StrictJson.Parse<Checkpoints>(content) is { Checkpoints_.Count: > 0 } read
                ? read
                : throw Connection.Refusal("audit.no_checkpoints", path);
        }
        catch (RecordException)
        {
            throw Connection.Refusal("audit.no_checkpoints", path);
        }
    }

    public static string? Fingerprint(string? given)
    {
        if (given is null || Spelt(given) is not null)
        {
            return given is null ? null : Spelt(given);
        }

        var text = File.Exists(given) ? Encoding.UTF8.GetString(RecordFile.ReadBytes(given)) : "";
        return Spelt(text)
            ?? (
                PemEncoding.TryFind(text, out var pem) ? Sha256.Hex(Convert.FromBase64String(text[pem.Base64Data]))
                : text.Contains("\"checkpoints\"", StringComparison.Ordinal)
                    ? Checkpoints(given)!.Checkpoints_[0].Key.Lineage()[^1]
                : throw Connection.Refusal("audit.no_key", given)
            );

        static string? Spelt(string text) =>
            text.Trim().Replace(":", "", StringComparison.Ordinal).ToLowerInvariant() is var digits
            && Statements.FromHex(digits).Length == Sha256.Length
                ? digits
                : null;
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
            var findings = new Findings("") { Report = { Recomputes = false } };
            findings.Add("bundle_unreadable", new(File: path), error.Message);
            return findings.Report;
        }
    }

    public static void Save(string path, byte[] content, bool replace)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            RecordFile.Save(
                path,
                !replace && File.Exists(path) ? throw Connection.Refusal("audit.exists", path) : content,
                replace
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Connection.Refusal("work.unwritable", path, error.Message);
        }
    }
}
