using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Registry.Chain;
using static Calibration.Services.Tests.Registry.Desk;
using Kind = Calibration.Contracts.V1.Record.Types.Kind;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Services.Tests.Registry;

public sealed class StandardTests(Systems systems)
{
    [Theory]
    [InlineData(0.300009, true)]
    [InlineData(0.299991, true)]
    [InlineData(0.3000090001, false)]
    public async Task An_intermediate_check_passes_on_its_limit_and_extends_nothing(double area, bool passes)
    {
        var desk = await OpenAsync(systems);
        var registered = await desk.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new()
                {
                    Device = new() { Name = "标准活塞", Serial = "S" },
                    CheckIntervalMonths = 6,
                    CheckLimitPercent = 0.003,
                },
                Certificate = new()
                {
                    Number = "C",
                    Date = "2024-01-10",
                    ValidUntil = "2999-01-09",
                    Values = new() { Piston = new() { A0Cm2 = 0.3 } },
                },
            }
        );

        var standard = await desk.Lab.Verifier.Client.Standards.RecordIntermediateCheckAsync(
            new()
            {
                RequestId = NewId,
                StandardId = registered.Id,
                Check = new() { Date = "2024-07-01", Value = area },
            }
        );

        Assert.Equal(
            ("2024-07-10", "2999-01-09", passes),
            (registered.NextCheck, standard.Current.ValidUntil, standard.Checks[0].Passed)
        );
        Assert.Equal(
            passes ? (Status.InService, "2025-01-01") : (Status.Suspended, "2024-07-10"),
            (standard.Status, standard.NextCheck)
        );
        Assert.Equal(
            passes ? [] : [("2024-01-10", area)],
            (await desk.Client.Recalls.ListRecallsAsync(new())).Recalls.Select(recall =>
                (recall.Suspensions[0].DoubtfulSince, recall.NewValues.Piston.A0Cm2)
            )
        );
    }

    [Fact]
    public async Task A_gauge_verified_here_gets_each_new_certificate_and_loses_a_withdrawn_one()
    {
        var desk = await OpenAsync(systems);
        var first = await desk.IssueAsync(Gauge("2024-03-12"));
        var gauge = await desk.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new() { InstrumentId = first.Submission.InstrumentId },
            }
        );
        Assert.Equal(
            (first.Document.Number, "2025-03-11", 2.4e-5),
            (gauge.Current.Certificate, gauge.Current.ValidUntil, gauge.Current.Piston.ExpansionPerC)
        );
        Assert.Equal(GaugeArea, gauge.Current.Piston.A0Cm2, 1e-12);

        var second = await desk.IssueAsync(Gauge("2025-03-01", Kind.Subsequent));
        var prepared = await desk.PrepareAsync(
            (await desk.IssueAsync(Transmitter("2025-06-01", "T-1"))).Submission.Record
        );
        Assert.Equal(
            (second.Document.Number, "2027-02-28"),
            (prepared.Record.Standard.Certificate, prepared.Record.Standard.ValidUntil)
        );

        await desk.WithdrawAsync(second);
        await RefusedAsync("CERTIFICATE_WITHDRAWN", desk.ConfirmAsync(prepared));
        await RefusedAsync("STANDARD_EXPIRED", desk.PrepareAsync(Transmitter("2025-06-01", "T-1")));
        Assert.Equal(
            "T-1",
            Assert
                .Single(await desk.EntriesAsync((await desk.StandardAsync(gauge.Id)).Suspensions[0].RecallId))
                .Document.Serial
        );
    }

    [Fact]
    public async Task Documents_leave_the_same_standard_in_whatever_order_they_come()
    {
        string[] orders =
        [
            "fail pass",
            "pass fail",
            "pass fail void-pass",
            "void-pass pass fail",
            "fail void-fail",
            "void-fail fail fail",
        ];
        var found = await Task.WhenAll(
            orders.Select(async order =>
            {
                var desk = await OpenAsync(systems);
                await desk.IssueAsync(Gauge("2024-03-12"));
                var gauge = (await desk.RegisterAsync(Transmitter("2024-04-01", "T-1"))).StandardId;
                var leaking = Gauge("2025-03-01", Kind.Subsequent);
                leaking.PistonGauge.FallRatesMmPerMin[0] = 9;
                var (fail, pass) = (
                    await desk.ApproveAsync(leaking),
                    await desk.ApproveAsync(Gauge("2025-04-01", Kind.Subsequent))
                );
                foreach (var step in order.Split(' '))
                {
                    var fact = step.EndsWith("fail", StringComparison.Ordinal) ? fail : pass;
                    await (
                        step.StartsWith("void", StringComparison.Ordinal)
                            ? desk.WithdrawAsync(fact)
                            : desk.DeliverAsync(fact)
                    );
                }

                var (standard, instrument) = (
                    await desk.StandardAsync(gauge),
                    await desk.InstrumentAsync(fail.Submission.InstrumentId)
                );
                return (
                    standard.Status == Status.Suspended,
                    standard.Current.ValidUntil,
                    instrument.Verdict,
                    instrument.ValidUntil
                );
            })
        );

        var (mended, failed, untouched) = (
            (false, "2027-03-31", Verdict.Pass, "2027-03-31"),
            (true, "2025-03-11", Verdict.Fail, ""),
            (false, "2025-03-11", Verdict.Pass, "2025-03-11")
        );
        Assert.Equal([mended, mended, failed, failed, untouched, untouched], found);
    }

    [Fact]
    public async Task A_borrower_uses_a_standard_only_on_the_days_of_its_loan_and_cannot_change_it()
    {
        var (owner, borrower) = (await OpenAsync(systems), await OpenAsync(systems));
        var id = (await owner.RegisterAsync(Gauge("2024-03-12"))).StandardId;
        await Refused.WithAsync("NOT_REGISTERED", borrower.SuspendAsync(id));

        await owner.Client.Standards.LendStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = id,
                Loan = new()
                {
                    LabId = borrower.Lab.Id,
                    From = "2024-03-01",
                    Until = "2024-03-12",
                },
            }
        );

        Assert.Equal(id, (await borrower.RegisterAsync(Gauge("2024-03-12"))).StandardId);
        Assert.Equal(owner.Lab.Id, (await borrower.PrepareAsync(Gauge("2024-03-12"))).Standards[0].OwnerLabId);
        await RefusedAsync("STANDARD_NOT_LENT", borrower.PrepareAsync(Gauge("2024-03-13")));
        await Refused.WithAsync("STANDARD_BORROWED", borrower.SuspendAsync(id));
        Assert.Single((await borrower.Client.Standards.ListStandardsAsync(new() { Query = "9459" })).Standards);

        await owner.Client.Standards.LendStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = id,
                Loan = new() { LabId = borrower.Lab.Id, From = "2024-06-01" },
            }
        );
        var ended = await owner.Client.Standards.EndLoanAsync(
            new()
            {
                RequestId = NewId,
                StandardId = id,
                LabId = borrower.Lab.Id,
            }
        );
        await borrower.PrepareAsync(Gauge("2024-06-01"));
        await RefusedAsync("STANDARD_NOT_LENT", borrower.PrepareAsync(Gauge("2999-01-01")));
        Assert.Equal("2024-03-12", ended.Loans[0].Until);
    }

    [Fact]
    public async Task A_lab_that_verifies_a_borrowed_standard_certifies_it_for_its_owner()
    {
        var (owner, borrower) = (await OpenAsync(systems), await OpenAsync(systems));
        var standard = await owner.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new() { Device = Gauge("2024-03-12").Instrument },
            }
        );
        await owner.Client.Standards.LendStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = standard.Id,
                Loan = new()
                {
                    LabId = borrower.Lab.Id,
                    From = "2024-03-01",
                    Until = "2024-03-31",
                },
            }
        );

        var certificate = await borrower.IssueAsync(Gauge("2024-03-12"));
        var transmitter = await owner.IssueAsync(Transmitter("2024-04-01", "T-1"));

        Assert.Equal(certificate.Document.Number, transmitter.Submission.Record.Standard.Certificate);
        Assert.Equal(
            "T-1",
            Assert
                .Single(
                    await owner.EntriesAsync(
                        await borrower.SuspendAsync(certificate.Submission.Standards[0].StandardId)
                    )
                )
                .Document.Serial
        );
    }

    [Fact]
    public async Task An_outside_certificate_is_corrected_only_with_a_reason_and_its_withdrawal_recalls_its_work()
    {
        var desk = await OpenAsync(systems);
        var id = (await desk.IssueAsync(Gauge("2024-03-12"))).Submission.Standards[0].StandardId;
        var certificate = new StandardCertificate((await desk.StandardAsync(id)).Certificates[0])
        {
            Issuer = "示例计量科学研究院",
        };
        var correction = new RecordCertificateRequest
        {
            RequestId = NewId,
            StandardId = id,
            Certificate = certificate,
        };

        await Refused.WithAsync("CERTIFICATE_ENTERED", desk.Client.Standards.RecordCertificateAsync(correction));
        Assert.Equal(
            [certificate],
            (await desk.Client.Standards.RecordCertificateAsync(new(correction) { Reason = "补录" })).Certificates
        );
        var standard = await desk.Client.Standards.WithdrawCertificateAsync(
            new()
            {
                RequestId = NewId,
                StandardId = id,
                Number = certificate.Number,
                Reason = "发证机构撤回",
            }
        );

        Assert.Equal(
            GaugeSerial,
            Assert.Single(await desk.EntriesAsync(standard.Suspensions[0].RecallId)).Document.Serial
        );
        await RefusedAsync("STANDARD_UNCERTIFIED", desk.PrepareAsync(Gauge("2024-03-12")));
        await desk.Client.Standards.SetStandardStatusAsync(
            new()
            {
                RequestId = NewId,
                StandardId = id,
                Status = Status.Retired,
                Reason = "报废",
            }
        );
        await RefusedAsync("STANDARD_OUT_OF_SERVICE", desk.PrepareAsync(Gauge("2024-03-12")));
    }

    [Fact]
    public async Task A_customers_gauge_with_the_serial_of_a_standard_does_not_certify_it()
    {
        var desk = await OpenAsync(systems);
        var own = new Device
        {
            Name = "标准活塞",
            Serial = GaugeSerial,
            Range = Gauge("2024-03-12").Instrument.Range,
        };
        var standard = await desk.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new() { Device = own },
            }
        );

        await desk.IssueAsync(Gauge("2024-03-12"));

        Assert.Empty((await desk.StandardAsync(standard.Id)).Certificates);
    }
}
