using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Portal;

public sealed partial class SheetTests
{
    [Fact]
    public async Task Values_keep_their_cells_after_one_before_them_is_refused()
    {
        var (lab, id) = await OpenBareAsync(Example("piston-gauge"));
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);

        await tab.TypeAsync("Rotation time (1)", "6:12");
        await tab.TypeOnAsync("381", "377");
        await tab.SeeAsync("ambiguous", ".cause");
        await tab.UntilAsync(
            "the third value saved",
            "() => document.querySelector('[aria-label=\"Rotation time (3)\"]').dataset.saved === '377'"
        );
        await tab.HoldsAsync("Rotation time (2)", "381");
        await tab.TypeAsync("Rotation time (1)", "6min12s");
        await tab.SavedAsync();

        await tab.HoldsAsync("Rotation time (1)", "372");
        await tab.HoldsAsync("Rotation time (2)", "381");
        var verification = await lab.Reader.Client.VerificationAsync(id);
        Assert.Equal([372, 377, 381], verification.Record.PistonGauge.RotationSeconds.Order());
        Assert.DoesNotContain(verification.Entries, entry => entry.Superseded.Length > 0);
    }

    [Fact]
    public async Task An_insulation_is_typed_shown_and_corrected_as_a_bound()
    {
        var (lab, id) = await OpenBareAsync(Example("transmitter"));
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);

        await tab.TypeAsync("Insulation resistance (1)", "500");
        await tab.TypeOnAsync("∞", "≥200");
        await tab.SavedAsync();
        await tab.TypeAsync("Insulation resistance (1)", ">500");
        await tab.SeeAsync("500 MΩ → >500 MΩ", "dialog");
        await tab.AnswerAsync(null, ("Reason", "It was off the scale"));
        await tab.SavedAsync();

        await tab.HoldsAsync("Insulation resistance (1)", ">500");
        await tab.HoldsAsync("Insulation resistance (2)", ">20");
        var transmitter = (await lab.Reader.Client.VerificationAsync(id)).Record.Transmitter;
        Assert.Empty(transmitter.InsulationMohm);
        Assert.Equal([20, 200, 500], transmitter.InsulationAboveMohm);
    }

    [Fact]
    public async Task A_balance_far_from_the_others_is_marked_while_it_can_be_measured_again()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = Example("piston-gauge");
        record.PistonGauge.CrossFloat.Points.First(it => it is { Stroke: Stroke.Up, Pressure: 20 }).Test.MassKg += 0.01;
        await using var tab = await chromium.SignInAsync(
            lab,
            lab.Verifier,
            "/verifications/" + await lab.OpenAsync(record)
        );

        await tab.SeeAsync("measure it again", ".sheet .notice");
        await tab.ShootAsync("outlier");

        Assert.Equal(
            ["Up 20 MPa Stroke"],
            await tab.Page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('tr.outlier select')].map(cell => cell.ariaLabel)"
            )
        );
    }

    [Fact]
    public async Task A_labs_own_layout_is_opened_with_what_it_has_and_the_rest_is_asked_for()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var good = RecordFile.Read(Checkout.PathOf("tests", "saved-records", "good-record.xlsx"));
        var both = await lab.AddAsync(Role.Verifier, Role.Registrar);
        await using var tab = await chromium.SignInAsync(lab, both, "/verifications/new");

        await tab.DropAsync(Checkout.PathOf("tests", "saved-records", "own-layout.xlsx"));
        await tab.SeeAsync("密封性", "dialog");
        await tab.ClickAsync("Open the record");
        await tab.SeeAsync("Not in the register yet", "dialog");
        await tab.ShootAsync("own-layout-asks");
        await tab.AnswerAsync(
            null,
            ("STD-1 Certificate number", "C1"),
            ("STD-1 Valid until", "2099-12-31"),
            ("STD-1 MPE", "±0.02%FS"),
            ("STD-2 Certificate number", "C2"),
            ("STD-2 Valid until", "2099-12-31"),
            ("STD-2 MPE", "±(0.005%RD+0.002%FS)")
        );

        await tab.HoldsAsync("0.4 MPa Cycle 1 Down Output", "8.010");
        await tab.SeeAsync("Soak time", ".lacking");
        await tab.ShootAsync("own-layout");
        var verification = await lab.Reader.Client.VerificationAsync(tab.Path.Split('/')[^1]);
        Assert.Equal(good.Transmitter.Spans, verification.Record.Transmitter.Spans);
        Assert.Equal(good.Meter.Mpe, verification.Record.Meter.Mpe);
        Assert.Equal("own-layout.xlsx", Assert.Single(verification.Files).Name);
    }

    [Fact]
    public async Task Work_is_opened_under_a_labs_own_procedure_with_its_date_of_receipt_and_an_auxiliary()
    {
        const string Dial = "JJG 52-2013";
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        await StaffedLab.AdoptAsync(lab.Accounts, DefinitionTemplates.Text(Dial)!);
        var record = Procedures.Of(new() { Procedure = Dial }).Example;
        record.Standard.ValidUntil = "2099-12-31";
        record.Auxiliaries.Add(
            new Device
            {
                Name = "秒表",
                Serial = "AUX-1",
                Certificate = "C-1",
                ValidUntil = "2099-12-31",
            }
        );
        var registered = await lab.Registrar.Client.Register.RegisterFromRecordAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
        );
        await using var tab = await chromium.SignInAsync(
            lab,
            lab.Verifier,
            "/verifications/new?instrument=" + registered.InstrumentId
        );

        await tab.FillAsync("Date of receipt", "2026-01-05");
        await tab.SeeAsync("AUX-1", ".choices");
        await tab.Page.EvaluateExpressionAsync("document.querySelector('.choices [type=checkbox]').click()");
        await tab.ShootAsync("opening");
        await tab.ClickAsync("Open the record");
        await tab.SeeAsync("AUX-1", ".sheet .heading");

        var opened = (await lab.Reader.Client.VerificationAsync(tab.Path.Split('/')[^1])).Record;
        Assert.Equal((Dial, 1, "2026-01-05"), (opened.Procedure, opened.Definition.Revision, opened.ReceivedOn));
        Assert.Equal("C-1", Assert.Single(opened.Auxiliaries).Certificate);
    }

    private static Record Example(string name) =>
        RecordFile.Read(Checkout.PathOf("examples", "records", name + ".json"));
}
