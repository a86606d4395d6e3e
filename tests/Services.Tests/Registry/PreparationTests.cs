using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static Calibration.Services.Tests.Registry.Desk;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Registry;

public sealed class PreparationTests(Systems systems)
{
    [Fact]
    public async Task Every_case_is_registered_and_prepared_to_itself_in_one_lab()
    {
        var desk = await OpenAsync(systems);
        foreach (var id in DefinitionTemplates.Ids)
        {
            await StaffedLab.AdoptAsync(desk.Lab.Accounts, DefinitionTemplates.Text(id)!);
        }

        var refused = new List<string>();
        foreach (var name in LabWork.Cases)
        {
            var record = Case(name);
            await desk.RegisterAsync(record);
            if (Procedures.Of(record).StandardFindings(record).Count > 0)
            {
                Assert.StartsWith(
                    "STANDARD_",
                    (
                        await Assert.ThrowsAsync<ServiceDefaults.Api.RefusalException>(() => desk.PrepareAsync(record))
                    ).Reason,
                    StringComparison.Ordinal
                );
                Assert.Equal(Verdict.Invalid, Evaluator.Evaluate(record).Verdict);
                refused.Add(name);
                continue;
            }

            var prepared = await desk.PrepareAsync(record);
            Assert.Equal(DefinitionTemplates.Text(record.Procedure), prepared.Record.Definition?.Text);
            Assert.Equal(record.ToString(), new Record(prepared.Record) { Definition = null }.ToString());
            await desk.ConfirmAsync(prepared);
            if (desk.Approve(prepared) is { Submission.Evaluation.Verdict: not Verdict.Invalid } fact)
            {
                await desk.DeliverAsync(fact);
                Assert.Equal(
                    fact.Submission.Evaluation.Values.GetValueOrDefault("a0Cm2"),
                    record.DualPiston is null
                        ? Recomputation.ValuesFrom(record, fact.Submission.Evaluation)?.Piston?.A0Cm2 ?? 0
                        : 0
                );
            }
        }

        Assert.Contains("jjg59-bad-conditions", refused);
        Assert.Contains("jjg882-weak-standard", refused);
    }

    [Fact]
    public async Task A_record_that_gives_only_serials_is_completed()
    {
        var (desk, whole) = (await OpenAsync(systems), Case("jjg882-annex-d"));
        var ids = await desk.RegisterAsync(whole);

        var prepared = await desk.PrepareAsync(
            new(whole)
            {
                Customer = "",
                Instrument = new() { Serial = "ｓｎ-012254" },
                Standard = new() { Serial = "std-5231" },
                Meter = new() { Serial = "STD-2233" },
            }
        );

        Assert.Equal(whole, prepared.Record);
        Assert.Equal((ids.InstrumentId, ids.CustomerId), (prepared.InstrumentId, prepared.CustomerId));
        Assert.Equal(
            [(ids.StandardId, "C2025-5231", "standard"), (ids.MeterId, "C2025-2233", "meter")],
            prepared.Standards.Select(use => (use.StandardId, use.Certificate, use.Field))
        );
    }

