using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Registry;

namespace Calibration.Services.Tests.Portal;

public sealed class RegistrarTests(Systems systems, Chromium chromium)
{
    private const string Script = "<script>alert(1)</script>";

    [Fact]
    public async Task A_registrar_enters_a_customer_its_gauge_and_its_paper_certificates_and_sees_it_fall_due()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var today = lab.Lab.DateAt(DateTimeOffset.UtcNow);
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/customers");
        await tab.SeeAsync("No customers yet");
        await tab.SendAsync("Add a customer", ("Name", Script), ("E-mail, row 1", "equipment@example.com"));
        await tab.SeeAsync(Script, "h1");
        await tab.SeeAsync("equipment@example.com");

        await tab.ClickAsync("Add an instrument");
        await tab.FillAsync(
            ("Name", "Piston gauge"),
            ("Serial number", "00123"),
            ("Procedure", "JJG 59"),
            ("Accuracy class", "0.02"),
            ("Lower limit", "0.1"),
            ("Upper limit", "six"),
            ("Unit", "MPa"),
            ("Nominal area", "0.5")
        );
        await tab.ClickAsync("Save");
        await tab.SeeAsync("six", ".cause");
        await tab.ShootAsync("instrument-refused");
        await tab.FillAsync("Upper limit", "6");
        await tab.ClickAsync("Save");
        await tab.SeeAsync("(0.1～6) MPa");

        await tab.SendAsync(
            "Enter a paper certificate",
            ("Certificate number", "P-1"),
            ("Date", today.AddYears(-4).Iso()),
            ("Verdict", "Pass"),
            ("Effective area A0", "0.500 400")
        );
        await tab.SendAsync(
            "Enter a paper certificate",
            ("Certificate number", "P-2"),
            ("Date", today.AddYears(-2).Iso()),
            ("Valid until", today.AddDays(5).Iso()),
            ("Effective area A0", "0.50042")
        );

        // JJG 59 allows class 0.02 a change of 0.012 %.
        await tab.SeeAsync("Recommended interval");
        await tab.SeeAsync("±0.012 %", ".plot");
        Assert.Equal(2, (await tab.Page.QuerySelectorAllAsync(".plot circle")).Length);
        var gauge = Assert.Single((await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments);
        Assert.Equal(
            (Script, "00123", 0.5, false),
            (
                gauge.Customer,
                gauge.Details.Device.Serial,
                gauge.Details.Settings.PistonGauge.NominalAreaCm2,
                gauge.Details.HasIntervalMonths
            )
        );
        Assert.Equal([0.5004, 0.50042], gauge.Results.Select(result => Assert.Single(result.Values).Value));

        await tab.SendAsync("Change details", ("Location", "Workshop"));
        gauge.Details.Location = "Workshop";
        Assert.Equal(
            gauge.Details.ToString(),
            (
                await lab.Reader.Client.Instruments.GetInstrumentAsync(new() { InstrumentId = gauge.Id })
            ).Details.ToString()
        );
        await tab.ShootAsync("instrument-trend");

        await Eventually.ReadAsync(
            async () => await lab.Reader.Client.Schedule.CountDueAsync(new()),
            counts => counts.Due == 1
        );
        await tab.ClickAsync("Due dates");
        await tab.SeeAsync("5 d left", "tbody");
        await tab.ShootAsync("due-soon");
        await tab.GoAsync("/due/calendar?month=" + today.AddDays(5).Iso()[..7]);
        await tab.SeeAsync("00123", $"td:has(time[datetime='{today.AddDays(5).Iso()}'])");
        await tab.ClickAsync("Calendar feeds");
        await tab.SendAsync("Add a feed", ("Name", "Due"));
        Assert.Contains("00123", await lab.System.Http.GetStringAsync(await tab.TextAsync("td code")));
    }

