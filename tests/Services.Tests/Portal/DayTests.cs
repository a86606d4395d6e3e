using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Services.Tests.Portal;

public sealed class DayTests(Systems systems, Chromium chromium)
{
    [Fact]
    public async Task Verifier_checker_and_approver_take_a_transmitter_from_its_plan_to_a_downloaded_certificate()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var record = RecordFile.Read(Checkout.PathOf("examples", "records", "transmitter.json"));
        record.Standard.ValidUntil = record.Meter.ValidUntil = "2099-12-31";
        await lab.Registrar.Client.Register.RegisterFromRecordAsync(
            new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
        );

        await using var verifier = await chromium.SignInAsync(lab, lab.Verifier);
        await verifier.ClickAsync("New verification");
        await verifier.ClickAsync("SN-012254");
        await verifier.FillAsync("Kind", "Subsequent");
        await verifier.SeeAsync("STD-5231", ".choices");
        await verifier.ShootAsync("plan");
        await verifier.ClickAsync("Open the record");
        await verifier.ClickAsync("Sign and submit");
        await verifier.SeeAsync("The record is not finished");
        await verifier.ShootAsync("empty-record");

        await verifier.ClickAsync("Record them");
        await verifier.FillAsync("Pressure type", "Gauge");
        await verifier.TypeAsync("Room temperature (1)", "20.1");
        await verifier.TypeOnAsync("20.3");
        await verifier.TypeAsync("Relative humidity", "52");
        await verifier.TypeOnAsync("3");
        await verifier.TypeAsync("Insulation resistance (1)", ">500");
        await verifier.FillAsync("Appearance", "Pass");

        // Enter follows the work: up through the pressures, and down again. The class allows 0.016 mA.
        await verifier.SavedAsync();
        var pressures = await verifier.Page.EvaluateExpressionAsync<double[]>(
            "[...document.querySelectorAll('section > .scroll .key input')].filter(cell => cell.value).map(cell => +cell.value)"
        );
        var outputs = pressures.Select(pressure => $"{4.002 + (8 * pressure):0.000}").ToArray();
        await verifier.TypeAsync("0 MPa Cycle 1 Up Output", "4.020");
        await verifier.TypeOnAsync([.. outputs.Skip(1), .. Enumerable.Reverse(outputs)]);
        await verifier.SavedAsync();
        await verifier.HoldsAsync("2 MPa Cycle 1 Down Output", "20.002");
        await verifier.ClickAsync("Add a cycle");
        await verifier.PasteAsync(
            "[aria-label='0 MPa Cycle 2 Up Output']",
            outputs.Select(output => Enumerable.Repeat(output, 2))
        );
        await verifier.SeeAsync("Fail", ".judgement header");
        await verifier.ShootAsync("failing-record");

        await verifier.TypeAsync("0 MPa Cycle 1 Up Output", "4.002");
        await verifier.SeeAsync("4.02 mA → 4.002 mA", "dialog");
        await verifier.ShootAsync("correction");
        await verifier.AnswerAsync(null, ("Reason", "Digits swapped"));
        await verifier.SeeAsync("Pass", ".judgement header");
        await verifier.ClickAsync("Sign and submit");
        await verifier.FillAsync("Your password", "not the password");
        await verifier.ClickAsync("Sign and submit");
        await verifier.SeeAsync("is not your password", "dialog");
        await verifier.AnswerAsync(null, ("Your password", lab.Verifier.Password));
        await verifier.SeeAsync("In review", ".page-header");

        await using var checker = await chromium.SignInAsync(lab, lab.Checker, verifier.Path);
        await checker.ClickAsync("Review");
        await checker.SeeAsync("4.02 mA → 4.002 mA", ".corrections");
        await checker.AnswerAsync("Return", ("Reason", "Say how long it warmed up"));
        await verifier.SeeAsync("Say how long it warmed up", ".notice");
        await verifier.TypeAsync("Warm-up time", "30");
        await verifier.AnswerAsync("Sign and submit", ("Your password", lab.Verifier.Password));
        await verifier.SeeAsync("In review", ".page-header");
        await lab.Checker.Client.ReviewAsync(verifier.Path.Split('/')[^1]);
        await checker.ClickAsync("Today");
        await checker.ClickAsync("SN-012254");
        await checker.AnswerAsync("Sign as checker", ("Your password", lab.Checker.Password));

