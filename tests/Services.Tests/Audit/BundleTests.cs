using System.IO.Compression;
using System.Text;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Records;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.MerkleLog;
using Files = System.Collections.Generic.Dictionary<string, byte[]>;

namespace Calibration.Services.Tests.Audit;

/// <summary>One verification that came from a file, and was returned, issued, withdrawn and issued again.</summary>
public sealed class LongStory(Systems systems) : IAsyncLifetime
{
    public TestLab Lab { get; private set; } = null!;

    public Checkpoints Earlier { get; private set; } = null!;

    public Document First { get; private set; } = null!;

    public Document Second { get; private set; } = null!;

    public byte[] Bundle { get; private set; } = [];

    public async ValueTask InitializeAsync()
    {
        Lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await Lab.RegisterAsync(LabWork.Case("jjg59-remeasured-point"));
        var file = new FileContent(Workflow.FileAt(Checkout.Case("jjg59-remeasured-point")))
        {
            Name = "原始 记录.json",
        };
        var id = (
            await Lab.Verifier.Client.Verifications.OpenVerificationAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), File = file }
            )
        ).VerificationId;
        await Lab.SubmitAsync(id);
        await Lab.CheckAsync(id);
        await Lab.Approver.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = "2026-03-12",
                VerificationId = id,
                Reason = "请复核 \"温度\"\n<1e-7>",
            }
        );
        await Lab.InStateAsync(id, Verification.Types.State.Open);
        Earlier = await Lab.CheckpointsAsync();
        First = await Lab.IssueAsync(id);
        await Lab.WithdrawAsync(First, "客户名称有误", replace: true);
        await Lab.InStateAsync(id, Verification.Types.State.Open);
        Second = await Lab.IssueAsync(id);
        Bundle = await Lab.ExportAsync(Second.Number, Earlier);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}

public sealed class BundleTests(LongStory story) : IClassFixture<LongStory>
{
    [Fact]
    public async Task An_honest_history_is_intact_every_way()
    {
        var reports = await story.Lab.CheckEveryWayAsync(story.First.VerificationId, story.Earlier);

        Assert.All(reports, report => Assert.Empty(report.Found()));
        Assert.All(reports, report =>
            Assert.Equal((true, true, 3L, 7L), (report.Intact, report.Recomputes, report.ResultCount, report.FileCount))
        );
        Assert.Equal(
            [
                (story.First.Number, Document.Types.Status.Replaced, "客户名称有误"),
                (story.Second.Number, Document.Types.Status.Valid, ""),
            ],
            reports[0].Documents.Select(document => (document.Number, document.Status, document.WithdrawalReason))
        );
        Assert.Single(
            reports.SelectMany(report => report.Checkpoints).Select(checkpoint => checkpoint.Key.PublicKey).Distinct()
        );
        Assert.Empty(
            (
                await story.Lab.Auditor.Client.Audit.VerifyLabAsync(new() { Institute = true, Since = story.Earlier })
            ).Found()
        );

        var files = Unzip(story.Bundle);
        Assert.Equal(File.ReadAllBytes(Checkout.Case("jjg59-remeasured-point")), files["sources/2-原始-记录.json"]);
        Assert.Contains(
            "\"reason\":\"客户名称有误\"",
            Encoding.UTF8.GetString(files["events.jsonl"]),
            StringComparison.Ordinal
        );
        Assert.Empty((await Zip([.. files.Reverse(), new("documents/", [])]).VerifyAsync()).Found());
    }

