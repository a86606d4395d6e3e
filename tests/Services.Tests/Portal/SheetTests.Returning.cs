using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;

namespace Calibration.Services.Tests.Portal;

public sealed partial class SheetTests
{
    [Fact]
    public async Task Back_keeps_half_a_number_as_a_draft_and_a_lost_server_keeps_the_dialog()
    {
        var (lab, id) = await OpenBareAsync(Example("transmitter"));
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications");
        await tab.Page.EvaluateFunctionAsync("id => Blazor.navigateTo('/verifications/' + id)", id);
        await tab.TypeAsync("Soak time", "3");
        await tab.SavedAsync();
        await (await tab.FieldAsync("Relative humidity")).TypeAsync("5");

        await tab.Page.EvaluateExpressionAsync("history.back()");
        await tab.GoneAsync(".sheet");
        await tab.Page.EvaluateExpressionAsync("history.forward()");
        await tab.HoldsAsync("Relative humidity", "5");
        Assert.False((await lab.Reader.Client.VerificationAsync(id)).Record.Environment.HasHumidityPercent);
        await tab.TypeOnAsync("52");
        await tab.SavedAsync();

        // What the browser is told when it reaches a server that has been restarted.
        await tab.ClickAsync("Abandon");
        await tab.FillAsync("Reason", "The case is cracked");
        await tab.LeaveAsync(() =>
            tab.Page.EvaluateExpressionAsync(
                "document.getElementById('components-reconnect-modal').dispatchEvent(new CustomEvent('components-reconnect-state-changed', { detail: { state: 'rejected' } }))"
            )
        );
        await tab.UntilAsync("the reason", "() => document.querySelector('dialog[open] input')?.value");
        await tab.AnswerAsync(null);

        var verification = await lab.Reader.Client.VerificationAsync(id);
        Assert.Equal(
            (52, "The case is cracked"),
            (verification.Record.Environment.HumidityPercent, verification.Reason)
        );
    }

    [Fact]
    public async Task A_reading_beyond_its_limit_is_coloured_itself()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = Example("transmitter");
        record.Transmitter.Spans[0].Readings[1].Output = 5.7;
        await using var tab = await chromium.SignInAsync(
            lab,
            lab.Verifier,
            "/verifications/" + await lab.OpenAsync(record)
        );

        await tab.HoldsAsync("0.2 MPa Cycle 1 Up Output", "5.700");

        var marked = await tab.Page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('tr.beyond .reading input')].map(cell => cell.ariaLabel)"
        );
        Assert.Contains("0.2 MPa Cycle 1 Up Output", marked);
        Assert.All(marked, label => Assert.StartsWith("0.2 MPa", label, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_gauge_that_comes_back_starts_from_its_last_record_and_its_weights_are_ticked()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var earlier = Example("piston-gauge");
        earlier.Standard.ValidUntil = "2099-12-31";
        var last = await lab.Reader.Client.VerificationAsync((await lab.IssueAsync(earlier)).VerificationId);
        await lab.Registrar.Client.WeightSets.SetWeightSetAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Details = new()
                {
                    Name = "专用砝码",
                    Serial = "WS-1",
                    StandardId = last.Standards[0].StandardId,
                    Certificate = "C-9",
                    ValidUntil = "2099-12-31",
                    Weights =
                    {
                        new Weight
                        {
                            Id = "A",
                            MassKg = 8,
                            DensityKgM3 = 8000,
                        },
                        new Weight
                        {
                            Id = "B",
                            MassKg = 2.2,
                            DensityKgM3 = 2750,
                        },
                    },
                },
            }
        );
        var instrument = await lab.Reader.Client.Instruments.GetInstrumentAsync(
            new() { InstrumentId = last.InstrumentId }
        );
        await lab.Registrar.Client.Instruments.ReviseInstrumentAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                InstrumentId = instrument.Id,
                Details = new(instrument.Details) { Procedure = "", Settings = null },
                Reason = "As a ledger would have it",
            }
        );
        await using var tab = await chromium.SignInAsync(
            lab,
            lab.Verifier,
            "/verifications/new?instrument=" + instrument.Id
        );
        await tab.SeeAsync(earlier.Standard.Serial, ".choices");
        await tab.ClickAsync("Open the record");

        await tab.SeeAsync("record of " + earlier.Date, ".sheet .notice");
        await tab.ClickAsync("Record them");
        await tab.HoldsAsync("Nominal area", "0.1");
        await tab.ClickAsync("Tick the weights Up 20 MPa");
        foreach (var piece in new[] { "Standard side A", "Standard side B" })
        {
            await (await tab.FieldAsync(piece)).ClickAsync();
        }

        await tab.FillAsync("Standard side: trim", "25000");
        await tab.SeeAsync("10.225 kg", "dialog");
        await tab.ShootAsync("weights");
        await tab.AnswerAsync(null);
        await tab.HoldsAsync("Up 20 MPa Standard side Mass", "10.225");
        await tab.ShootAsync("returning");

        // 8 kg and 25 g of steel and 2.2 kg of aluminium fill 1.803125 litres.
        var gauge = (await lab.Reader.Client.VerificationAsync(tab.Path.Split('/')[^1])).Record.PistonGauge;
        Assert.Equal(
            new PistonLoad { MassKg = 10.225, DensityKgM3 = 5670.71 },
            Assert.Single(gauge.CrossFloat.Points).Standard
        );
        Assert.Equal(
            (earlier.PistonGauge.ExpansionPerC, earlier.PistonGauge.UseGravity),
            (gauge.ExpansionPerC, gauge.UseGravity)
        );
        Assert.Equal(
            earlier.PistonGauge.Weights.Select(it => (it.Id, it.NominalPressure)),
            gauge.Weights.Select(it => (it.Id, it.NominalPressure))
        );
        Assert.DoesNotContain(gauge.Weights, it => it.HasMassKg || it.HasConventionalMassKg);
    }
}