        await using var approver = await chromium.SignInAsync(lab, lab.Approver);
        await approver.ClickAsync("SN-012254");
        await approver.AnswerAsync("Approve and issue", ("Your password", lab.Approver.Password));
        var (_, pdf) = await approver.DownloadAsync("Download PDF");
        var document = Assert.Single((await lab.Reader.Client.Documents.ListDocumentsAsync(new())).Documents);
        Assert.Equal(Document.Types.Kind.Certificate, document.Kind);
        Assert.Equal(document.PdfSha256, Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(pdf)));

        await approver.AnswerAsync(
            "Withdraw to replace",
            ("Reason", "Wrong customer"),
            ("Your password", lab.Approver.Password)
        );
        await approver.SeeAsync("Wrong customer", ".notice");
        await lab.InStateAsync(document.VerificationId, Verification.Types.State.Open);
    }

    [Fact]
    public async Task The_downloaded_form_comes_back_filled_and_a_changed_value_needs_a_reason()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var id = await lab.OpenAsync(RecordFile.Read(Checkout.PathOf("examples", "records", "red-oil.json")));
        await using var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + id);
        using var folder = new TestFolder();

        await tab.ClickAsync("Excel form");
        var (name, workbook) = await tab.DownloadAsync("Download the form");
        var filled = RecordFile.Read(workbook, name);
        filled.Environment.HumidityPercent = 55;
        await File.WriteAllBytesAsync(Path.Combine(folder.Root, name), RecordFile.Write(filled, RecordFormat.Xlsx));
        await tab.DropAsync(Path.Combine(folder.Root, name));
        await tab.SeeAsync("(1):\nRelative humidity", "dialog");
        await tab.AnswerAsync(null, ("Reason", "Read again"));
        await tab.HoldsAsync("Relative humidity", "55");

        await tab.AnswerAsync("Correct the heading", ("Reason", "The register was corrected"));
        await tab.AnswerAsync("Abandon", ("Reason", "The tube broke"));
        await tab.SeeAsync("Abandoned", ".page-header");
        await tab.ClickAsync("History");
        Assert.Equal(name, (await tab.DownloadAsync(name)).Name);
    }

    [Theory]
    [InlineData("en")]
    [InlineData("zh")]
    public async Task A_customer_named_like_a_script_is_only_a_name_on_every_page(string language)
    {
        const string Name = "<script>console.error(1)</script><img src=x>";
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var ids = new List<string>();
        foreach (var example in new[] { "piston-gauge", "dual-piston", "full-pressure" })
        {
            var record = RecordFile.Read(Checkout.PathOf("examples", "records", example + ".json"));
            record.Customer = Name;
            ids.Add(await lab.OpenAsync(record));
        }

        await lab.SubmitAsync(ids[0]);
        await lab.IssueAsync(ids[1]);
        await lab.Registrar.Client.Instruments.RecordPaperResultAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                InstrumentId = (await lab.Reader.Client.VerificationAsync(ids[2])).InstrumentId,
                Result = new()
                {
                    Number = "P-1",
                    Date = "2020-01-10",
                    ValidUntil = "2021-01-09",
                    Verdict = Verdict.Calibrated,
                },
            }
        );
        await Eventually.ReadAsync(
            async () => await lab.Reader.Client.Schedule.ListDueAsync(new()),
            due => due.Items.Any(item => item.DueDate == "2021-01-09")
        );

        await using var tab = await chromium.SignInAsync(
            lab,
            await lab.AddAsync(Role.Verifier, Role.Checker),
            language: language
        );
        await tab.SeeAsync("2021-01-09", "td");
        foreach (
            var (shot, path) in new[]
            {
                ("today", "/"),
                ("verifications", "/verifications"),
                ("new", "/verifications/new"),
                ("reviews", "/reviews"),
                ("review", "/reviews/" + ids[0]),
                ("documents", "/documents"),
                ("document", "/documents/" + ids[1]),
                ("issued", "/verifications/" + ids[1]),
                ("open", "/verifications/" + ids[2]),
            }
        )
        {
            await tab.Page.EvaluateFunctionAsync("path => Blazor.navigateTo(path)", path);
            await tab.SettleAsync();
            await tab.SeeAsync(Name, "main");
            await tab.ShootAsync(shot);
        }

        await tab.GoAsync("/no/such/page");
        Assert.Equal("/missing", tab.Path);
    }
}
