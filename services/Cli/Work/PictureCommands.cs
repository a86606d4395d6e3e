using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Identity;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Google.Protobuf;

namespace Calibration.Cli.Work;

/// <summary><c>calib picture</c>.</summary>
internal static class PictureCommands
{
    private const string Handwriting = "handwriting";

    private static readonly Dictionary<string, Action<DocumentSettings, ByteString>> LabPictures = new()
    {
        ["logo"] = (settings, picture) => settings.Logo = picture,
        ["seal"] = (settings, picture) => settings.Seal = picture,
        ["accreditation-mark"] = (settings, picture) => settings.AccreditationMark = picture,
    };

    public static Command Create() =>
        new("picture", "Set the logo, seal, accreditation mark and handwriting that documents print.")
        {
            Changing(
                new("set", "Print this picture from now on."),
                new("FILE") { Description = "A PNG or JPEG of up to 1 MB." }
            ),
            Changing(new("remove", "Print no such picture from now on."), file: null),
        };

    private static Command Changing(Command command, Argument<string>? file)
    {
        var kind = new Argument<string>("KIND") { Description = "Which picture." }.AcceptOnlyFromAmong([
            .. LabPictures.Keys,
            Handwriting,
        ]);
        var person = new Option<string>("--person")
        {
            Description = "Whose handwriting: a member's login. By default your own.",
        };
        command.Add(kind);
        command.Add(person);
        if (file is not null)
        {
            command.Add(file);
        }

        return Connection.Calling(command, async (line, client) =>
        {
            var picture = file is null ? ByteString.Empty : Workflow.FileAt(line.GetValue(file)!).Content;
            var result = await SetAsync(client, line.GetValue(kind)!, line.GetValue(person), picture);
            return new Answer(result, report =>
                report.Line(report[file is null ? "work.picture_removed" : "work.picture_set"])
            );
        });
    }

    private static async Task<IMessage> SetAsync(
        CalibrationClient client,
        string kind,
        string? login,
        ByteString picture
    )
    {
        var requestId = CalibrationClient.NewRequestId();
        if (kind == Handwriting)
        {
            var person = login is null ? "" : await client.MemberIdAsync(login);
            return await client.Documents.SetHandwritingAsync(
                new()
                {
                    RequestId = requestId,
                    PersonId = person,
                    Picture = picture,
                }
            );
        }

        if (login is not null)
        {
            throw Connection.Refusal("work.picture_person");
        }

        var settings = await client.Documents.GetDocumentSettingsAsync(new());
        LabPictures[kind](settings, picture);
        return await client.Documents.SetDocumentSettingsAsync(new() { RequestId = requestId, Settings = settings });
    }
}
