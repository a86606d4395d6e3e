using System.Text.Json.Nodes;
using Calibration.Cli.Work;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Audit;

public sealed class TamperingTests(Systems systems)
{
    private const string Case = "jjg882-annex-d";
    private const string Events = "acquisition.mt_events";
    private const string InStream = "tenant_id = $1 and stream_id = $2";

    private static readonly (string Sql, string[] Findings)[] Damage =
    [
        (
            $"update {Events} set data = data || '{{\"subject\": \"x\"}}' where {InStream} and version = 5",
            ["EVENT_CHANGED acquisition 5"]
        ),
        (
            $"update {Events} set headers = headers || '{{\"name\": \"别人\"}}' where {InStream} and version = 5",
            ["EVENT_CHANGED acquisition 5"]
        ),
        (
            $"update {Events} set headers = headers || '{{\"version\": 6}}' where {InStream} and version = 5",
            ["EVENT_CHANGED acquisition 5"]
        ),
        (
            $"update {Events} set type = 'other', headers = null where {InStream} and version = 5",
            ["EVENT_CHANGED acquisition 5", "EVENT_UNREADABLE acquisition 5"]
        ),
        ($"delete from {Events} where {InStream} and version in (5, 6)", ["EVENTS_MISSING acquisition 5"]),
        ($"update {Events} set is_archived = true where {InStream} and version = 5", ["EVENTS_MISSING acquisition 5"]),
        ($"delete from {Events} where {InStream} and version > 9", ["HISTORY_CUT_SHORT acquisition 10"]),
        (
            $"update {Events} e set (data, type, headers) = (select data, type, headers from {Events} o where {InStream} and o.version = 15 - e.version) where {InStream} and version in (7, 8)",
            ["EVENT_CHANGED acquisition 7", "EVENT_CHANGED acquisition 8"]
        ),
    ];

