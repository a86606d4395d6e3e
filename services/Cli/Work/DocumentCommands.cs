using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Cli.Signing;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Grpc.Core;
using Part = Calibration.Contracts.V1.DownloadDocumentRequest.Types.Part;

namespace Calibration.Cli.Work;

/// <summary><c>calib document</c> and <c>withdraw</c>.</summary>
internal static class DocumentCommands
{
    public static Command Document()
    {
        var name = NameArgument();
        var output = new Option<string>("--out")
        {
            Description =
                "The folder to save the files in; by default this one. A name that ends in .pdf saves the document alone.",
        };
        var more = SeveralIds.Argument("Further documents, saved in the same folder.");
        return Connection.Calling(
            new("document", "Show documents' status, and save each one's PDF, original record and DCC.")
            {
                name,
                more,
                output,
            },
            async (line, client) =>
            {
                var target = line.GetValue(output) ?? ".";
                if (line.GetValue(more) is not [_, ..] others)
                {
                    return await SaveAsync(client, line.GetValue(name)!, target);
                }

                if (IsOneFile(target))
                {
                    throw Connection.Refusal("signing.one_file", target);
                }

                return await SaveAllAsync(line, client, [line.GetValue(name)!, .. others], target);
            }
        );
    }

    public static Command Withdraw()
    {
        var (name, reason) = (NameArgument(), WorkCommands.ReasonOption(required: true));
        var replace = new Option<bool>("--replace")
        {
            Description = "Open its verification again, for a corrected document under a new number.",
        };
        return Connection.Calling(
            new("withdraw", "End a document's validity at once.") { name, reason, replace },
            async (line, client) =>
            {
                var document = await client.Documents.WithdrawDocumentAsync(
                    new()
                    {
                        RequestId = CalibrationClient.NewRequestId(),
                        Document = line.GetValue(name),
                        Reason = line.GetValue(reason),
                        Replace = line.GetValue(replace),
                        Credential = Password.Ask(),
                    }
                );
                return new(document, report => VerificationReport.Describe(document, report));
            }
        );
    }

    private static bool IsOneFile(string target) => target.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase);

    private static async Task<Answer> SaveAllAsync(
        ParseResult line,
        CalibrationClient client,
        string[] names,
        string folder
    )
    {
        var (saved, failed) = (new List<Answer>(), false);
        foreach (var name in names.Distinct())
        {
            try
            {
                saved.Add(await SaveAsync(client, name, folder));
            }
            catch (RpcException failure) when (failure.StatusCode is StatusCode.NotFound or StatusCode.DataLoss)
            {
                var cause = ApiError.From(failure).Message;
                SeveralIds.Warn(line, report => report.Line($"{name}  {report[cause]}"));
                failed = true;
            }
        }

        var all = new ListDocumentsResponse { Documents = { saved.Select(answer => (Document)answer.Result) } };
        return new(all, report => saved.ForEach(answer => answer.Describe(report)), failed ? SeveralIds.NotAll : 0);
    }

    private static async Task<Answer> SaveAsync(CalibrationClient client, string name, string target)
    {
        var document = await client.Documents.GetDocumentAsync(new() { Document = name });
        var (alone, paths) = (IsOneFile(target), new List<string>());
        foreach (var part in alone ? [Part.Pdf] : new[] { Part.Pdf, Part.OriginalRecord, Part.Dcc })
        {
            var file = await client.Documents.DownloadDocumentAsync(new() { Document = document.Id, Part = part });
            paths.Add(alone ? target : Path.Combine(target, Path.GetFileName(file.Name)));

            // An issued file never changes, so to save it over its own earlier copy loses nothing.
            SavedFiles.Save(paths[^1], file.Content.ToByteArray());
        }

        return new(document, report =>
        {
            VerificationReport.Describe(document, report);
            paths.ForEach(path => report.Line(path));
        });
    }

    private static Argument<string> NameArgument() =>
        new("DOCUMENT") { Description = "Its number or id, or its verification's id." };
}
