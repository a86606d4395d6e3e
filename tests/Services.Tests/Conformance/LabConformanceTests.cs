using System.Diagnostics;
using System.Xml.Linq;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Services.Tests.Portal;
using Google.Protobuf;
using Part = Calibration.Contracts.V1.DownloadDocumentRequest.Types.Part;

namespace Calibration.Services.Tests.Conformance;

/// <summary>Each procedure's example, from a ledger's row to its documents and its due date.</summary>
public sealed class LabConformanceTests(Systems systems, Chromium chromium)
{
    [Theory]
    [MemberData(nameof(Candidates.Ids), MemberType = typeof(Candidates))]
    public async Task A_lab_takes_its_example_from_a_ledger_to_documents_with_no_raw_id(string id)
    {
        var lab = await (await systems.EmbeddedAsync()).NewLabAsync();
        var example = Candidates.Example(id);
        var result = Evaluator.Evaluate(example);
        if (example.Definition is not null)
        {
            await StaffedLab.AdoptAsync(lab.Accounts, example.Definition.Text);
            example.Definition = null;
        }

        await lab.Registrar.Client.Register.ImportLedgerAsync(
            new()
            {
                RequestId = CalibrationClient.NewRequestId(),
                Kind = LedgerKind.Instruments,
                File = new()
                {
                    Name = "台账.csv",
                    Content = ByteString.CopyFromUtf8($"器具名称,出厂编号,检定规程\n仪表,L-1,{id}\n"),
                },
            }
        );
        Assert.Equal(
            id,
            Assert
                .Single((await lab.Reader.Client.Instruments.ListInstrumentsAsync(new())).Instruments)
                .Details.Procedure
        );

        var verification = await lab.OpenAsync(example);
        await using (var tab = await chromium.SignInAsync(lab, lab.Verifier, "/verifications/" + verification, "zh"))
        {
            await tab.SeeAsync(result.Verdict == Verdict.Pass ? "合格" : "已校准", ".badge");
            await tab.ShootAsync("conformance-" + string.Concat(id.Where(char.IsLetterOrDigit)));
            Candidates.AssertNoRawId(
                await tab.Page.EvaluateExpressionAsync<string>("document.querySelector('main').textContent"),
                result
            );
        }

        var document = await lab.IssueAsync(verification);
        Candidates.AssertNoRawId(await TextOfPdfAsync(await DownloadAsync(Part.Pdf)), result);
        Candidates.AssertNoRawId(await TextOfPdfAsync(await DownloadAsync(Part.OriginalRecord)), result);
        var chinese = XDocument
            .Parse((await DownloadAsync(Part.Dcc)).ToStringUtf8())
            .Descendants()
            .Where(element => (string?)element.Attribute("lang") == "zh");
        Candidates.AssertNoRawId(string.Join('\n', chinese.Select(element => element.Value)), result);

        await Eventually.ReadAsync(
            async () => await lab.Reader.Client.Schedule.ListDueAsync(new() { Before = "2099-01-01" }),
            due =>
                due.Items.Any(item =>
                    item.Number == document.Number && item.DueDate == result.ValidUntil + result.RecalibrateBy
                )
        );

        async Task<ByteString> DownloadAsync(Part part) =>
            (
                await lab.Reader.Client.Documents.DownloadDocumentAsync(new() { Document = document.Id, Part = part })
            ).Content;
    }

    private static async Task<string> TextOfPdfAsync(ByteString pdf)
    {
        using var reader = Process.Start(
            new ProcessStartInfo("pdftotext", ["-", "-"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        await reader.StandardInput.BaseStream.WriteAsync(pdf.Memory);
        reader.StandardInput.Close();
        return await reader.StandardOutput.ReadToEndAsync();
    }
}
