using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Grpc.Core;

namespace Calibration.Cli.Work;

/// <summary>What a verifier does: <c>calib open</c>, <c>record</c>, <c>submit</c> and <c>abandon</c>.</summary>
internal static class RecordingCommands
{
    public static Command Open()
    {
        var (file, opening) = (
            new Argument<string>("FILE") { Description = "A record, or its heading: .json, .xlsx or .csv." },
            new Opening()
        );
        return Connection.Calling(
            opening.AddTo(
                new("open", "Open a verification from a file, and leave it open for more readings.") { file }
            ),
            async (line, client) => Told(await opening.OpenAsync(line, client, line.GetValue(file)!), "work.opened")
        );
    }

    public static Command Record()
    {
        var (id, reason, requestId) = (
            WorkCommands.VerificationArgument(),
            WorkCommands.ReasonOption(required: false),
            WorkCommands.RequestIdOption()
        );
        var file = new Argument<string>("FILE")
        {
            Description = "A record that holds what is new: .json, .xlsx or .csv.",
        };
        var whole = new Option<bool>("--whole")
        {
            Description = "The file is the whole record: what it leaves out is struck out, and the file is kept.",
        };
        return Connection.Calling(
            new("record", "Add readings to an open verification. To replace one needs --reason.")
            {
                id,
                file,
                whole,
                reason,
                requestId,
            },
            async (line, client) =>
            {
                var (request, path, why) = (
                    line.GetValue(requestId) ?? CalibrationClient.NewRequestId(),
                    line.GetValue(file)!,
                    line.GetValue(reason) ?? ""
                );
                var (verifications, verification) = (client.Verifications, line.GetValue(id));
                if (line.GetValue(whole))
                {
                    var import = new ImportRecordRequest
                    {
                        RequestId = request,
                        VerificationId = verification,
                        File = Workflow.FileAt(path),
                        Reason = why,
                    };
                    return Told(await verifications.ImportRecordAsync(import), "work.recorded");
                }

                var opened = RecordFile.Open(path, (await client.VerificationAsync(verification!)).Record.Definition);
                var receipt = await verifications.RecordReadingsAsync(
                    new()
                    {
                        RequestId = request,
                        VerificationId = verification,
                        Readings = opened.Record,
                        Reason = why,
                    }
                );
                receipt.Warnings.Add(opened.Notices);
                return Told(receipt, "work.recorded");
            }
        );
    }

    public static Command Heading()
    {
        var (id, reason) = (WorkCommands.VerificationArgument(), WorkCommands.ReasonOption(required: true));
        var standard = new Option<string>("--standard") { Description = "The serial of another standard." };
        var meter = new Option<string>("--meter") { Description = "The serial of another meter." };
        var auxiliaries = new Option<string[]>("--auxiliary")
        {
            Description = "An auxiliary standard, by serial. Give each, in place of those named so far.",
        };
        return Connection.Calling(
            new("heading", "Take an open verification's heading from the register again.")
            {
                id,
                standard,
                meter,
                auxiliaries,
                reason,
            },
            async (line, client) =>
            {
                var request = new CorrectHeadingRequest
                {
                    RequestId = CalibrationClient.NewRequestId(),
                    VerificationId = line.GetValue(id),
                    Reason = line.GetValue(reason),
                    StandardSerial = line.GetValue(standard) ?? "",
                    MeterSerial = line.GetValue(meter) ?? "",
                    Auxiliaries =
                    {
                        (line.GetValue(auxiliaries) ?? []).Select(serial => new Device { Serial = serial }),
                    },
                };
                return Told(await client.Verifications.CorrectHeadingAsync(request), "work.heading");
            }
        );
    }

    public static Command Submit()
    {
        var (source, opening) = (
            new Argument<string>("RECORD")
            {
                Description = "A record's file (.json, .xlsx or .csv), or the id of an open verification.",
            },
            new Opening()
        );
        var command = new Command(
            "submit",
            "Sign a record as its verifier, and print its result. Exit 1 if it is INVALID, and so open again."
        )
        {
            source,
        };
        return Connection.Calling(opening.AddTo(command), async (line, client) =>
        {
            var (name, password) = (line.GetValue(source)!, Password.Ask());
            var opened =
                name.StartsWith("ver_", StringComparison.Ordinal) && !Path.HasExtension(name)
                    ? null
                    : await opening.OpenAsync(line, client, name);
            WorkCommands.Warn(line, "work.file_notices", opened?.Warnings ?? []);
            try
            {
                var id = opened?.VerificationId ?? name;
                var verification = await client.VerificationAsync(id);

                // Under --request-id, a first run may have got further than the opening.
                if (opened is null || verification.Version == opened.Version)
                {
                    verification = await client.SubmitAsync(id, password, verification.HeadHash);
                }

                return new(
                    verification,
                    report => VerificationReport.Describe(verification, verification.Evaluation, report),
                    verification.Evaluation?.Verdict == Verdict.Invalid ? 1 : 0
                );
            }
            catch (RpcException refused) when (opened is not null)
            {
                throw new RecordException([
                    .. Connection.Explain(refused).Faults,
                    .. Connection.Refusal("work.left_open", opened.VerificationId).Faults,
                ]);
            }
        });
    }

    public static Command Abandon()
    {
        var (id, reason) = (WorkCommands.VerificationArgument(), WorkCommands.ReasonOption(required: true));
        return Connection.Calling(
            new("abandon", "End an open verification with no result.") { id, reason },
            async (line, client) =>
                Told(
                    await client.Verifications.AbandonVerificationAsync(
                        new()
                        {
                            RequestId = CalibrationClient.NewRequestId(),
                            VerificationId = line.GetValue(id),
                            Reason = line.GetValue(reason),
                        }
                    ),
                    "work.abandoned"
                )
        );
    }

    private static Answer Told(Receipt receipt, string key) =>
        new(receipt, report =>
            report
                .Line(report[key, receipt.VerificationId, receipt.EntryIds.Count, receipt.Version])
                .Findings("work.file_notices", receipt.Warnings)
        );

    private sealed class Opening
    {
        private readonly Option<bool> register = new("--register")
        {
            Description =
                "First enter the record's customer, instrument and standards in the register. It needs a registrar's role.",
        };
        private readonly Option<string> instrument = new("--instrument")
        {
            Description = "The instrument's id, where its serial does not tell it.",
        };
        private readonly Option<string> room = new("--room")
        {
            Description = "The id of the room, whose name and gravity fill the record's.",
        };
        private readonly Option<string> requestId = WorkCommands.RequestIdOption();

        public Command AddTo(Command command)
        {
            foreach (var option in new Option[] { register, instrument, room, requestId })
            {
                command.Add(option);
            }

            return command;
        }

        public async Task<Receipt> OpenAsync(ParseResult line, CalibrationClient client, string path)
        {
            var (file, request) = (Workflow.FileAt(path), line.GetValue(requestId) ?? CalibrationClient.NewRequestId());
            var registered = line.GetValue(register)
                ? await client.Register.RegisterFromRecordAsync(
                    new() { RequestId = request, Record = RecordFile.Read(file.Content.Span, file.Name) }
                )
                : null;
            return await client.Verifications.OpenVerificationAsync(
                new()
                {
                    RequestId = request,
                    File = file,
                    InstrumentId = line.GetValue(instrument) ?? registered?.InstrumentId ?? "",
                    RoomId = line.GetValue(room) ?? "",
                }
            );
        }
    }
}
