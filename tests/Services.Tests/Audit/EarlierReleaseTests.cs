using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Calibration.Acquisition.Verifications;
using Calibration.Cli.Auditing;
using Calibration.Cli.Reports;
using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.Metrology.Texts;
using Calibration.ServiceDefaults.Replaying;
using Calibration.ServiceDefaults.Store;
using Calibration.Services.Tests.Portal;
using Calibration.Services.Tests.Promises;
using Google.Protobuf;
using Microsoft.Extensions.DependencyInjection;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Audit;

/// <summary>Histories and results that release 1.0.0 really made, under today's rules.</summary>
public sealed class EarlierReleaseTests(Systems systems, Chromium chromium)
{
    private const string JudgedOtherwise = "slip-actual-far-from-nominal";
    private const string Unusable = "slip-humidity-as-fraction";

    [Fact]
    public void The_result_of_every_sound_case_holds_and_no_slip_that_is_stopped_now_does()
    {
        using var lines = new StreamReader(
            new GZipStream(File.OpenRead(PathOf("results.jsonl.gz")), CompressionMode.Decompress)
        );
        var cases = lines
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!)
            .ToList();

        Assert.True(cases.Count > 60);
        Assert.All(cases, each =>
        {
            var name = (string)each["name"]!;
            var recorded = JsonParser.Default.Parse<Evaluation>(each["result"]!.ToJsonString());
            var replay = ResultReplay.Of(JsonParser.Default.Parse<Record>(each["record"]!.ToJsonString()), recorded);

            if (recorded.Verdict != Verdict.Invalid && replay.Recomputed?.Verdict != recorded.Verdict)
            {
                Assert.True(replay.Reason.Length > 0 && replay.ReasonZh.Length > 0, name);
            }

            // 1.0.0 aimed weights at the lab's air on the day, and asked for a vacuum that thin air cannot give.
            if (!name.StartsWith("slip-", StringComparison.Ordinal))
            {
                Assert.True(
                    replay.Differences.Count > 0 == (name is "jjg59-thin-air" or "nameplate-vacuum-at-altitude"),
                    $"{name}: {replay.Reason}"
                );
            }
        });
    }

    [Fact]
    public async Task A_bundle_whose_verdict_and_figures_hold_has_no_finding()
    {
        var report = await (await File.ReadAllBytesAsync(Releases.PathOf("1.0.0", "bundle.zip"))).VerifyAsync();

        Assert.Empty(report.Findings);
        Assert.Equal(0, AuditReports.Of(report).ExitStatus);
        Assert.Contains("still hold", Printed(report), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(JudgedOtherwise, "and is now")]
    [InlineData(Unusable, "environment.humidityPercent")]
    public async Task A_bundle_that_todays_rules_stop_is_intact_and_says_why(string name, string reason)
    {
        var report = await (await File.ReadAllBytesAsync(PathOf(name + ".audit.zip"))).VerifyAsync();

        var finding = Assert.Single(report.Findings);
        Assert.Equal(
            (true, "CALCULATION_DIFFERS", 1),
            (report.Intact, finding.Code, AuditReports.Of(report).ExitStatus)
        );
        Assert.Contains(reason, finding.Message, StringComparison.Ordinal);
        Assert.Equal(Assert.Single(report.Documents).Number, Assert.Single(report.DifferingDocuments).Number);
    }

    [Fact]
    public async Task Such_histories_open_and_the_labs_audit_lists_their_documents()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        string[] ids =
        [
            await PlantAsync(lab, JudgedOtherwise, issued: true),
            await PlantAsync(lab, Unusable, issued: true),
        ];

        var report = await lab.Auditor.Client.Audit.VerifyLabAsync(new() { HistoriesOnly = true });

        Assert.Equal((true, false, 2), (report.Intact, report.Recomputes, report.DifferingDocumentCount));
        Assert.Equal(ids.Order(), report.DifferingDocuments.Select(document => document.VerificationId).Order());
        Assert.Contains("JD2026-00002  2026-", Printed(report), StringComparison.Ordinal);
        await Assert.AllAsync(ids, async id =>
        {
            Assert.Equal(Verdict.Pass, (await lab.Reader.Client.VerificationAsync(id)).Evaluation.Verdict);
            Assert.NotEmpty(
                (await lab.Reader.Client.Verifications.GetHistoryAsync(new() { VerificationId = id })).Steps
            );
        });

        var waiting = await PlantAsync(lab, Unusable, issued: false);
        var checker = await lab.AddAsync(Role.Auditor, Role.Checker);
        await using var tab = await chromium.SignInAsync(lab, checker, "/audit/integrity");
        await (await tab.Page.QuerySelectorAllAsync("main input[type=checkbox]"))[^1].ClickAsync();
        await tab.ClickAsync("Check everything");
        await tab.SeeAsync("would not give (2)");
        await tab.SeeAsync("JD2026-00001", "tbody");
        await tab.ShootAsync("integrity-differing");
        await tab.GoAsync($"/audit/{ids[1]}");
        await tab.SeeAsync("Timeline");
        await tab.GoAsync($"/reviews/{waiting}");
        await tab.SeeAsync("It can only be returned");
        await tab.ShootAsync("review-outdated");
    }

    [Theory]
    [InlineData(JudgedOtherwise)]
    [InlineData(Unusable)]
    public async Task Such_work_that_is_still_in_review_can_only_be_returned(string name)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var id = await PlantAsync(lab, name, issued: false);
        var review = await lab.Checker.Client.ReviewAsync(id);

        Assert.NotEmpty(review.OutdatedReason);
        await Refused.WithAsync(
            "RESULT_OUTDATED",
            lab.Checker.Client.Reviews.CheckReviewAsync(review.SignatureWith(lab.Checker.Password))
        );
        await lab.Checker.Client.Reviews.ReturnReviewAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                VerificationId = id,
                Reason = "按现行规则重做",
            }
        );
        await lab.InStateAsync(id, Verification.Types.State.Open);
    }

    private static string PathOf(string file) =>
        Checkout.PathOf("tests", "Services.Tests", "Audit", "Release-1.0.0", file);

    private static string Printed(AuditReport report) =>
        Encoding.UTF8.GetString(Report.TextOf(AuditReports.Of(report).Describe, Language.English));

    /// <summary>Gives a lab the events of a bundle's verification: all of them, or those up to its review.</summary>
    private static async Task<string> PlantAsync(TestLab lab, string name, bool issued)
    {
        using var zip = await ZipFile.OpenReadAsync(PathOf(name + ".audit.zip"));
        using var text = new StreamReader(await zip.GetEntry("events.jsonl")!.OpenAsync());
        var events = (await text.ReadToEndAsync())
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => ChainedEvent.FromLine(Encoding.UTF8.GetBytes(line))!)
            .Where(stored => stored.Link.Service == "acquisition")
            .Select(stored =>
                JsonSerializer.Deserialize(
                    stored.Data.Span,
                    EventSamples.Types["acquisition/" + stored.Link.Type],
                    EventJson.Options
                )!
            )
            .Where(data => issued || data is not IssueNoted)
            .ToList();
        var id = UnitOfWork.NewId("ver");
        var journal = lab.System.Deployment.ServicesOf("acquisition").GetRequiredService<Journal>();
        await journal.ActAsync(
            lab.Id,
            new() { Id = lab.Verifier.Person.Id, Name = lab.Verifier.Person.Name },
            id,
            work =>
            {
                var stream = work.Start<VerificationState>(id);
                events.ForEach(data =>
                    stream.Append(data is RecordSubmitted ? new RecordSubmitted(stream.Hash) : data)
                );
                if (!issued)
                {
                    work.Publish(
                        new ReviewRequested { Origin = stream.Origin(), Submission = stream.State!.ToSubmission() }
                    );
                }

                return Task.CompletedTask;
            }
        );
        return id;
    }
}
