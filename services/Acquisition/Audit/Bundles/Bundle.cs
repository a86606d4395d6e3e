using System.IO.Compression;
using Calibration.Acquisition.Audit.Replays;
using Calibration.Ledger;
using Calibration.Records;
using Calibration.ServiceDefaults.MerkleLog;
using Google.Protobuf;

namespace Calibration.Acquisition.Audit.Bundles;

/// <summary>The zip that an auditor takes away. docs/audit.md specifies it.</summary>
internal static class Bundle
{
    public const int Format = 1;

    public const string Manifest = "manifest.json";
    public const string Signature = "manifest.sig";
    public const string Events = "events.jsonl";
    public const string Proofs = "proofs.jsonl";
    public const string Checkpoint = "checkpoint.json";
    public const string Consistency = "consistency.jsonl";

    /// <summary>The services whose histories it holds.</summary>
    public static IReadOnlyList<string> Services { get; } = [ServiceNames.Acquisition, ServiceNames.Certification];

    public static async Task<byte[]> WriteAsync(Evidence evidence, Func<KeptFile, Task<byte[]?>> read, Signer signer)
    {
        var parts = evidence.Parts;
        var files = new OrderedDictionary<string, byte[]>
        {
            [Events] = Lines(parts.SelectMany(part => part.Events).Select(stored => stored.ToLine())),
            [Proofs] = Lines(parts.SelectMany(part => part.Entries).Select(Line)),
            [Checkpoint] = Lines([
                StrictJson.ToUtf8(new Checkpoints { Checkpoints_ = { parts.Select(part => part.Checkpoint) } }),
            ]),
            [Consistency] = Lines(parts.Select(part => part.Consistency).OfType<ConsistencyProof>().Select(Line)),
        };

        // What is wrong with the history is for the bundle's verifier to find.
        foreach (var file in evidence.Replay(new(evidence.Lab)))
        {
            if (await read(file) is { } content)
            {
                files.TryAdd(file.Name, content);
            }
        }

        var manifest = Lines([
            StrictJson.ToUtf8(
                new BundleManifest
                {
                    Format = Format,
                    LabId = evidence.Lab,
                    VerificationId = evidence.Stream,
                    Files =
                    {
                        files.Select(file => new BundleManifest.Types.Item
                        {
                            Name = file.Key,
                            Sha256 = Sha256.Hex(file.Value),
                        }),
                    },
                    Key = signer.Key,
                }
            ),
        ]);
        files.Insert(0, Manifest, manifest);
        files.Insert(1, Signature, signer.Sign(manifest));
        return Zip(files);
    }

    private static byte[] Line(IMessage message) => StrictJson.ToUtf8(message, indented: false);

    private static byte[] Lines(IEnumerable<byte[]> lines)
    {
        using var text = new MemoryStream();
        foreach (var line in lines)
        {
            text.Write(line);
            text.WriteByte((byte)'\n');
        }

        return text.ToArray();
    }

    private static byte[] Zip(OrderedDictionary<string, byte[]> files)
    {
        using var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return output.ToArray();
    }
}