    [Fact]
    public async Task Any_file_that_is_edited_dropped_or_added_is_named()
    {
        var files = Unzip(story.Bundle);
        var random = new Random(9162);
        foreach (var (name, content) in files)
        {
            byte[] edited = [.. content];
            edited[random.Next(edited.Length)] ^= 1;
            foreach (
                var changed in new[]
                {
                    files.Where(file => file.Key != name),
                    new Files(files) { [name] = edited },
                }
            )
            {
                var report = await Zip(changed).VerifyAsync();
                Assert.False(report.Intact, name);
                Assert.Contains(
                    name.Replace(".sig", ".json", StringComparison.Ordinal),
                    report.Findings.Select(finding => finding.File)
                );
            }
        }

        Assert.Equal(
            ["FILE_UNEXPECTED ../note.txt"],
            (await Zip([.. files, new("../note.txt", [1])]).VerifyAsync()).Found()
        );
        Assert.Equal(
            ["FILE_UNEXPECTED events.jsonl"],
            (await Zip([.. files, new("events.jsonl", [])]).VerifyAsync()).Found()
        );
    }

    [Fact]
    public async Task A_line_that_is_edited_dropped_moved_or_added_is_located()
    {
        var lines = Encoding.UTF8.GetString(Unzip(story.Bundle)["events.jsonl"]).Split('\n')[..^1];
        var balance = Array.FindIndex(lines, line => line.Contains("\"balance_recorded\"", StringComparison.Ordinal));
        var last = lines.Count(line => line.Contains("\"service\":\"certification\"", StringComparison.Ordinal));

        Assert.Contains(
            $"EVENT_CHANGED acquisition {balance + 1}",
            await FoundAsync([
                .. lines[..balance],
                lines[balance].Replace("Kg\":", "Kg\":1", StringComparison.Ordinal),
                .. lines[(balance + 1)..],
            ])
        );
        Assert.Contains("EVENTS_MISSING acquisition 5", await FoundAsync([.. lines[..4], .. lines[5..]]));
        Assert.Contains(
            "EVENT_OUT_OF_ORDER acquisition 5",
            await FoundAsync([.. lines[..4], lines[5], lines[4], .. lines[6..]])
        );
        Assert.Contains("EVENT_OUT_OF_ORDER acquisition 5", await FoundAsync([.. lines, lines[4]]));
        Assert.Contains($"HISTORY_CUT_SHORT certification {last}", await FoundAsync(lines[..^1]));
        Assert.Contains(
            "LINE_UNREADABLE events.jsonl",
            await FoundAsync([lines[0].Insert(1, "\"note\":1,"), .. lines[1..]])
        );

        async Task<string[]> FoundAsync(string[] edited) =>
            (
                await Zip(
                        new Files(Unzip(story.Bundle))
                        {
                            ["events.jsonl"] = Encoding.UTF8.GetBytes(string.Join('\n', edited) + "\n"),
                        }
                    )
                    .VerifyAsync()
            ).Found();
    }

    [Fact]
    public async Task A_bundle_signed_again_with_another_key_is_told_from_the_institutes()
    {
        using var folder = new TestFolder();
        var (forger, files) = (new LogKeys(new KeyRing(folder.Root)).Present, Unzip(story.Bundle));
        var fingerprint = (await story.Bundle.VerifyAsync()).KeyFingerprint;
        Assert.Contains("KEY_CHANGED acquisition checkpoint.json", (await Resigned().VerifyAsync()).Found());

        var checkpoints = StrictJson.Parse<Checkpoints>(files["checkpoint.json"]);
        foreach (var checkpoint in checkpoints.Checkpoints_)
        {
            (checkpoint.Key, checkpoint.Signature) = (
                forger.Key,
                Convert.ToHexStringLower(forger.Sign(checkpoint.Statement()))
            );
        }

        files["checkpoint.json"] = StrictJson.ToUtf8(checkpoints);
        var forged = Resigned();
        Assert.NotEqual(fingerprint, (await forged.VerifyAsync()).KeyFingerprint);
        Assert.Equal(
            ["KEY_UNTRUSTED"],
            (await forged.VerifyAsync(fingerprint)).Findings.Select(finding => finding.Code).Distinct()
        );
        Assert.Equal(
            ["KEY_CHANGED"],
            (await forged.VerifyAsync(since: story.Earlier)).Findings.Select(finding => finding.Code).Distinct()
        );

        byte[] Resigned()
        {
            var manifest = StrictJson.Parse<BundleManifest>(files["manifest.json"]);
            manifest.Key = forger.Key;
            manifest.Files.ToList().ForEach(item => item.Sha256 = Sha256.Hex(files[item.Name]));
            files["manifest.sig"] = forger.Sign(files["manifest.json"] = StrictJson.ToUtf8(manifest));
            return Zip(files);
        }
    }

