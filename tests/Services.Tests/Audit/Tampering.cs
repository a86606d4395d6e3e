using System.Text;
using System.Text.Json.Nodes;
using Calibration.Acquisition.Audit.Bundles;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.MerkleLog;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Services.Tests.Audit;

/// <summary>What someone with the database can do to a test's own lab, and what an auditor then sees.</summary>
internal static class Tampering
{
    /// <summary>Runs a statement in which $1 is the lab, once the logs are up to date.</summary>
    public static async Task TamperAsync(this TestLab lab, string sql, params object[] values)
    {
        await lab.CheckpointsAsync();
        Assert.NotEqual(0, await Sql.ExecuteAsync(lab.System.ConnectionString, sql, [lab.Id, .. values]));
    }

    /// <summary>Edits a stream's data, and gives its events fresh hashes. Someone who has the keys can then have the whole log made again.</summary>
    public static async Task RewriteAsync(
        this TestLab lab,
        string service,
        string stream,
        Action<string, JsonNode> edit,
        bool withKeys
    )
    {
        var (services, previous) = (lab.System.Deployment.ServicesOf(service), "");
        List<HistoryRow> rows;
        await using (var view = await services.GetRequiredService<LabLogs>().ViewAsync(lab.Id, default))
        {
            rows = [.. (await view.PagesAsync(default).ToListAsync()).SelectMany(page => page)];
        }

        var hashes = rows.ToLookup(row => row.Stream)
            .ToDictionary(events => events.Key, events => events.Select(row => row.Stored!.Hash).ToArray());
        var rewritten = new JsonArray();
        foreach (var (link, json, _) in rows.Where(row => row.Stream == stream).Select(row => row.Stored!))
        {
            var data = JsonNode.Parse(json.Span)!;
            if (data["signedHash"] is not null)
            {
                data["signedHash"] = previous;
            }

            edit(link.Type, data);
            var hash = hashes[stream][link.Version - 1] = (link with { Previous = previous }).Hash(
                Encoding.UTF8.GetBytes(data.ToJsonString())
            );
            rewritten.Add(
                new JsonObject
                {
                    ["version"] = link.Version,
                    ["data"] = data,
                    ["link"] = new JsonObject { ["previous"] = previous, ["hash"] = previous = hash },
                }
            );
        }

        await lab.TamperAsync(
            $"""
            update {service}.mt_events e set data = r.data, headers = headers || r.link
            from jsonb_to_recordset($3::jsonb) r (version bigint, data jsonb, link jsonb) where tenant_id = $1 and stream_id = $2 and e.version = r.version
            """,
            stream,
            rewritten.ToJsonString()
        );
        if (withKeys)
        {
            QueueRow[] queue =
            [
                .. hashes.Select(each => new QueueRow(
                    service,
                    lab.Id,
                    each.Key,
                    1,
                    Convert.FromHexString(string.Concat(each.Value))
                )),
            ];
            await lab.TamperAsync(
                $"""
                with entries as (delete from {service}.log_entries where lab = $1), head as (delete from {service}.log_heads where lab = $1)
                insert into {service}.log_queue (lab, first_version, stream, hashes, seal) select $1, 1, * from unnest($2, $3, $4)
                """,
                queue.Select(row => row.Stream).ToArray(),
                queue.Select(row => row.Hashes).ToArray(),
                queue.Select(row => services.GetRequiredService<LogKeys>().Seal(row.ToBytes())).ToArray()
            );
        }
    }

    public static async Task<Checkpoints> CheckpointsAsync(this TestLab lab) =>
        await lab.Auditor.Client.Audit.GetCheckpointsAsync(new());

    public static async Task<byte[]> ExportAsync(this TestLab lab, string id, Checkpoints? since = null) =>
        (
            await lab.Auditor.Client.Audit.ExportBundleAsync(new() { VerificationId = id, Since = since })
        ).Content.ToByteArray();

    public static Task<AuditReport> VerifyAsync(this byte[] bundle, string? key = null, Checkpoints? since = null) =>
        BundleVerifier.VerifyAsync(new MemoryStream(bundle), key, since);

    /// <summary>The three ways to check a verification: its bundle, its replay, and its whole lab.</summary>
    public static async Task<AuditReport[]> CheckEveryWayAsync(
        this TestLab lab,
        string id,
        Checkpoints? since = null
    ) =>
        [
            await (await lab.ExportAsync(id, since)).VerifyAsync(since: since),
            await lab.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = id, Since = since }),
            await lab.Auditor.Client.Audit.VerifyLabAsync(new() { Since = since }),
        ];

    /// <summary>Each finding as "CODE service version file".</summary>
    public static string[] Found(this AuditReport report) =>
        [
            .. report.Findings.Select(finding =>
                string.Join(
                    ' ',
                    new[]
                    {
                        finding.Code,
                        finding.Service,
                        finding.Version > 0 ? $"{finding.Version}" : "",
                        finding.File,
                    }.Where(part => part.Length > 0)
                )
            ),
        ];
}