    [Fact]
    public async Task A_standard_is_entered_certified_lent_and_checked_and_a_stale_change_is_refused()
    {
        var system = await systems.EmbeddedAsync();
        var (lab, borrower) = (await system.NewLabAsync(), await system.NewLabAsync());
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/standards");
        await tab.SendAsync(
            "Add a standard",
            ("Name", "Piston gauge"),
            ("Serial number", "S-1"),
            ("Check limit", "0.003"),
            ("Sum of expansion", "9×10⁻⁶")
        );
        await tab.SeeAsync("It cannot be used until");
        await tab.SendAsync(
            "Enter a certificate",
            ("Certificate number", "C-1"),
            ("Date", "2026-01-15"),
            ("Valid until", "2099-12-31"),
            ("Effective area A0", "0.5")
        );
        await tab.SeeAsync("In service", ".page-header");
        await tab.SendAsync("Lend", ("Borrowing lab", borrower.Lab.NameEn));
        var standard = Assert.Single((await borrower.Reader.Client.Standards.ListStandardsAsync(new())).Standards);
        Assert.Equal(
            (0.5, 9e-6, false),
            (
                standard.Current.Piston.A0Cm2,
                standard.Current.Piston.ExpansionPerC,
                standard.Current.Piston.HasLambdaPerMpa
            )
        );

        await tab.SendAsync("Enter a check", ("Measured", "0.50002"));
        await tab.SeeAsync("Failed an intermediate check");
        await tab.SendAsync("Reinstate", ("Reason", "Cleaned"));
        await tab.SeeAsync("In service", ".page-header");

        await tab.ClickAsync("Change details");
        await tab.FillAsync("Location", "Shelf 1");
        standard.Details.Location = "Shelf 2";
        await lab.Registrar.Client.Standards.ReviseStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                StandardId = standard.Id,
                Details = standard.Details,
            }
        );
        await tab.ClickAsync("Save");
        await tab.TextAsync("dialog .notice.bad");
        await tab.ShootAsync("standard-stale-form");
        await tab.ClickAsync("Cancel");
        await tab.SeeAsync("Shelf 2");
    }

    [Fact]
    public async Task An_auxiliary_gets_its_points_and_joins_a_measurement_standard_which_expires_and_is_renewed()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.RegisterAsync(Chain.Gauge("2026-03-12"));
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/standards");
        await tab.ClickAsync("Add a standard");
        await tab.TextAsync("dialog[open]");
        await (await tab.FieldAsync("Auxiliary standard")).ClickAsync();
        await tab.GoneAsync("dialog select");
        await tab.FillAsync(
            ("Name", "Balance"),
            ("Serial number", "B-1"),
            ("Lower limit", "0"),
            ("Upper limit", "200"),
            ("Unit", "g")
        );
        await tab.SaveAsync();
        await tab.SeeAsync("(0～200) g");
        await tab.ClickAsync("Enter a certificate");
        await tab.FillAsync(
            ("Certificate number", "C-1"),
            ("Valid until", "2099-12-31"),
            ("Rows from a spreadsheet", "0\t0\t0.0002\t2\n200\t-0.0003\t0.0004\t2\n")
        );
        await tab.ShootAsync("certified-points-form");
        await tab.SaveAsync();
        await tab.SeeAsync("0.0004 g", "tbody");
        await tab.ShootAsync("certified-points");

        await tab.GoAsync("/standards/measurement");
        await tab.ClickAsync("Add a measurement standard");
        await tab.SeeAsync("B-1", "dialog");
        await tab.FillAsync(
            ("Name", Script),
            ("Certificate number, row 1", "K-1"),
            ("Valid until, row 1", "2021-01-01")
        );
        await tab.ClickAsync("Save");
        await tab.SeeAsync("required", ".ticks .cause");
        foreach (var box in new[] { "JJG 59", Chain.StandardSerial, "B-1" })
        {
            await tab.Page.EvaluateFunctionAsync(
                "text => [...document.querySelectorAll('.ticks label')].find(box => box.innerText.includes(text)).click()",
                box
            );
        }

        await tab.ShootAsync("measurement-standard-form");
        await tab.SaveAsync();
        await tab.SeeAsync("until a registrar enters its renewal");
        await Refused.WithAsync(
            "MEASUREMENT_STANDARD_EXPIRED",
            lab.OpenAsync(Chain.Gauge("2026-03-12"), register: false)
        );
        await tab.SendAsync("Enter a renewal", ("Holds from", "2021-01-02"), ("Valid until", "2099-12-31"));
        await tab.SeeAsync("In service", ".page-header");
        await tab.ShootAsync("measurement-standard");

        var id = await lab.OpenAsync(Chain.Gauge("2026-03-12"), register: false);
        var record = (await lab.Reader.Client.Verifications.GetVerificationAsync(new() { VerificationId = id })).Record;
        Assert.Equal(
            (Script, "K-1", "C-1"),
            (
                record.MeasurementStandard.Name,
                record.MeasurementStandard.Certificate,
                Assert.Single(record.Auxiliaries).Certificate
            )
        );
    }

    [Fact]
    public async Task A_standard_is_traced_both_ways_and_suspended_and_its_recall_is_recomputed_and_decided()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var (standard, transmitter) = await lab.IssueChainAsync();
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/trace/" + transmitter.Id);
        await tab.SeeAsync("The chain has a gap");
        Assert.Contains(
            Chain.StandardSerial,
            await tab.Page.EvaluateExpressionAsync<string>("document.querySelector('svg.graph').textContent")
        );

        await tab.GoAsync("/standards/" + standard);
        await tab.ClickAsync("Correct");
        await tab.ClickAsync("Add a higher standard");
        await tab.FillAsync(("Name, row 1", "Pressure primary"), ("Reason", "The chain was missing"));
        await (await tab.FieldAsync("National primary standard, row 1")).ClickAsync();
        await tab.SaveAsync();
        await tab.ClickAsync("Traceability");
        await tab.SeeAsync("Reaches the national primary standard");
        await tab.SeeAsync($"{Chain.StandardSerial} → {Chain.GaugeSerial}", "tbody");

        await tab.ClickAsync(Chain.StandardSerial);
        await tab.SendAsync("Suspend", ("Reason", "Dropped"), ("Effective area A0", "0.49955551"));
        await tab.ClickAsync("See the recall");
        await tab.SeeAsync("Error of indication", $"tr:has([href='/documents/{transmitter.Id}'])");
        await tab.SendAsync("Decide " + transmitter.Number, ("Decision", "Call back"), ("Reason", "Beyond its MPE"));
        await tab.SeeAsync("Beyond its MPE", "tbody");
        await tab.ShootAsync("recall-decided");

        // The gauge fails too: on an area 0.03 % larger, its weights are beyond their 0.008 %.
        var recall = Assert.Single((await lab.Reader.Client.Recalls.ListRecallsAsync(new())).Recalls);
        Assert.Equal((2, 1, 2), (recall.Entries, recall.OpenEntries, recall.ChangedVerdicts));
        Assert.EndsWith(".xlsx", (await tab.DownloadAsync("Export")).Name);
    }

    [Fact]
    public async Task Pasted_weights_give_a_load_and_a_dropped_file_a_pressure_with_its_budget()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await lab.Registrar.Client.Standards.RegisterStandardAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Details = new()
                {
                    Device = new() { Name = "Piston gauge", Serial = "S-1" },
                },
                Certificate = new()
                {
                    Number = "C-1",
                    ValidUntil = "2099-12-31",
                    Values = new() { Piston = new() { A0Cm2 = 1 } },
                },
            }
        );
        await using var tab = await chromium.SignInAsync(lab, lab.Registrar, "/standards/rooms");
        await tab.SendAsync("Add a room", ("Name", "Room 101"), ("Measured value", "9.8"));
        await tab.ClickAsync("Weight sets");
        await tab.ClickAsync("Add a weight set");
        await tab.SeeAsync("S-1", "dialog select");
        await tab.FillAsync(
            ("Name", "Set"),
            ("Serial number", "W-1"),
            ("Its piston gauge", "S-1"),
            ("Rows from a spreadsheet", "P\t\t\t\t1\t\t8000\tyes\nwrong\t\t\t\t7\nA\t\t\t\t2\nB\t\t\t\t5\n")
        );
        await tab.ClickAsync("Remove row 2");
        await tab.ShootAsync("weights-pasted");
        await tab.SaveAsync();
        await tab.ClickAsync("Load for a pressure");

        // In a vacuum, 6 kg at 9.8 m/s² on 1 cm² make 0.588 MPa.
        await tab.FillAsync(("Wanted pressure", "0.588"), ("Air density", "0"));
        await tab.ClickAsync("Calculate");
        Assert.Equal("P + B", await tab.TextAsync(".answer"));
        await tab.ShootAsync("load-result");

        // The case expects 249807161.49 Pa and U = 9891.5 Pa, of which the area gives 3744.05 Pa.
        await tab.ClickAsync("Pressure from a load");
        await tab.DropAsync(Checkout.Case("pressure-oil-250mpa"));
        Assert.Equal(
            "p = 249 807 200 Pa, U = 9900 Pa (k = 2)",
            (await tab.TextAsync(".answer")).Replace('\u00A0', ' ')
        );
        await tab.SeeAsync("3744", "tbody tr:first-child");
        await tab.ShootAsync("pressure-result");
        await tab.FillAsync("Estimate, Mass", "50");
        await tab.GoneAsync(".answer");
    }
}
