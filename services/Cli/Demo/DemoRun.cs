using Calibration.Cli.Work;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.Terms;
using Calibration.Contracts.V1;
using Calibration.Metrology.Texts;
using Calibration.Records;
using Grpc.Core;
using Part = Calibration.Contracts.V1.DownloadDocumentRequest.Types.Part;

namespace Calibration.Cli.Demo;

/// <summary>What became of one record.</summary>
/// <param name="Problems">Why it has no document.</param>
internal sealed record DemoOutcome(
    string Name,
    string? VerificationId,
    string? Verdict,
    string? Number,
    IReadOnlyList<string> Files,
    IReadOnlyList<string> Problems
);

/// <summary>Takes records through the public API, each role under its own account.</summary>
internal sealed class DemoRun(DemoLab lab, string folder, CancellationToken cancellation)
{
    private readonly HashSet<string> adopted = [];

    private StaffAccount Verifier => lab.Accounts[Role.Verifier];

    public async Task<(DemoOutcome Outcome, Text Words)> TakeAsync(string name, FileContent file)
    {
        string? id = null;
        try
        {
            id = await OpenAsync(RecordFile.Read(file.Content.Span, file.Name), file);
            var result = (
                await Verifier.Client.SubmitAsync(id, Verifier.Password, cancellation: cancellation)
            ).Evaluation;
            if (result is null or { Verdict: Verdict.Invalid })
            {
                return NoDocument(
                    name,
                    id,
                    result?.Verdict,
                    result?.Problems.Select(problem => new Text(problem.Message, problem.MessageZh))
                        ?? [DemoCommand.Say("late")]
                );
            }

            var document = await Workflow.IssueAsync(
                id,
                lab.Accounts[Role.Checker],
                lab.Accounts[Role.Approver],
                cancellation
            );
            string[] files =
            [
                await SaveAsync(name + ".pdf", Part.Pdf),
                await SaveAsync(name + ".record.pdf", Part.OriginalRecord),
                await SaveAsync(name + ".dcc.xml", Part.Dcc),
                await WriteAsync(
                    name + ".audit.zip",
                    await lab.Accounts[Role.Auditor]
                        .Client.Audit.ExportBundleAsync(new() { VerificationId = id }, cancellationToken: cancellation)
                ),
            ];
            return (
                new(name, id, Format(result.Verdict), document.Number, files, []),
                DemoCommand.Say("issued", name, Glossary.Verdict(result.Verdict), document.Number, files[0])
            );

            async Task<string> SaveAsync(string fileName, Part part) =>
                await WriteAsync(
                    fileName,
                    await Verifier.Client.Documents.DownloadDocumentAsync(
                        new() { Document = document.Id, Part = part },
                        cancellationToken: cancellation
                    )
                );
        }
        catch (RpcException refused) when (!cancellation.IsCancellationRequested)
        {
            return NoDocument(name, id, null, [ApiError.From(refused).Message]);
        }
    }

    /// <summary>Leaves work on each desk, so that every role finds something to do in the portal.</summary>
    public async Task LeaveWorkAsync(IReadOnlyList<Record> records)
    {
        foreach (var (step, record) in records.Index())
        {
            var id = await OpenAsync(record, null);
            if (step > 0)
            {
                await Verifier.Client.SubmitAsync(id, Verifier.Password, cancellation: cancellation);
            }

            if (step > 1)
            {
                var checker = lab.Accounts[Role.Checker];
                await checker.Client.Reviews.CheckReviewAsync(
                    (await checker.Client.ReviewAsync(id, cancellation)).SignatureWith(checker.Password),
                    cancellationToken: cancellation
                );
            }
        }
    }

    /// <summary>An example's record, for another instrument of its type.</summary>
    public static Record Copy(Record example, int number) =>
        new(example) { Instrument = new(example.Instrument) { Serial = $"DEMO-{number:000}" } };

    public async Task<RegisteredRecord> RegisterAsync(Record record)
    {
        await AdoptAsync(record);
        return await lab.Accounts[Role.Registrar]
            .Client.Register.RegisterFromRecordAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record },
                cancellationToken: cancellation
            );
    }

    private static string? Format(Verdict? verdict) => verdict?.ToString().ToUpperInvariant();

    private static (DemoOutcome, Text) NoDocument(string name, string? id, Verdict? verdict, IEnumerable<Text> problems)
    {
        Text[] all = [.. problems];
        var joined = new Text(
            string.Join(' ', all.Select(problem => problem.English)),
            string.Concat(all.Select(problem => problem.Chinese))
        );
        return (
            new(name, id, Format(verdict), null, [], [.. all.Select(problem => problem.English)]),
            DemoCommand.Say("none", name, joined)
        );
    }

    private async Task<string> OpenAsync(Record record, FileContent? file)
    {
        var registered = await RegisterAsync(record);
        var request = file is null
            ? new OpenVerificationRequest { Record = record }
            : new OpenVerificationRequest { File = file };
        (request.RequestId, request.InstrumentId) = (CalibrationClient.NewRequestId(), registered.InstrumentId);
        return (
            await Verifier.Client.Verifications.OpenVerificationAsync(request, cancellationToken: cancellation)
        ).VerificationId;
    }

    /// <summary>A lab issues nothing under a definition until two of its people have adopted it.</summary>
    private async Task AdoptAsync(Record record)
    {
        var text = record.Definition?.Text ?? DefinitionTemplates.Text(record.Procedure);
        if (text is not null && adopted.Add(record.Procedure))
        {
            await StaffedLab.AdoptAsync(lab.Accounts, text);
            await StaffedLab.AuthoriseAsync(
                lab.Everything.Client,
                lab.Everything.Person,
                [record.Procedure],
                cancellation
            );
        }
    }

    private async Task<string> WriteAsync(string name, FileContent file)
    {
        var path = Path.Combine(folder, name);
        await File.WriteAllBytesAsync(path, file.Content.Memory, cancellation);
        return path;
    }
}
