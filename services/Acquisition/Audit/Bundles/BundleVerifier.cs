using System.IO.Compression;
using Calibration.Acquisition.Audit.Replays;
using Calibration.Contracts.Evaluating;
using Calibration.Ledger;
using Calibration.Records;
using Calibration.ServiceDefaults.MerkleLog;
using Google.Protobuf;

namespace Calibration.Acquisition.Audit.Bundles;

/// <summary>
/// Checks a bundle, with no server and no store. Whatever the bytes are, it gives a report, and it writes nothing to
/// disk.
/// </summary>
public sealed class BundleVerifier
{
    private const int MostFiles = 10_000;
    private const int MostBytes = 256 << 20;
    private const int MostLines = 100_000;

    private readonly Dictionary<string, byte[]> files = [];
    private readonly AuditFindings findings = new("");
    private string reading = "";

    private BundleVerifier() { }

    /// <param name="zip">A stream that can seek.</param>
    /// <param name="trustedKey">The fingerprint of a key that must have signed it, or have vouched for the one that did.</param>
    /// <param name="since">Checkpoints taken earlier, which its logs must extend.</param>
    public static async Task<AuditReport> VerifyAsync(Stream zip, string? trustedKey = null, Checkpoints? since = null)
    {
        var verifier = new BundleVerifier();
        try
        {
            if (verifier.Unpack(zip))
            {
                await verifier.CheckAsync(trustedKey, since);
            }
            else
            {
                verifier.findings.Add(
                    "bundle_too_large",
                    new(File: verifier.reading),
                    MostFiles,
                    MostBytes >> 20,
                    MostLines
                );
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Neither the zip's reader nor the parsers have one type for what a hostile file does to them.
            verifier.findings.Add(
                "bundle_unreadable",
                new(File: verifier.reading),
                error is RecordException { Faults: [var fault, ..] } ? fault.Cause : error.Message
            );
        }

        var report = verifier.findings.Report;
        report.Recomputes &= report.Intact || report.ResultCount > 0;
        return report;
    }

    /// <summary>
    /// False if it passes a limit. Each is held against the sizes that the zip states, and no more than those is
    /// unpacked.
    /// </summary>
    private bool Unpack(Stream stream)
    {
        using var zip =
            stream.Length <= MostBytes ? new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true) : null;
        if (
            zip is not { Entries.Count: <= MostFiles }
            || zip.Entries.Any(entry => entry.Length is < 0 or > MostBytes)
            || zip.Entries.Sum(entry => entry.Length) > MostBytes
        )
        {
            return false;
        }

        // A tool that packs the files again adds their folders.
        foreach (
            var entry in zip.Entries.Where(entry => entry is not { Length: 0, FullName: "documents/" or "sources/" })
        )
        {
            reading = entry.FullName;
            var content = new byte[entry.Length];
            using var packed = entry.Open();
            packed.ReadExactly(content);
            if (
                reading is Bundle.Events or Bundle.Proofs or Bundle.Consistency
                && content.AsSpan().Count((byte)'\n') > MostLines
            )
            {
                return false;
            }

            if (!files.TryAdd(reading, content))
            {
                findings.Add("file_unexpected", new(File: reading));
            }
        }

        return true;
    }

    private async Task CheckAsync(string? trustedKey, Checkpoints? since)
    {
        if (Open(Bundle.Manifest) is not { } text)
        {
            findings.Add("file_missing", new(File: Bundle.Manifest));
            return;
        }

        var manifest = StrictJson.Parse<BundleManifest>(text);
        if (manifest.Format != Bundle.Format)
        {
            throw new InvalidDataException($"Its format is {manifest.Format}, and this version reads {Bundle.Format}.");
        }

        (findings.Report.LabId, findings.Report.StreamId) = (manifest.LabId, manifest.VerificationId);
        if (!manifest.Key.HasSigned(text, Open(Bundle.Signature)))
        {
            findings.Add("manifest_unsigned", new(File: Bundle.Manifest));
        }

        try
        {
            var evidence = ReadEvidence(manifest);
            CheckKeys(manifest, evidence, trustedKey);
            var named = await evidence.CheckAsync(since, file => Task.FromResult(Open(file.Name)), findings);
            string[] expected =
            [
                Bundle.Manifest,
                Bundle.Signature,
                Bundle.Events,
                Bundle.Proofs,
                Bundle.Checkpoint,
                Bundle.Consistency,
                .. named.Select(file => file.Name),
            ];
            CheckFiles(manifest, expected);
        }
        finally
        {
            var lineage = manifest.Key.Lineage();
            (findings.Report.FirstKeyFingerprint, findings.Report.KeyFingerprint) = (lineage[0], lineage[^1]);
        }
    }