    [Fact]
    public async Task Events_that_are_changed_deleted_cut_off_or_reordered_are_caught_and_located()
    {
        var lab = await NewLabAsync();
        await lab.RegisterAsync(LabWork.Case(Case));
        var ids = new List<string>();
        foreach (var (sql, expected) in Damage)
        {
            ids.Add(await lab.OpenAsync(LabWork.Case(Case), register: false));
            await lab.TamperAsync(sql, ids[^1]);

            Assert.Equal(expected, (await (await lab.ExportAsync(ids[^1])).VerifyAsync()).Found());
            Assert.Equal(
                expected,
                (await lab.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = ids[^1] })).Found()
            );
        }

        var whole = await lab.Auditor.Client.Audit.VerifyLabAsync(new());
        Assert.False(whole.Intact);
        Assert.Equal(
            Damage.Zip(ids).SelectMany(each => each.First.Findings.Select(found => (each.Second, found))),
            whole
                .Findings.Select(finding => finding.StreamId)
                .Zip(whole.Found())
                .OrderBy(each => ids.IndexOf(each.First))
        );
    }

    [Fact]
    public async Task A_history_that_was_deleted_whole_or_an_administrators_act_is_missed()
    {
        var lab = await NewLabAsync();
        var id = await lab.OpenAsync(LabWork.Case(Case));
        var granted = (await lab.Auditor.Client.Audit.SearchEventsAsync(new() { Type = "roles_set" })).Events[0].Event;

        await lab.TamperAsync(
            $"with events as (delete from {Events} where {InStream}) delete from acquisition.mt_streams where tenant_id = $1 and id = $2",
            id
        );
        await lab.TamperAsync(
            $"update registry.mt_events set headers = headers || '{{\"actor\": \"x\"}}' where {InStream} and version = $3",
            granted.StreamId,
            granted.Version
        );

        Assert.All(await lab.CheckEveryWayAsync(id), report =>
            Assert.Contains("HISTORY_CUT_SHORT acquisition 1", report.Found())
        );
        Assert.Equal(
            [$"EVENT_CHANGED registry {granted.Version}"],
            (await lab.Auditor.Client.Audit.ReplayHistoryAsync(new() { StreamId = granted.StreamId })).Found()
        );
        Assert.Contains(
            $"EVENT_CHANGED registry {granted.Version}",
            (await lab.Auditor.Client.Audit.VerifyLabAsync(new())).Found()
        );
        Assert.All((await lab.Auditor.Client.Audit.SearchEventsAsync(new() { StreamId = id })).Events, logged =>
            Assert.True(logged.Missing)
        );
    }

    [Fact]
    public async Task Fresh_hashes_do_not_match_the_log_and_the_database_alone_cannot_mend_it()
    {
        var lab = await NewLabAsync();
        var id = await lab.OpenAsync(LabWork.Case(Case));
        var first = (
            await lab.Auditor.Client.Audit.SearchEventsAsync(
                new()
                {
                    StreamId = id,
                    Type = "reading_recorded",
                    PageSize = 500,
                }
            )
        ).Events.Min(logged => logged.Event.Version);

        await lab.RewriteAsync("acquisition", id, Renumber, withKeys: false);
        Assert.All(await lab.CheckEveryWayAsync(id), report =>
            Assert.Equal($"EVENT_REWRITTEN acquisition {first}", report.Found()[0])
        );

        await lab.TamperAsync(
            $"update acquisition.log_entries l set hash = decode(headers ->> 'hash', 'hex') from {Events} e where lab = $1 and {InStream} and e.version = l.version",
            id
        );
        var reports = await lab.CheckEveryWayAsync(id);
        Assert.Equal($"PROOF_INVALID acquisition {first}", reports[0].Found()[0]);
        Assert.StartsWith("PROOF_INVALID", Assert.Single(reports[1].Found()), StringComparison.Ordinal);
        Assert.Equal(["LOG_ENTRY_CHANGED acquisition"], reports[2].Found());
        Assert.Contains($"position {first - 1} ", reports[2].Findings[0].Message, StringComparison.Ordinal);

        await lab.TamperAsync(
            $"""
            with entries as (delete from acquisition.log_entries where lab = $1), head as (delete from acquisition.log_heads where lab = $1 returning seal)
            insert into acquisition.log_queue (lab, stream, first_version, hashes, seal) select $1, $2, version, decode(headers ->> 'hash', 'hex'), seal from {Events}, head where {InStream} and version = 1
            """,
            id
        );
        Assert.All(await lab.CheckEveryWayAsync(id), report =>
            Assert.Equal("EVENT_NOT_LOGGED acquisition 1", report.Found()[0])
        );
    }

    [Fact]
    public async Task A_log_that_was_cut_with_its_history_is_never_signed()
    {
        var lab = await NewLabAsync();
        var id = await lab.OpenAsync(LabWork.Case(Case));

        await lab.TamperAsync(
            $"with cut as (delete from {Events} where {InStream} and version > 8) delete from acquisition.log_entries where lab = $1 and place >= 8",
            id
        );
        Assert.All(await lab.CheckEveryWayAsync(id), report => Assert.False(report.Intact));

        await lab.TamperAsync(
            "update acquisition.log_heads set size = 8, edge = (select substring(nodes from 97) from acquisition.log_entries where lab = $1 and place = 7) where lab = $1"
        );
        await Refused.WithAsync("LOG_DAMAGED", lab.ExportAsync(id));
        Assert.Equal(["LOG_DAMAGED acquisition"], (await lab.Auditor.Client.Audit.VerifyLabAsync(new())).Found());
    }

    [Fact]
    public async Task A_history_rewritten_with_its_log_by_someone_with_the_keys_is_caught_by_an_earlier_checkpoint()
    {
        var lab = await NewLabAsync();
        var id = await lab.OpenAsync(LabWork.Case(Case));
        var earlier = await lab.CheckpointsAsync();
        await lab.OpenAsync(LabWork.Unique(Case));
        Assert.All(await lab.CheckEveryWayAsync(id, earlier), report => Assert.Empty(report.Found()));

        await lab.RewriteAsync("acquisition", id, Renumber, withKeys: true);

        Assert.All(await lab.CheckEveryWayAsync(id), report => Assert.Empty(report.Found()));
        Assert.All(await lab.CheckEveryWayAsync(id, earlier), report =>
            Assert.Equal(["LOG_REWRITTEN acquisition"], report.Found())
        );
        Assert.Equal(
            ["CONSISTENCY_NOT_PROVEN acquisition"],
            (await (await lab.ExportAsync(id)).VerifyAsync(since: earlier)).Found()
        );
    }

    [Theory]
    [InlineData("1", "RESULT_DIFFERS")]
    [InlineData("0", "CALCULATION_DIFFERS")]
    public async Task A_result_that_the_readings_do_not_give_is_shown_beside_the_recomputed_one(
        string calculation,
        string code
    )
    {
        var lab = await NewLabAsync();
        var record = LabWork.Case("jjg882-too-few");
        var id = await lab.OpenAsync(record);
        var version = (await lab.SubmitAsync(id)).Version;

        await lab.RewriteAsync(
            "acquisition",
            id,
            (_, data) =>
            {
                if (data["evaluation"] is { } result)
                {
                    (result["verdict"], result["calculationVersion"]) = (
                        "PASS",
                        calculation == "1" ? result["calculationVersion"]!.DeepClone() : calculation
                    );
                }
            },
            withKeys: true
        );

        Assert.All(await lab.CheckEveryWayAsync(id), report =>
        {
            Assert.Equal([$"{code} acquisition {version}"], report.Found());
            Assert.Equal((true, false), (report.Intact, report.Recomputes));
            var result = Assert.Single(report.Results);
            Assert.Equal(
                (Verdict.Pass, Verdict.Invalid, "verdict"),
                (result.Recorded.Verdict, result.Recomputed.Verdict, Assert.Single(result.Differences).Path)
            );
        });
        Assert.Equal(Verdict.Pass, (await lab.Reader.Client.VerificationAsync(id)).Evaluation.Verdict);
    }

    [Fact]
    public async Task A_swapped_PDF_and_signatures_on_something_else_are_caught()
    {
        var lab = await NewLabAsync();
        var (document, other) = (
            await lab.IssueAsync(LabWork.Unique(Case)),
            await lab.IssueAsync(LabWork.Unique(Case))
        );
        var (id, pdf) = (document.VerificationId, $"certification 3 documents/{document.Number}.pdf");

        await lab.TamperAsync(
            "update certification.mt_doc_document set data = jsonb_set(data, '{document,pdfSha256}', to_jsonb($3::text)) where tenant_id = $1 and id = $2",
            document.Id,
            other.PdfSha256
        );
        Assert.Equal(
            ["DOCUMENT_MISFILED certification"],
            (await lab.Auditor.Client.Audit.VerifyLabAsync(new())).Found()
        );

        await lab.TamperAsync(
            "update certification.files set content = (select content from certification.files where lab = $1 and sha256 = $3) where lab = $1 and sha256 = $2",
            document.PdfSha256,
            other.PdfSha256
        );
        Assert.All(await lab.CheckEveryWayAsync(id), report => Assert.Equal("FILE_CHANGED " + pdf, report.Found()[0]));

        await lab.RewriteAsync(
            "certification",
            id,
            (_, data) =>
            {
                data["checker"]?["hash"] = other.Checker.Hash;
                data["document"]?["approver"]!["signer"] = data["document"]!["verifier"]!["signer"]!.DeepClone();
                data["document"]?["validUntil"] = "2099-01-01";
                data["document"]?["pdfSha256"] = other.PdfSha256;
            },
            withKeys: true
        );
        await lab.RewriteAsync("acquisition", id, Renumber, withKeys: true);
        Assert.All(await lab.CheckEveryWayAsync(id), report =>
            Assert.Superset(
                new HashSet<string>
                {
                    "SUBMISSION_DIFFERS certification 1",
                    "SIGNATURE_UNBOUND certification 2",
                    "SIGNATURE_UNBOUND certification 3",
                    "SIGNERS_NOT_DISTINCT certification 3",
                    "DOCUMENT_DIFFERS certification 3",
                    "ATTACHMENT_DIFFERS " + pdf,
                },
                report.Found().ToHashSet()
            )
        );
    }

    private static void Renumber(string type, JsonNode data)
    {
        if (type == "reading_recorded" && data["value"]!["transmitter"]!["spans"]![0]!["readings"]?[0] is { } reading)
        {
            reading["output"] = (double)reading["output"]! + 0.001;
        }
    }

    private async Task<TestLab> NewLabAsync() => await (await systems.EmbeddedAsync()).NewLabAsync();
}
