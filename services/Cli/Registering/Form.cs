using System.CommandLine;
using Calibration.Cli.Api;
using Calibration.Cli.Calculating;
using Calibration.Cli.Reports;
using Calibration.Contracts.Api;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Contracts.V1;
using Calibration.Records;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace Calibration.Cli.Registering;

/// <summary>A command whose options are fields of its request, each named by its JSON path. A refusal names the option again.</summary>
internal sealed class Form(string name, string description)
{
    private readonly Command command = new(name, description);
    private readonly List<(Option Option, string Path)> fields = [];

    public Form Argument(string argument, string help, bool optional = false)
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
    public Form Option(string option, string path, string help) =>
        Add(new Option<string>(option) { Description = help }, path);

    public Form Flag(string option, string path, string help) =>
        Add(new Option<bool>(option) { Description = help }, path);

    public Form Reason() => Option("--reason", "reason", "Why.");

    public Form Nameplate() =>
        Option("--name", "details.device.name", "What it is called.")
            .Option("--serial", "details.device.serial", "Its serial number.")
            .Option("--manufacturer", "details.device.manufacturer", "Its maker.")
            .Option("--model", "details.device.model", "The maker's type.")
            .Option("--range", "details.device.range", "Its range, such as 0.1~6MPa.")
            .Option("--class", "details.device.accuracyClass", "Its accuracy class.")
            .Option("--asset-number", "details.assetNumber", "The owner's own number for it.")
            .Option("--location", "details.location", "Where it is installed or kept.")
            .Option("--remarks", "details.remarks", "Anything else.");

    public Form Mpe(string path) =>
        Option("--mpe-of-reading", path + ".percentOfReading", "The MPE's part in percent of the reading.")
            .Option("--mpe-of-span", path + ".percentOfSpan", "Its part in percent of the span.")
            .Option("--mpe-absolute", path + ".absolute", "Its constant part, in the range's unit.");

    public Form Piston(string path) =>
        Option("--a0", path + ".a0Cm2", "The piston's area A0, in cm².")
            .Option("--lambda", path + ".lambdaPerMpa", "Its distortion coefficient, per MPa.");

    public Form NewValues(string path) =>
        Piston(path + ".piston")
            .Mpe(path + ".mpe")
            .Option("--error-percent", path + ".errorPercent", "By how much it reads too high, in percent.");

    public Command Calling(Func<Filled, CalibrationClient, Task<Answer>> run) =>
        Connection.Calling(command, async (line, client) =>
        {
            try
            {
                return await run(new(line, fields), client);
            }
            catch (RpcException failure) when (ApiError.From(failure) is { Fields.Count: > 0 } error)
            {
                throw new RecordException([
                    .. error.Fields.Select(fault => new RecordFault(
                        fields.Find(field => field.Path == fault.Field).Option?.Name ?? fault.Field,
                        fault.Cause
                    )),
                ]);
            }
        });

    private Form Add(Option option, string path)
    {
        command.Options.Add(option);
        fields.AddRange(path.Length == 0 ? [] : [(option, path)]);
        return this;
    }
}

/// <summary>What the user gave to a <see cref="Form"/>.</summary>
internal sealed class Filled(ParseResult line, List<(Option Option, string Path)> fields)
{
    public ParseResult Line => line;

    /// <summary>An argument's or option's text; empty if it was not given.</summary>
    public string this[string name] => line.GetValue<string>(name) ?? "";

    /// <summary>Puts each option that was given into a request, and gives a write its id.</summary>
    public T Into<T>(T request)
        where T : IMessage
    {
        request.Descriptor.FindFieldByName("request_id")?.Accessor.SetValue(request, CalibrationClient.NewRequestId());
        foreach (var (option, path) in fields.Where(field => line.GetResult(field.Option) is { Implicit: false }))
        {
            var (message, field) = Find(request, path.Split('.'));
            if (option is Option<bool> flag)
            {
                field.Accessor.SetValue(message, line.GetValue(flag));
            }
            else if (this[option.Name] is { Length: > 0 } text)
            {
                field.Accessor.SetValue(message, Parse(option.Name, text, field));
            }
            else
            {
                field.Accessor.Clear(message);
            }
        }

        return request;
    }

    /// <summary>The message in the JSON file that an option names; null if it was not given.</summary>
    public T? File<T>(string option)
        where T : class, IMessage, new() => this[option] is { Length: > 0 } path ? Origins.Read<T>(path) : null;

    public static T Choice<T>(string name, string text)
        where T : struct, Enum => (T)Choice(name, text, typeof(T));

    private static Enum Choice(string name, string text, Type type)
    {
        var choices = Enum.GetValues(type)
            .Cast<Enum>()
            .Skip(1)
            .ToDictionary(choice => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()));
        return choices.GetValueOrDefault(text.Replace('_', '-').ToLowerInvariant())
            ?? throw NumberOption.Refusal(name, "register.choice", string.Join(", ", choices.Keys));
    }

    private static (IMessage Message, FieldDescriptor Field) Find(IMessage message, string[] path)
    {
        var field = message.Descriptor.Fields.InDeclarationOrder().Single(candidate => candidate.JsonName == path[0]);
        if (path.Length > 1 && field.Accessor.GetValue(message) is null)
        {
            field.Accessor.SetValue(message, field.MessageType.Parser.ParseFrom(ByteString.Empty));
        }

        return path.Length == 1 ? (message, field) : Find((IMessage)field.Accessor.GetValue(message), path[1..]);
    }

    private static object Parse(string name, string text, FieldDescriptor field)
    {
        return field switch
        {
            { Name: "range" } => Typed(Cells.ParseRange(text)),
            { Name: "accuracy_class" } => Typed(Cells.Parse(text, field)),
            { Name: "procedure" } => Typed(Cells.Parse(text, Record.Descriptor.Fields[Record.ProcedureFieldNumber])),
            { Name: "before" or "date" or "valid_until" or "doubtful_since" or "from" or "to" or "until" } => Typed(
                Cells.ParseDate(text)
            )
                is var date
            && date is DateOnly day
                ? day.Iso()
                : date,
            { FieldType: FieldType.Double } => NumberOption.Parse(name, text),
            { FieldType: FieldType.Int32 } => int.TryParse(text, out var whole)
                ? whole
                : throw NumberOption.Refusal(name, "calculating.not_whole", text, 1),
            { FieldType: FieldType.Enum } => Choice(name, text, field.EnumType.ClrType),
            _ => text,
        };

        object Typed(CellValue cell) =>
            cell.Value
            ?? throw (
                cell.Error is { } error
                    ? new RecordException(new RecordFault(name, error))
                    : NumberOption.Refusal(name, "register.blank")
            );
    }
}