    private Evidence ReadEvidence(BundleManifest manifest)
    {
        var events = Lines(Bundle.Events, ChainedEvent.FromLine, stored => stored.Link.Service);
        var entries = Lines(Bundle.Proofs, Message<InclusionProof>, entry => entry.Service);
        var growth = Lines(Bundle.Consistency, Message<ConsistencyProof>, proof => proof.Service);
        var checkpoints = StrictJson
            .Parse<Checkpoints>(Open(Bundle.Checkpoint) ?? "{}"u8)
            .Checkpoints_.ToLookup(checkpoint => checkpoint.Service);
        if (!events[ServiceNames.Acquisition].Any())
        {
            findings.Add("history_empty", new(ServiceNames.Acquisition, manifest.VerificationId));
        }

        var parts = Bundle.Services.Select(service => new Testimony(
            service,
            checkpoints[service].ToList() is [var only] ? only : null,
            [.. events[service]],
            [.. entries[service]],
            growth[service].FirstOrDefault()
        ));
        return new(manifest.LabId, manifest.VerificationId, [.. parts], ReadHistoriesRequest.Types.Paths.All);
    }

    private void CheckKeys(BundleManifest manifest, Evidence evidence, string? trustedKey)
    {
        var signers = evidence
            .Parts.Where(part => part.Checkpoint is not null)
            .Select(part =>
                (Place: new Place(part.Service, File: Bundle.Checkpoint), Lineage: part.Checkpoint!.Key.Lineage())
            );
        var own = manifest.Key.Lineage();
        foreach (var (place, lineage) in signers.Prepend((new Place(File: Bundle.Manifest), own)))
        {
            if (trustedKey is not null && !lineage.Contains(trustedKey))
            {
                findings.Add("key_untrusted", place, lineage[^1]);
            }
            else if (!lineage.Contains(own[^1]) && !own.Contains(lineage[^1]))
            {
                findings.Add("key_changed", place);
            }
        }
    }

    // The events have already spoken for the documents and sources. A file is told of once.
    private void CheckFiles(BundleManifest manifest, string[] expected)
    {
        var told = findings
            .Report.Findings.Where(finding => finding.Code is "FILE_MISSING" or "FILE_CHANGED")
            .Select(finding => finding.File)
            .ToHashSet();
        foreach (var item in manifest.Files.Where(item => !told.Contains(item.Name)))
        {
            var content = Open(item.Name);
            if (content is null || Sha256.Hex(content) != item.Sha256)
            {
                findings.Add(content is null ? "file_missing" : "file_changed", new(File: item.Name), item.Sha256);
            }
        }

        string[] listed = [Bundle.Manifest, Bundle.Signature, .. manifest.Files.Select(item => item.Name)];
        foreach (var name in files.Keys.Except(expected.Intersect(listed)))
        {
            findings.Add("file_unexpected", new(File: name));
        }
    }

    private byte[]? Open(string name) => files.GetValueOrDefault(reading = name);

    private static T? Message<T>(ReadOnlyMemory<byte> line)
        where T : class, IMessage, new()
    {
        try
        {
            return StrictJson.Parse<T>(line.Span);
        }
        catch (RecordException)
        {
            return null;
        }
    }

    private ILookup<string, T> Lines<T>(string name, Func<ReadOnlyMemory<byte>, T?> parse, Func<T, string> service)
        where T : class
    {
        var (items, number) = (new List<T>(), 0);
        for (ReadOnlyMemory<byte> rest = Open(name); !rest.IsEmpty; )
        {
            var end = rest.Span.IndexOf((byte)'\n');
            var length = end < 0 ? rest.Length : end;
            number++;
            if (parse(rest[..length]) is { } item && Bundle.Services.Contains(service(item)))
            {
                items.Add(item);
            }
            else
            {
                findings.Add("line_unreadable", new(File: name), number);
            }

            rest = rest[Math.Min(length + 1, rest.Length)..];
        }

        return items.ToLookup(service);
    }
}