    [Fact]
    public async Task Each_value_that_differs_from_the_register_is_refused_by_its_field()
    {
        var desk = await OpenAsync(systems);
        await desk.RegisterAsync(Case("jjg59-6mpa-first"));

        var error = await RefusedAsync("DIFFERS_FROM_REGISTER", desk.PrepareAsync(Case("jjg59-6mpa-first", record =>
                {
                    (record.Customer, record.Instrument.AccuracyClass, record.Instrument.Range.Unit) = (
                        "别的公司",
                        0.05,
                        "kPa"
                    );
                    (record.Standard.Primary, record.Standard.Piston.A0Cm2) = (true, 0.5);
                })));

        Assert.Equal(
            [
                "instrument.accuracyClass",
                "instrument.range.unit",
                "customer",
                "standard.primary",
                "standard.piston.a0Cm2",
            ],
            error.Fields.Select(fault => fault.Field)
        );
        Assert.Contains(
            "0.5 in the record, but 0.49940569 in the register",
            error.Message.English,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_coefficient_of_zero_is_a_value_and_not_an_absence()
    {
        var (desk, record) = (await OpenAsync(systems), Case("jjg59-6mpa-first"));
        await desk.RegisterAsync(Case("jjg59-6mpa-first", without => without.Standard.Piston.ClearLambdaPerMpa()));
        await RefusedAsync("DIFFERS_FROM_REGISTER", desk.PrepareAsync(record));

        await desk.RegisterAsync(record);

        Assert.True(
            (await desk.PrepareAsync(new(record) { Standard = new() { Serial = record.Standard.Serial } }))
                .Record
                .Standard
                .Piston
                .HasLambdaPerMpa
        );
    }

    [Fact]
    public async Task What_is_not_registered_in_this_lab_is_refused()
    {
        var (desk, other, record) = (await OpenAsync(systems), await OpenAsync(systems), Case("jjg59-6mpa-first"));
        await desk.RegisterAsync(record);

        await RefusedAsync("INSTRUMENT_UNKNOWN", other.PrepareAsync(record));
        await other.RegisterAsync(new(record) { Standard = null });
        await RefusedAsync("STANDARD_UNKNOWN", other.PrepareAsync(record));
    }

    [Fact]
    public async Task The_certificate_is_that_of_the_day_of_the_work_and_holds_through_its_last_day()
    {
        var (desk, record) = (await OpenAsync(systems), Case("jjg59-6mpa-first"));
        await desk.RegisterAsync(new(record) { Standard = null });
        var standard = await desk.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = NewId,
                Details = new()
                {
                    Device = new(record.Standard)
                    {
                        Certificate = "",
                        ValidUntil = "",
                        Piston = new() { ExpansionPerC = 9e-6 },
                    },
                },
                Certificate = Certificate("B", "2022-03-01", "2024-02-29", 0.4992),
            }
        );
        await desk.Client.Standards.RecordCertificateAsync(
            new()
            {
                RequestId = NewId,
                StandardId = standard.Id,
                Certificate = Certificate("A", "2020-04-01", "2022-03-31", 0.4991),
            }
        );

        Assert.Equal(
            new PistonConstants { A0Cm2 = 0.4991, ExpansionPerC = 9e-6 },
            (await On("2022-02-28")).Record.Standard.Piston
        );
        Assert.Equal("B", (await On("2022-03-01")).Record.Standard.Certificate);
        Assert.Equal(0.4992, (await On("2024-02-29")).Record.Standard.Piston.A0Cm2);
        await RefusedAsync("STANDARD_EXPIRED", On("2024-03-01"));
        await RefusedAsync("STANDARD_UNCERTIFIED", On("2020-03-31"));

        Task<PreparedRecord> On(string date) =>
            desk.PrepareAsync(
                new(record)
                {
                    Date = date,
                    Standard = new() { Serial = record.Standard.Serial },
                }
            );

        static StandardCertificate Certificate(string number, string date, string until, double area) =>
            new()
            {
                Number = number,
                Date = date,
                ValidUntil = until,
                Values = new() { Piston = new() { A0Cm2 = area } },
            };
    }

    [Fact]
    public async Task Approval_is_refused_once_the_standard_is_corrected_or_suspended()
    {
        var (desk, record) = (await OpenAsync(systems), Case("jjg59-6mpa-first"));
        var ids = await desk.RegisterAsync(record);
        var prepared = await desk.PrepareAsync(record);

        await desk.RegisterAsync(Case("jjg59-6mpa-first", corrected => corrected.Standard.Piston.A0Cm2 = 0.4994));
        await RefusedAsync("STANDARD_CHANGED", desk.ConfirmAsync(prepared));

        await desk.RegisterAsync(record);
        await desk.SuspendAsync(ids.StandardId);
        await RefusedAsync("STANDARD_SUSPENDED", desk.ConfirmAsync(prepared));
        await RefusedAsync("STANDARD_SUSPENDED", desk.PrepareAsync(record));

        await desk.Client.Standards.ReinstateStandardAsync(
            new()
            {
                RequestId = NewId,
                StandardId = ids.StandardId,
                Reason = "复核合格",
                Unfounded = true,
            }
        );
        await desk.ConfirmAsync(prepared);
    }

    [Fact]
    public async Task The_previous_result_is_the_records_own_or_the_latest_earlier_one_that_stands()
    {
        var desk = await OpenAsync(systems);
        var id = (await desk.RegisterAsync(Case("jjg59-6mpa-first"))).InstrumentId;
        await desk.Client.Instruments.RecordPaperResultAsync(
            new()
            {
                RequestId = NewId,
                InstrumentId = id,
                Result = new()
                {
                    Number = "纸-1",
                    Date = "2024-03-01",
                    Verdict = Verdict.Pass,
                    Values = { ["a0Cm2"] = 0.50145 },
                },
            }
        );
        var issued = await desk.IssueAsync(Case("jjg59-6mpa-first"));

        Assert.Equal(0.5014524456622, await PreviousAsync("2027-03-01"), 1e-12);
        Assert.Equal(0.5014524456622, await PreviousAsync("2026-03-12"), 1e-12);
        Assert.Equal(0.50145, await PreviousAsync("2026-03-11"));
        Assert.Equal(0.50145, await PreviousAsync("2027-03-01", verificationId: issued.Submission.VerificationId));
        Assert.Equal(0.5, await PreviousAsync("2027-03-01", new() { A0Cm2 = 0.5 }));
        await desk.WithdrawAsync(issued);
        Assert.Equal(0.50145, await PreviousAsync("2027-03-01"));

        async Task<double> PreviousAsync(string date, PreviousResult? own = null, string verificationId = "") =>
            (
                await desk.PrepareAsync(
                    Case("jjg59-6mpa-first", record =>
                        (record.Date, record.Kind, record.PistonGauge.Previous) = (
                            date,
                            Record.Types.Kind.Subsequent,
                            own
                        )
                    ),
                    verificationId: verificationId
                )
            )
                .Record
                .PistonGauge
                .Previous
                .A0Cm2;
    }

