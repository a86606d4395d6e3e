using System.Diagnostics;
using System.Text.Json;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;

namespace Calibration.Services.Tests.Access;

public sealed class NodeClientTests(Systems systems)
{
    [Fact]
    public async Task The_example_client_takes_a_record_from_the_bench_to_its_certificate()
    {
        Assert.True(
            Directory.Exists(Checkout.PathOf("examples", "node", "node_modules")),
            "Run infra/test, or 'npm install' in examples/node."
        );
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        using var folder = new TestFolder();
        var file = Checkout.Case("jjg59-6mpa-first");
        var start = new ProcessStartInfo(
            "node",
            [Checkout.PathOf("examples", "node", "verify.js"), file, folder.PathOf("certificate.pdf")]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["CALIB_URL"] = lab.System.Deployment.Url.AbsoluteUri,
                ["no_grpc_proxy"] = lab.System.Deployment.Url.Host,
            },
        };
        foreach (var (role, account) in lab.Accounts)
        {
            start.Environment[role.ToString().ToUpperInvariant()] = $"{account.Person.Login}:{account.Password}";
        }

        using var node = Process.Start(start)!;
        var printed = await Task.WhenAll(node.StandardOutput.ReadToEndAsync(), node.StandardError.ReadToEndAsync())
            .WaitAsync(2 * Eventually.Deadline);
        await node.WaitForExitAsync();

        Assert.True(node.ExitCode == 0, printed[1]);
        using var answer = JsonDocument.Parse(printed[0]);
        var document = await lab.Reader.Client.Documents.GetDocumentAsync(
            new() { Document = answer.RootElement.GetProperty("number").GetString() }
        );
        Assert.Equal((Verdict.Pass, "2027-03-11"), (document.Verdict, document.ValidUntil));
        Assert.Equal(
            document.PdfSha256,
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(
                    await File.ReadAllBytesAsync(folder.PathOf("certificate.pdf"))
                )
            )
        );

        // No reading was dropped or changed on its way through another language.
        var (sent, stored) = (
            RecordFile.Read(file),
            await lab.Reader.Client.Verifications.GetVerificationAsync(
                new() { VerificationId = document.VerificationId }
            )
        );
        Assert.Equal(sent.PistonGauge.ToString(), stored.Record.PistonGauge.ToString());
        Assert.Equal(Evaluator.Evaluate(sent).Values, stored.Evaluation.Values);
    }
}
