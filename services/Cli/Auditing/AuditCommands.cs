using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Cli.Auditing;

/// <summary><c>calib audit</c>.</summary>
internal static class AuditCommands
{
    public static Command Create() =>
        new("audit", "Search, replay and verify histories, and take their proofs away.")
        {
            EventCommands.Search(),
            Replay(),
            Lab(),
            Checkpoint(),
            Export(),
            Verify(),
        };

    public static Option<bool> InstituteOption() =>
        new("--institute") { Description = "The institute's history (people, labs, recalls) in place of the lab's." };

    private static Command Replay()
    {
        var stream = new Argument<string>("ID")
        {
            Description =
                "The id of a verification, standard, member or anything else with a history; or a document's number.",
        };
        var (institute, since) = (InstituteOption(), AuditFiles.CheckpointOption());
        return Connection.Calling(
            new("replay", "Check one history, and recompute its results. Exit 1 if anything is wrong.")
            {
                stream,
                institute,
                since,
            },
            async (line, client) =>
                AuditReports.Of(
                    await client.Audit.ReplayHistoryAsync(
                        new()
                        {
                            StreamId = line.GetValue(stream),
                            Institute = line.GetValue(institute),
                            Since = AuditFiles.Checkpoints(line.GetValue(since)),
                        }
                    )
                )
        );
    }

    private static Command Lab()
    {
        var quick = new Option<bool>("--histories-only")
        {
            Description = "Leave out the reviews' signatures and all files.",
        };
        var (institute, since) = (InstituteOption(), AuditFiles.CheckpointOption());
        return Connection.Calling(
            new("lab", "Check every history, result and document of the lab. Exit 1 if anything is wrong.")
            {
                quick,
                institute,
                since,
            },
            async (line, client) =>
                AuditReports.Of(
                    await client.Audit.VerifyLabAsync(
                        new()
                        {
                            HistoriesOnly = line.GetValue(quick),
                            Institute = line.GetValue(institute),
                            Since = AuditFiles.Checkpoints(line.GetValue(since)),
                        }
                    )
                )
        );
    }

    private static Command Checkpoint()
    {
        var output = new Option<string>("--out")
        {
            Description =
                "The file to save them in, which must be new. By default checkpoint-TIME.json, or none with --json.",
        };
        var command = new Command(
            "checkpoint",
            "Save signed checkpoints of the lab's logs, to hold later checks against."
        )
        {
            output,
        };
        return Connection.Calling(command, async (line, client) =>
        {
            var checkpoints = await client.Audit.GetCheckpointsAsync(new());
            var stamp = string.Concat(checkpoints.Checkpoints_[0].Time[..19].Where(char.IsAsciiLetterOrDigit));
            var path = line.GetValue(output) ?? (line.GetValue<bool>("--json") ? null : $"checkpoint-{stamp}Z.json");
            if (File.Exists(path))
            {
                throw Connection.Refusal("audit.exists", path);
            }

            if (path is not null)
            {
                SavedFiles.Save(path, [.. StrictJson.ToUtf8(checkpoints), (byte)'\n'], replace: false);
            }

            return new(checkpoints, report =>
                AuditReports.Describe(checkpoints, report).Line().Line(report["audit.checkpoint_saved", path])
            );
        });
    }

    private static Command Export()
    {
        var name = new Argument<string>("VERIFICATION")
        {
            Description = "The verification's id, or its document's number.",
        };
        var output = new Option<string>("--out")
        {
            Description = "The file to write, if its name ends in .zip; otherwise the folder. By default this folder.",
        };
        var since = AuditFiles.CheckpointOption();
        return Connection.Calling(
            new("export", "Save a verification's events, documents and proofs as a zip.") { name, output, since },
            async (line, client) =>
            {
                var bundle = await client.Audit.ExportBundleAsync(
                    new() { VerificationId = line.GetValue(name), Since = AuditFiles.Checkpoints(line.GetValue(since)) }
                );
                var target = line.GetValue(output) ?? ".";
                var path = target.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                    ? target
                    : Path.Combine(target, Path.GetFileName(bundle.Name));
                SavedFiles.Save(path, bundle.Content.ToByteArray());
                return new(
                    new SourceFile
                    {
                        Name = path,
                        Sha256 = Ledger.Sha256.Hex(bundle.Content.Span),
                        Size = bundle.Content.Length,
                    },
                    report => report.Line(path)
                );
            }
        );
    }

    private static Command Verify()
    {
        var bundle = new Argument<string>("BUNDLE") { Description = "A zip from calib audit export." };
        var key = new Option<string>("--key")
        {
            Description =
                "The key to trust: its fingerprint, or a file that holds the fingerprint, the key as PEM, or checkpoints that it signed.",
        };
        var since = AuditFiles.CheckpointOption();
        return Report.Printing(
            new("verify", "Check a bundle, with no server. Exit 0 if it is intact and recomputes, 1 if not.")
            {
                bundle,
                key,
                since,
            },
            line =>
            {
                var trusted = AuditFiles.Fingerprint(line.GetValue(key));
                var earlier = AuditFiles.Checkpoints(line.GetValue(since));
                return AuditReports.Of(
                    AuditFiles.Verify(line.GetValue(bundle)!, trusted, earlier),
                    keyUnchecked: trusted is null && earlier is null
                );
            }
        );
    }
}
