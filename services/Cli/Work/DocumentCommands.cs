using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Contracts.Client;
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
        return Connection.Calling(
            new("document", "Show a document's status, and save its PDF, original record and DCC.") { name, output },
            async (line, client) =>
            {
                var document = await client.Documents.GetDocumentAsync(new() { Document = line.GetValue(name) });
                var target = line.GetValue(output) ?? ".";
                var alone = target.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase);
                var paths = new List<string>();
                foreach (var part in alone ? [Part.Pdf] : new[] { Part.Pdf, Part.OriginalRecord, Part.Dcc })
                {
                    var file = await client.Documents.DownloadDocumentAsync(
                        new() { Document = document.Id, Part = part }
                    );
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

    private static Argument<string> NameArgument() =>
        new("DOCUMENT") { Description = "Its number or id, or its verification's id." };
}
