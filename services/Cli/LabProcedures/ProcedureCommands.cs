using System.CommandLine;
using System.Text;
using Calibration.Cli.Api;
using Calibration.Cli.Definitions;
using Calibration.Cli.Identity;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Definitions;
using Calibration.Contracts.V1;
using Calibration.Records;
using Grpc.Core;

namespace Calibration.Cli.LabProcedures;

/// <summary><c>calib procedure</c>.</summary>
internal static partial class ProcedureCommands
{
    public static Command Create()
    {
        var command = new Command("procedure", "The lab's procedures: write, try, approve, revise and share them.");
        Command[] online =
        [
            List(),
            Show(),
            Export(),
            Diff(),
            Preview(),
            Adopt(),
            Draft(),
            Discard(),
            Approve(),
            Retire(),
            Share(),
            Unshare(),
        ];
        foreach (var subcommand in DefinitionCommands.All().Concat(online))
        {
            command.Add(subcommand);
        }

        return command;
    }

    /// <summary>A command whose first argument is a procedure's id.</summary>
    private static Command About(Command command, Func<ParseResult, CalibrationClient, string, Task<Answer>> run)
    {
        var procedure = new Argument<string>("PROCEDURE")
        {
            Description = "The procedure's id, such as \"JJG 52-2013\".",
        };
        command.Arguments.Insert(0, procedure);
        return Connection.Calling(command, (line, client) => run(line, client, line.GetRequiredValue(procedure)));
    }

    private static async Task<Answer> ShownAsync(CalibrationClient client, AsyncUnaryCall<LabProcedure> call) =>
        ProcedureReports.Of(await call, await client.LabsAsync());

    private static Option<int?> Revision() =>
        new("--revision") { Description = "The revision's number; by default the draft, or else the latest." };

    private static Option<bool> Force() => new("--force") { Description = "Replace the file if it exists." };

    private static Option<string> Day() => Inputs.Optional("--date", "The day of the work; by default today.");

    private static Command List()
    {
        var all = new Option<bool>("--all")
        {
            Description = "Include those that are unapproved, not yet in force or retired.",
        };
        var day = Day();
        return Connection.Calling(
            new("list", "List the procedures that the lab may use.") { all, day },
            async (line, client) =>
            {
                var request = new ListLabProceduresRequest
                {
                    Date = line.Text(day),
                    IncludeNotInForce = line.GetValue(all),
                };
                return ProcedureReports.Of(await client.LabProcedures.ListLabProceduresAsync(request));
            }
        );
    }

    private static Command Show()
    {
        var day = Day();
        return About(new("show", "Show a procedure's revisions and draft.") { day }, (line, client, id) =>
            ShownAsync(client, client.LabProcedures.GetProcedureAsync(new() { Procedure = id, Date = line.Text(day) }))
        );
    }

    private static Command Export()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write." };
        var (revision, force) = (Revision(), Force());
        return About(
            new("export", "Write a revision or the draft to a file.") { file, revision, force },
            async (line, client, id) =>
            {
                var text = await TextAsync(client, id, line.GetValue(revision), against: null);
                var path = line.GetRequiredValue(file);
                RecordFile.Save(path, Encoding.UTF8.GetBytes(text.Definition.Text), line.GetValue(force));
                return new(text.Definition, report => report.Line(report["files.written", path]));
            }
        );
    }

    private static Command Diff()
    {
        var against = new Option<int?>("--against")
        {
            Description = "The revision to compare with; by default the one before.",
        };
        var revision = Revision();
        return About(
            new("diff", "Show what a revision or the draft changes.") { revision, against },
            async (line, client, id) =>
                ProcedureReports.Of(await TextAsync(client, id, line.GetValue(revision), line.GetValue(against)))
        );
    }

    private static Command Preview()
    {
        var definition = new Argument<string>("DEFINITION") { Description = "The definition's file." };
        var record = new Argument<string>("RECORD") { Description = "A finished record." };
        var pdf = new Argument<string>("PDF") { Description = "The file to write." };
        var force = Force();
        var command = new Command(
            "preview",
            "Write the certificate that a definition would give a record, marked as a draft."
        )
        {
            definition,
            record,
            pdf,
            force,
        };
        return Connection.Calling(command, async (line, client) =>
        {
            var tried = DefinitionCommands.Load(line.GetRequiredValue(definition));
            var opened = RecordFile.Open(line.GetRequiredValue(record), DefinitionFile.Pin(tried.Text));
            var preview = await client.Reviews.PreviewDocumentAsync(
                new() { Record = new(opened.Record) { Procedure = tried.Id } }
            );
            var path = line.GetRequiredValue(pdf);
            RecordFile.Save(path, preview.Content.ToByteArray(), line.GetValue(force));
            return new(new FileContent { Name = path, MediaType = preview.MediaType }, report =>
                report.Line(report["files.written", path])
            );
        });
    }

    private static async Task<ProcedureText> TextAsync(CalibrationClient client, string id, int? revision, int? against)
    {
        var request = new GetProcedureTextRequest { Procedure = id };
        if (revision is not null)
        {
            request.Revision = revision.Value;
        }

        if (against is not null)
        {
            request.CompareWith = against.Value;
        }

        return await client.LabProcedures.GetProcedureTextAsync(request);
    }
}
