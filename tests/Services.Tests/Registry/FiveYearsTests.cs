using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Scheduling;
using static Calibration.Services.Tests.Registry.Chain;
using static Calibration.Services.Tests.Registry.Desk;
using Decision = Calibration.Contracts.V1.RecallEntry.Types.Decision;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;
using Record = Calibration.Contracts.V1.Record;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Services.Tests.Registry;

/// <summary>Five years of one institute, through all the services: a 0.005 standard verifies a 0.02 gauge, which verifies transmitters in two labs.</summary>
public sealed class FiveYearsTests(Systems systems) : IAsyncLifetime
{
    private readonly FakeClock clock = new(new(2026, 1, 12, 2, 0, 0, TimeSpan.Zero));
    private TestSystem system = null!;
    private Desk home = null!;
    private Desk field = null!;
    private string standardId = "";
    private string gaugeId = "";

    private string Today => clock.GetUtcNow().ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public async ValueTask InitializeAsync()
    {
        system = await systems.StartAsync(options => options with { Clock = clock });
        (home, field) = (new(await system.NewLabAsync()), new(await system.NewLabAsync()));
    }

    public ValueTask DisposeAsync() => system.DisposeAsync();

    [Fact]
    public async Task A_standard_that_fails_recalls_just_the_work_since_its_last_good_check_in_both_labs()
    {
        var early = await FirstYearAsync();
        await RenewalsAsync();

        await OnAsync("2029-03-05");
        var gauge = await VerifyGaugeAsync(Kind.Subsequent);
        var (sound, marginal) = (
            await IssueAsync(home, Transmitter(Today, "T-home")),
            await IssueAsync(field, Transmitter(Today, "T-field", marginal: true))
        );
        var trace = await home.Client.Traces.TraceDownwardAsync(
            new()
            {
                Serial = StandardSerial,
                From = "2028-09-01",
                To = "2029-03-05",
            }
        );
        Assert.Equal(
            [("T-home", 2), (GaugeSerial, 1), ("T-home", 2)],
            trace.Dependants.Select(dependant => (dependant.Document.Serial, dependant.Via.Count))
        );
        Assert.Equal([field.Lab.Id], trace.OtherLabIds);

        var recall = await FailureAsync(gauge, sound, marginal);
        await DecisionsAsync(recall, gauge);
        await RecoveryAsync();

        // What the first transmitter's certificate rested on has not moved in five years.
        var links = (await home.Client.Traces.TraceUpwardAsync(new() { Document = early.Number })).Links;
        Assert.Equal(
            [
                (1, GaugeSerial, "2027-03-11"),
                (2, StandardSerial, "2028-01-09"),
                (3, "国基-1", ""),
                (1, "STD-2233", "2040-12-31"),
            ],
            links.Select(link => (link.Level, link.Device.Serial, link.Device.ValidUntil))
        );
        Assert.Equal([false, false, false, true], links.Select(link => link.Gap));
        Assert.All(links, link => Assert.Empty(link.RecallIds));
    }

    private static StandardCertificate ExternalCertificate(string number, string date, string until, double area) =>
        new()
        {
            Number = number,
            Issuer = "示例计量科学研究院",
            Date = date,
            ValidUntil = until,
            Values = new()
            {
                Piston = new() { A0Cm2 = area, LambdaPerMpa = 0 },
            },
            Chain =
            {
                new OutsideStandard
                {
                    Keeper = "示例计量科学研究院",
                    Device = new()
                    {
                        Name = "压力基准装置",
                        Serial = "国基-1",
                        Primary = true,
                    },
                },
            },
        };

    private static async Task<Document> IssueAsync(Desk desk, Record record)
    {
        var document = await desk.Lab.IssueAsync(record);
        await Eventually.ReadAsync(
            () => desk.InstrumentAsync(document.InstrumentId),
            instrument => instrument.Results.Any(result => result.Id == document.Id)
        );
        return document;
    }

    /// <summary>Waits until the lab's due list for the coming month, people aside, is just this.</summary>
    private static async Task DueListAsync(Desk desk, params string[] expected) =>
        await Eventually.ReadAsync(
            async () =>
                string.Join(
                    "; ",
                    (await desk.Lab.ListDueAsync(new()))
                        .Where(item => item.Kind != DueItem.Types.Kind.Authorisation)
                        .Select(item => $"{item.Kind} {item.Serial} {item.State} {item.DueDate}")
                ),
            listed => listed == string.Join("; ", expected)
        );

