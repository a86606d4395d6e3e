using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Definitions;
using Calibration.Cli.Identity;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using static Calibration.Contracts.Client.CalibrationClient;

namespace Calibration.Cli.LabProcedures;

// The commands that change a procedure.
internal static partial class ProcedureCommands
{
    private const int ShortestHash = 12;

    private static Option<string> Note() =>
        Inputs.Optional("--note", "What has changed, and why. A revision needs it.");

    private static Command Adopt()
    {
        var template = new Argument<string>("TEMPLATE") { Description = "The template's id, such as \"JJG 52-2013\"." };
        var note = Note();
        return Connection.Calling(
            new("adopt", "Make a template, as it stands, the lab's draft.") { template, note },
            (line, client) =>
                ShownAsync(
                    client,
                    client.LabProcedures.DraftProcedureAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            Template = line.GetRequiredValue(template),
                            Note = line.Text(note),
                        }
                    )
                )
        );
    }

    private static Command Draft()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The definition. Its id says which procedure it is of.",
        };
        var note = Note();
        return Connection.Calling(
            new("draft", "Save a file as the draft of a procedure, or of its next revision.") { file, note },
            async (line, client) =>
            {
                var text = DefinitionCommands.ReadText(line.GetRequiredValue(file));

                // A refusal over gRPC has room for only the first few mistakes.
                var check = await client.LabProcedures.CheckDefinitionAsync(new() { DefinitionText = text });
                if (check.Mistakes.Count > 0)
                {
                    throw new RecordException([
                        .. check.Mistakes.Select(mistake => new RecordFault("", ProcedureReports.Wording(mistake))),
                    ]);
                }

                var saved = await client.LabProcedures.DraftProcedureAsync(
                    new()
                    {
                        RequestId = NewRequestId(),
                        DefinitionText = text,
                        Note = line.Text(note),
                    }
                );
                return ProcedureReports.Of(saved, await client.LabsAsync(), check.ExampleFailures);
            }
        );
    }

    private static Command Discard()
    {
        var reason = Inputs.Reason();
        return About(new("discard", "Give up a procedure's draft.") { reason }, async (line, client, id) =>
        {
            var left = await client.LabProcedures.DiscardProcedureDraftAsync(
                new()
                {
                    RequestId = NewRequestId(),
                    Procedure = id,
                    Reason = line.Text(reason),
                }
            );
            return new(left, report => report.Line(report["lab_procedure.discarded", id]));
        });
    }

    private static Command Approve()
    {
        var hash = Inputs.Required(
            "--hash",
            $"The SHA-256 of the draft that you read, or its first {ShortestHash} digits."
        );
        var from = Inputs.Optional("--from", "The first day of work that falls under it; by default today.");
        return About(
            new("approve", "Approve another person's draft. Asks for your password (CALIB_PASSWORD).") { hash, from },
            async (line, client, id) =>
            {
                var present = (await client.LabProcedures.GetProcedureAsync(new() { Procedure = id })).Draft?.Sha256
                    ?? "";
                var read = line.Text(hash);
                var isPresent =
                    read.Length >= ShortestHash && present.StartsWith(read, StringComparison.OrdinalIgnoreCase);
                var request = new ApproveProcedureRequest
                {
                    RequestId = NewRequestId(),
                    Procedure = id,
                    Sha256 = isPresent ? present : read,
                    EffectiveFrom = line.Text(from),
                    Credential = Password.Ask(),
                };
                return await ShownAsync(client, client.LabProcedures.ApproveProcedureAsync(request));
            }
        );
    }

    private static Command Retire()
    {
        var from = Inputs.Optional("--from", "The first day for which no work may be opened; by default today.");
        var reason = Inputs.Reason();
        return About(
            new("retire", "End a procedure's use. What was issued stands.") { from, reason },
            (line, client, id) =>
                ShownAsync(
                    client,
                    client.LabProcedures.RetireProcedureAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            Procedure = id,
                            From = line.Text(from),
                            Reason = line.Text(reason),
                        }
                    )
                )
        );
    }

    private static Command Share()
    {
        var lab = Inputs.Lab();
        return About(
            new("share", "Let another lab of the institute use a procedure.") { lab },
            async (line, client, id) =>
            {
                var labId = (await client.LabsAsync()).IdOf(line.GetRequiredValue(lab));
                return await ShownAsync(
                    client,
                    client.LabProcedures.ShareProcedureAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            Procedure = id,
                            LabId = labId,
                        }
                    )
                );
            }
        );
    }

    private static Command Unshare()
    {
        var (lab, reason) = (Inputs.Lab(), Inputs.Reason());
        return About(
            new("unshare", "End the sharing with a lab, which may be your own.") { lab, reason },
            async (line, client, id) =>
            {
                var labId = (await client.LabsAsync()).IdOf(line.GetRequiredValue(lab));
                return await ShownAsync(
                    client,
                    client.LabProcedures.UnshareProcedureAsync(
                        new()
                        {
                            RequestId = NewRequestId(),
                            Procedure = id,
                            LabId = labId,
                            Reason = line.Text(reason),
                        }
                    )
                );
            }
        );
    }
}