    [Fact]
    public async Task What_is_no_bundle_or_would_fill_the_memory_is_refused_in_a_report()
    {
        var huge = Zip([new("events.jsonl", new byte[64])]);
        BitConverter.TryWriteBytes(huge.AsSpan(huge.AsSpan().IndexOf("PK\x01\x02"u8) + 24), int.MaxValue);

        Assert.Equal("BUNDLE_UNREADABLE", await CodeAsync([]));
        Assert.Equal("BUNDLE_UNREADABLE", await CodeAsync(story.Bundle[..^100]));
        Assert.Equal(
            "BUNDLE_UNREADABLE",
            await CodeAsync(Zip([new("manifest.json", [.. Enumerable.Repeat((byte)'[', 100_000)])]))
        );
        Assert.Equal(
            "BUNDLE_UNREADABLE",
            await CodeAsync(Zip([new("manifest.json", """{"format": 2}"""u8.ToArray())]))
        );
        Assert.Equal(
            "MANIFEST_UNSIGNED",
            await CodeAsync(Zip([new("manifest.json", """{"format": 1}"""u8.ToArray())]))
        );
        Assert.Equal("FILE_MISSING", await CodeAsync(Zip([])));
        Assert.Equal("BUNDLE_TOO_LARGE", await CodeAsync(huge));
        Assert.Equal(
            "BUNDLE_TOO_LARGE",
            await CodeAsync(Zip([new("events.jsonl", [.. Enumerable.Repeat((byte)'\n', 100_001)])]))
        );

        static async Task<string> CodeAsync(byte[] zip) =>
            await zip.VerifyAsync() is { Intact: false, Recomputes: false } report ? report.Findings[0].Code : "";
    }

    [Fact]
    public async Task The_commands_export_a_bundle_and_verify_it_with_no_server()
    {
        using var folder = new TestFolder();
        var auditor = story.Lab.System.ClientEnvironment(story.Lab.Auditor.Client.Token!);
        var (bundle, checkpoint) = (folder.PathOf("bundle.zip"), folder.PathOf("checkpoint.json"));

        var saved = (await Calib.RunAsync(auditor, "audit", "checkpoint", "--out", checkpoint)).Succeeded();
        (
            await Calib.RunAsync(
                auditor,
                "audit",
                "export",
                story.Second.Number,
                "--checkpoint",
                checkpoint,
                "--out",
                bundle
            )
        ).Succeeded();
        var fingerprint = story.Earlier.Checkpoints_[0].Key.Lineage()[^1];
        var verified = (
            await Calib.RunAsync("audit", "verify", bundle, "--checkpoint", checkpoint, "--key", fingerprint)
        ).Succeeded();
        File.WriteAllBytes(
            bundle,
            Zip(Unzip(story.Bundle).Where(file => !file.Key.EndsWith(".xml", StringComparison.Ordinal)))
        );
        var damaged = await Calib.RunAsync("audit", "verify", bundle, "--json");

        Assert.All(new[] { saved, verified }, output => Assert.Contains(fingerprint, output, StringComparison.Ordinal));
        Assert.Contains(story.Second.Number, verified, StringComparison.Ordinal);
        Assert.Equal(
            (1, "FILE_MISSING"),
            (damaged.ExitCode, StrictJson.Parse<AuditReport>(damaged.Output).Findings[0].Code)
        );
    }

    private static Files Unzip(byte[] bundle)
    {
        using var zip = new ZipArchive(new MemoryStream(bundle));
        return zip.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var content = entry.Open();
                return Google.Protobuf.ByteString.FromStream(content).ToByteArray();
            }
        );
    }

    private static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        using var output = new MemoryStream();
        using (var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return output.ToArray();
    }
}