    private async Task<Document> FirstYearAsync()
    {
        var nameplate = new Device(Gauge(Today).Standard)
        {
            Certificate = "",
            ValidUntil = "",
            Piston = new() { ExpansionPerC = 9e-6 },
        };
        standardId = (
            await home.Client.Standards.RegisterStandardAsync(
                new()
                {
                    RequestId = NewId,
                    Details = new()
                    {
                        Device = nameplate,
                        CheckIntervalMonths = 6,
                        CheckLimitPercent = 0.003,
                    },
                    Certificate = ExternalCertificate("C2026", "2026-01-10", "2028-01-09", StandardArea),
                }
            )
        ).Id;

        await OnAsync("2026-03-12");
        var first = await VerifyGaugeAsync(Kind.First);
        gaugeId = (
            await home.Client.Standards.RegisterStandardAsync(
                new()
                {
                    RequestId = NewId,
                    Details = new() { InstrumentId = first.InstrumentId },
                }
            )
        ).Id;
        await home.Client.Standards.LendStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = gaugeId,
                Loan = new() { LabId = field.Lab.Id },
            }
        );
        return await IssueAsync(home, Transmitter(Today, "T-home"));
    }

    private async Task RenewalsAsync()
    {
        await OnAsync("2027-03-12");
        await DueListAsync(
            home,
            $"IntermediateCheck {StandardSerial} Overdue 2026-07-10",
            $"Instrument {GaugeSerial} Overdue 2027-03-11",
            "Instrument T-home Overdue 2027-03-11",
            $"Standard {GaugeSerial} Overdue 2027-03-11"
        );
        await Refused.WithAsync("STANDARD_EXPIRED", field.Lab.OpenAsync(Transmitter(Today, "T-field")));
        await VerifyGaugeAsync(Kind.Subsequent);
        Assert.Equal("2029-03-11", (await field.StandardAsync(gaugeId)).Current.ValidUntil);

        await OnAsync("2028-09-01");
        Assert.Equal(Status.Expired, (await home.StandardAsync(standardId)).Status);
        await CertifyAsync(ExternalCertificate("C2028", "2028-01-10", "2030-01-09", StandardArea));
        await home.Client.Standards.RecordIntermediateCheckAsync(
            new()
            {
                RequestId = NewId,
                StandardId = standardId,
                Check = new() { Value = 0.499407 },
            }
        );
        await IssueAsync(home, Transmitter(Today, "T-home"));
    }

    private async Task<string> FailureAsync(Document gauge, Document sound, Document marginal)
    {
        await OnAsync("2029-12-20");
        var waiting = await home.Lab.OpenAsync(GaugeToday(Kind.Subsequent));
        await home.Lab.SubmitAsync(waiting);
        var review = await home.Lab.CheckAsync(waiting);

        var failed = await CertifyAsync(
            new()
            {
                Number = "N2029",
                Date = "2029-12-18",
                Failed = true,
                Values = Drifted,
            }
        );

        var suspension = Assert.Single(failed.Suspensions);
        Assert.Equal((Status.Suspended, "2028-09-01"), (failed.Status, suspension.DoubtfulSince));
        await Refused.WithAsync(
            "STANDARD_SUSPENDED",
            home.Lab.Approver.Client.Reviews.ApproveReviewAsync(
                Cli.Work.Workflow.SignatureWith(review, home.Lab.Approver.Password)
            )
        );

        var (ours, theirs) = (
            await home.EntriesAsync(suspension.RecallId),
            Assert.Single(await field.EntriesAsync(suspension.RecallId))
        );
        Assert.Equal(
            [(gauge.Number, Verdict.Fail), (sound.Number, Verdict.Pass)],
            ours.Select(entry => (entry.Document.Number, entry.Recomputed.Verdict))
        );
        Assert.Equal(GaugeArea * 1.0003, ours[0].Recomputed.Values["a0Cm2"], 1e-12);
        Assert.Contains(ours[0].Recomputed.FailedItems, item => item.Id == "area_drift");

        // 20.022 − 20 − 0.0089 for the head is 0.013 mA. The pressure was 0.03 % lower than thought, which adds 0.0048.
        Assert.Equal(
            (marginal.Number, true, 0.018),
            (
                theirs.Document.Number,
                theirs.Recomputed.VerdictChanges,
                Assert.Single(theirs.Recomputed.FailedItems).Value
            )
        );
        Assert.Equal([StandardSerial, GaugeSerial], theirs.Via);
        await Refused.WithAsync(
            "RECALL_NOT_OWN",
            field.Client.Recalls.SetRecallValuesAsync(
                new()
                {
                    RequestId = NewId,
                    RecallId = suspension.RecallId,
                    NewValues = Drifted,
                    Reason = "越权",
                }
            )
        );
        return suspension.RecallId;
    }

    private async Task DecisionsAsync(string recall, Document gauge)
    {
        await home.Lab.WithdrawAsync(gauge, "标准器不合格");
        await Eventually.ReadAsync(() => home.StandardAsync(gaugeId), standard => standard.Status == Status.Expired);
        await Refused.WithAsync("STANDARD_EXPIRED", field.Lab.OpenAsync(Transmitter(Today, "T-field")));
        foreach (var (entry, decision) in (await home.EntriesAsync(recall)).Zip([Decision.Withdrawn, Decision.Stands]))
        {
            await home.Client.Recalls.DecideRecallEntryAsync(
                new()
                {
                    RequestId = NewId,
                    RecallId = recall,
                    EntryId = entry.Id,
                    Decision = decision,
                    Reason = "依据重新计算的结果",
                }
            );
        }

        var (ours, theirs) = (
            await home.Client.Recalls.GetRecallAsync(new() { RecallId = recall }),
            await field.Client.Recalls.GetRecallAsync(new() { RecallId = recall })
        );
        Assert.Equal((true, 2, false, 1), (ours.Closed, ours.Entries, theirs.Closed, theirs.Entries));
        Assert.Equal(
            ("示例仪表有限公司", 1, 1),
            (theirs.Customers.Single().Name, theirs.Customers[0].OpenEntries, theirs.Customers[0].ChangedVerdicts)
        );
        await DueListAsync(
            home,
            $"Standard {GaugeSerial} Overdue 2029-03-11",
            $"Standard {StandardSerial} Failed 2029-12-18",
            $"Instrument {GaugeSerial} Withdrawn 2029-12-20"
        );
        await DueListAsync(field);
    }

    private async Task RecoveryAsync()
    {
        await OnAsync("2031-01-15");
        Assert.Equal(
            Status.InService,
            (await CertifyAsync(ExternalCertificate("C2031", "2031-01-10", "2033-01-09", StandardArea))).Status
        );
        await Refused.WithAsync(
            "STANDARD_SUSPENDED",
            home.Lab.OpenAsync(new(GaugeToday(Kind.Subsequent)) { Date = "2029-06-01" })
        );
        await VerifyGaugeAsync(Kind.Subsequent);
        var again = await IssueAsync(field, Transmitter(Today, "T-field"));

        await DueListAsync(home, "Instrument T-home Overdue 2030-03-04");
        Assert.True((await home.Client.Traces.TraceUpwardAsync(new() { StandardId = gaugeId })).Complete);
        foreach (var recall in (await field.Client.Recalls.ListRecallsAsync(new())).Recalls)
        {
            Assert.NotEqual(again.Number, Assert.Single(await field.EntriesAsync(recall.Id)).Document.Number);
        }
    }

    private async Task OnAsync(string date)
    {
        clock.Set(DateTimeOffset.Parse(date + "T02:00:00Z", CultureInfo.InvariantCulture));
        await Task.WhenAll(home.Lab.SignInAgainAsync(), field.Lab.SignInAgainAsync());
    }

    private Record GaugeToday(Kind kind) => new(Gauge(Today, kind)) { Standard = new() { Serial = StandardSerial } };

    private Task<Document> VerifyGaugeAsync(Kind kind) => IssueAsync(home, GaugeToday(kind));

    private async Task<Standard> CertifyAsync(StandardCertificate certificate) =>
        await home.Client.Standards.RecordCertificateAsync(
            new()
            {
                RequestId = NewId,
                StandardId = standardId,
                Certificate = certificate,
            }
        );
}
