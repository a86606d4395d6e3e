using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Reports;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Grpc.Core;

namespace Calibration.Cli.Registering;

/// <summary>A command whose options are fields of its request, each named by its JSON path. A refusal names the option again.</summary>
internal sealed class RequestCommand(string name, string description)
{
    private readonly Command command = new(name, description);
    private readonly List<(Option Option, string Path)> fields = [];

    public RequestCommand Argument(string argument, string help, bool optional = false)
    {
        command.Arguments.Add(
            new Argument<string>(argument)
            {
                Description = help,
                Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            }
        );
        return this;
    }

    /// <summary>An option with a value. With no path, the command reads it itself.</summary>
    public RequestCommand Option(string option, string path, string help) =>
        Add(new Option<string>(option) { Description = help }, path);

    public RequestCommand Flag(string option, string path, string help) =>
        Add(new Option<bool>(option) { Description = help }, path);

    public RequestCommand Reason() => Option("--reason", "reason", "Why.");

    public RequestCommand Paged() =>
        Option("--page-size", "pageSize", "Up to 500; 50 by default.")
            .Option("--page-token", "pageToken", "Where the last page ended.");

    public RequestCommand Nameplate() =>
        Option("--name", "details.device.name", "What it is called.")
            .Option("--serial", "details.device.serial", "Its serial number.")
            .Option("--manufacturer", "details.device.manufacturer", "Its maker.")
            .Option("--model", "details.device.model", "The maker's type.")
            .Option("--range", "details.device.range", "Its range, such as 0.1~6MPa.")
            .Option("--class", "details.device.accuracyClass", "Its accuracy class.")
            .Option("--asset-number", "details.assetNumber", "The owner's own number for it.")
            .Option("--location", "details.location", "Where it is installed or kept.")
            .Option("--remarks", "details.remarks", "Anything else.");

    public RequestCommand Mpe(string path) =>
        Option("--mpe-of-reading", path + ".percentOfReading", "The MPE's part in percent of the reading.")
            .Option("--mpe-of-span", path + ".percentOfSpan", "Its part in percent of the span.")
            .Option("--mpe-absolute", path + ".absolute", "Its constant part, in the range's unit.");

    public RequestCommand Piston(string path) =>
        Option("--a0", path + ".a0Cm2", "The piston's area A0, in cm².")
            .Option("--lambda", path + ".lambdaPerMpa", "Its distortion coefficient, per MPa.");

    public RequestCommand NewValues(string path) =>
        Piston(path + ".piston")
            .Mpe(path + ".mpe")
            .Option(
                "--points",
                path + ".certifiedPoints",
                "Indication, correction, U and k at each point: \"0,0.001,0.002,2;1,0.003,0.002,2\"."
            )
            .Option("--error-percent", path + ".errorPercent", "By how much it reads too high, in percent.");

    public Command Calling(Func<GivenOptions, CalibrationClient, Task<Answer>> run) =>
        Connection.Calling(command, async (line, client) =>
        {
            try
            {
                return await run(new(line, fields), client);
            }
            catch (RpcException failure) when (ApiError.From(failure) is { Fields.Count: > 0 } error)
            {
                throw new RecordException([
                    .. error.Fields.Select(fault => new RecordFault(OptionFor(fault.Field), fault.Cause)),
                ]);
            }
        });

    private string OptionFor(string path) => fields.Find(field => field.Path == path).Option?.Name ?? path;

    private RequestCommand Add(Option option, string path)
    {
        command.Options.Add(option);
        fields.AddRange(path.Length == 0 ? [] : [(option, path)]);
        return this;
    }
}