    [Fact]
    public async Task Settings_and_the_room_fill_only_what_a_record_lacks()
    {
        var (desk, record) = (await OpenAsync(systems), Case("jjg59-6mpa-first"));
        var instrument = await desk.InstrumentAsync((await desk.RegisterAsync(record)).InstrumentId);
        var details = new InstrumentDetails(instrument.Details)
        {
            IntervalMonths = 24,
            Settings = new()
            {
                PistonGauge = new()
                {
                    NominalAreaCm2 = 1,
                    ViscosityMm2S = 10,
                    UseGravity = new() { MeasuredMS2 = 9.8 },
                },
            },
        };
        await desk.Client.Instruments.ReviseInstrumentAsync(
            new()
            {
                RequestId = NewId,
                InstrumentId = instrument.Id,
                Details = details,
            }
        );
        var room = await desk.Client.Rooms.SetRoomAsync(
            new()
            {
                RequestId = NewId,
                Name = "恒温室",
                Gravity = new() { City = "北京" },
            }
        );

        var filled = (await desk.PrepareAsync(new(record) { Place = "", Environment = null }, room.Id)).Record;

        Assert.Equal((9.8015, "恒温室", "北京"), (room.GravityMS2, filled.Place, filled.Environment.Gravity.City));
        Assert.Equal(
            (0.5, 10, 12),
            (filled.PistonGauge.NominalAreaCm2, filled.PistonGauge.ViscosityMm2S, filled.IntervalMonths)
        );
        Assert.Equal(new Gravity { City = "上海" }, filled.PistonGauge.UseGravity);

        details.Settings.PistonGauge.Appearance = new() { Ok = true };
        var error = await Refused.ByAsync(
            desk.Client.Instruments.ReviseInstrumentAsync(
                new()
                {
                    RequestId = NewId,
                    InstrumentId = instrument.Id,
                    Details = details,
                }
            )
        );
        Assert.Equal("details.settings", Assert.Single(error.Fields).Field);
    }

    [Fact]
    public async Task A_calibrator_is_both_standard_and_meter_under_one_serial()
    {
        var (desk, record) = (
            await OpenAsync(systems),
            Case("jjg882-annex-d", record => record.Meter.Serial = record.Standard.Serial)
        );
        await desk.RegisterAsync(
            new(record)
            {
                Meter = new(record.Meter)
                {
                    Range = new()
                    {
                        Lower = 0,
                        Upper = 10,
                        Unit = "V",
                    },
                },
            }
        );
        await desk.RegisterAsync(record);

        var prepared = await desk.PrepareAsync(
            new(record)
            {
                Standard = new() { Serial = "STD-5231" },
                Meter = new() { Serial = "STD-5231" },
            }
        );

        Assert.Equal(record, prepared.Record);
    }

    [Fact]
    public async Task A_plan_judges_each_standard_and_gives_a_heading_that_opens()
    {
        var desk = await OpenAsync(systems);
        var suspended = await desk.RegisterAsync(Case("jjg59-6mpa-direct"));
        await desk.SuspendAsync(suspended.StandardId);
        var ids = await desk.RegisterAsync(Case("jjg59-6mpa-first"));

        var plan = await desk.Client.Instruments.PlanVerificationAsync(
            new() { InstrumentId = ids.InstrumentId, Date = "2026-03-12" }
        );

        Assert.Equal(
            [(suspended.StandardId, false), (ids.StandardId, true)],
            plan.StandardIds.Zip(plan.Plan.Standards.Select(candidate => candidate.Fit))
        );
        Assert.Equal("standard_suspended", Assert.Single(plan.Plan.Standards[0].Findings).Id);
        Assert.Equal(
            (Record.Types.Kind.First, "STD-9459", 1.0),
            (plan.Heading.Kind, plan.Heading.Standard.Serial, plan.Plan.StartPressure)
        );
        Assert.Equal(plan.Heading, (await desk.PrepareAsync(plan.Heading)).Record);
    }
}
