using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Calibration.Documents;
using Calibration.Records;
using Calibration.Services.Tests.Audit;

namespace Calibration.Services.Tests.Verifications;

public sealed class CommandTests(Systems systems)
{
    [Fact]
    public async Task A_record_goes_from_its_file_to_its_certificate_by_commands()
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var verifier = await lab.AddAsync(Role.Verifier, Role.Registrar);
        using var folder = new TestFolder();
        string[] submit =
        [
            "submit",
            Checkout.Case("jjg59-remeasured-point"),
            "--register",
            "--request-id",
            "once",
            "--json",
        ];

        var submitted = StrictJson.Parse<Verification>((await RunAsync(verifier, submit)).Succeeded());
        Assert.Equal(submitted, StrictJson.Parse<Verification>((await RunAsync(verifier, submit)).Succeeded()));
        var early = await RunAsync(lab.Approver, "approve", submitted.Id);
        (await RunAsync(lab.Checker, "check", submitted.Id, "--hash", submitted.HeadHash)).Succeeded();
        var document = StrictJson.Parse<Document>(
            (await RunAsync(lab.Approver, "approve", submitted.Id, "--json")).Succeeded()
        );
        (await RunAsync(lab.Reader, "document", document.Number, "--out", folder.Root)).Succeeded();
        var history = (await RunAsync(lab.Auditor, "history", document.Number)).Succeeded();

        Assert.Equal(2, early.ExitCode);
        Assert.StartsWith("\nBefore you sign, read these warnings:", early.Error, StringComparison.Ordinal);
        Assert.EndsWith("\nverificationId: This record waits for a checker.\n", early.Error, StringComparison.Ordinal);
        Assert.True(
            PdfSeal.Verify(await File.ReadAllBytesAsync(Path.Combine(folder.Root, document.Number + ".pdf"))).Intact
        );
        Assert.Matches(
            verifier.Person.Name + @" +\* .*measured again.*30\.5496371 kg.*Was: .*30\.5596371 kg.*漏记 10 g 小砝码",
            history
        );

        Task<CalibResult> RunAsync(StaffAccount account, params string[] arguments) =>
            Calib.RunAsync(
                new Dictionary<string, string>(lab.System.ClientEnvironment(account.Client.Token!))
                {
                    ["CALIB_PASSWORD"] = account.Password,
                },
                arguments
            );
    }

    [Fact]
    public async Task The_demonstration_leaves_a_document_for_each_example_and_serves_until_it_is_interrupted()
    {
        using var folder = new TestFolder();
        await using var demo = Calib.Start([], "demo", "--out", folder.Root, "--serve");
        await demo.PrintedAsync("Ctrl-C");
        var variables = (await File.ReadAllLinesAsync(Path.Combine(folder.Root, "env")))
            .Select(line => line.Split('=', 2))
            .Where(pair => pair.Length == 2)
            .ToDictionary(pair => pair[0], pair => pair[1]);
        var issued = StrictJson.Parse<ListVerificationsResponse>(
            (await Calib.RunAsync(variables, "list", "--state", "issued", "--json")).Succeeded()
        );
        var orders = StrictJson.Parse<ListOrdersResponse>(
            (await Calib.RunAsync(variables, "order", "list", "--json")).Succeeded()
        );
        (await demo.SignalAsync("INT")).Succeeded();

        Assert.Equal(Enum.GetValues<Order.Types.State>().Skip(1), orders.Orders.Select(order => order.State).Order());

        var examples = Directory
            .GetFiles(Checkout.PathOf("examples", "records"))
            .Select(Path.GetFileNameWithoutExtension)
            .ToList();
        Assert.Equal(examples.Count, issued.Verifications.Count);
        await Assert.AllAsync(examples, async name =>
        {
            var pdf = File.ReadAllBytes(Path.Combine(folder.Root, name + ".pdf"));
            Assert.True(PdfSeal.Verify(pdf).Intact);
            Assert.Equal(PdfSeal.Attachment(pdf), File.ReadAllBytes(Path.Combine(folder.Root, name + ".dcc.xml")));
            Assert.Empty(
                (await File.ReadAllBytes(Path.Combine(folder.Root, name + ".audit.zip")).VerifyAsync()).Findings
            );
        });
    }

    [Fact]
    public async Task The_demonstration_refuses_an_unusable_record_before_it_starts_anything()
    {
        var refused = await Calib.RunAsync("demo", Checkout.Case("jjg59-zero-mass"));

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("massKg", refused.Error, StringComparison.Ordinal);
    }
}
