using System.CommandLine;
using System.Reflection;
using Calibration.Cli;
using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Google.Protobuf.Reflection;

namespace Calibration.Services.Tests.Promises;

/// <summary>What a program can be written against, one fact to a line. A later release may add lines, and must keep every one.</summary>
public static class Surfaces
{
    public static IReadOnlyDictionary<string, Func<IEnumerable<string>>> ByFile { get; } =
        new Dictionary<string, Func<IEnumerable<string>>>
        {
            ["descriptors.txt"] = () => ApiCatalog.Files.SelectMany(Of),
            ["libraries.txt"] = () =>
                new[] { typeof(Metrology.Rounding), typeof(ApiCatalog) }
                    .SelectMany(type => type.Assembly.GetExportedTypes())
                    .Where(type => type.Namespace != typeof(Verdict).Namespace)
                    .SelectMany(Of),
            ["commands.txt"] = () => Of(CommandLine.WithEveryCommand(new()), "calib"),
        };

    private static IEnumerable<string> Of(FileDescriptor file) =>
        [
            .. file.MessageTypes.SelectMany(Of),
            .. file.EnumTypes.SelectMany(Of),
            .. file.Services.SelectMany(service => service.Methods).SelectMany(Of),
        ];

    private static IEnumerable<string> Of(MessageDescriptor message) =>
        [
            $"message {message.FullName}",
            .. message.Receivers().Select(service => $"fact {message.FullName} for {service}"),
            .. message
                .Fields.InFieldNumberOrder()
                .Select(field =>
                    $"field {field.FullName} = {field.FieldNumber} {Shape(field)} {TypeOf(field)} json {field.JsonName}{Marks(field)}"
                ),
            .. message.NestedTypes.SelectMany(Of),
            .. message.EnumTypes.SelectMany(Of),
        ];

    private static IEnumerable<string> Of(EnumDescriptor choices) =>
        choices.Values.Select(value => $"choice {value.FullName} = {value.Number}");

    private static IEnumerable<string> Of(MethodDescriptor method)
    {
        var (name, access) = (method.FullName, method.Access());
        yield return $"rpc {name}({(method.IsClientStreaming ? "stream " : "")}{method.InputType.FullName}) returns ({(method.IsServerStreaming ? "stream " : "")}{method.OutputType.FullName})";
        if (method.GetOptions()?.GetExtension(Google.Api.AnnotationsExtensions.Http) is { } route)
        {
            yield return $"route {name} {route.PatternCase} {route.Get}{route.Post}{route.Put}{route.Patch}{route.Delete} {route.Body}".TrimEnd();
        }

        var callers = Enum.GetValues<Role>()
            .Where(role => role != Role.Unspecified)
            .Where(role =>
                access.Anonymous
                || access.SignedIn
                || access.Roles.Contains(role)
                || (access.AnyRole && role != Role.InstituteAdministrator)
            )
            .Select(role => role.ToString());
        foreach (var caller in access.Anonymous ? ["anyone"] : callers)
        {
            yield return $"access {name} {caller}";
        }
    }

    private static string Shape(FieldDescriptor field) =>
        field.IsRepeated ? "repeated"
        : field.RealContainingOneof is { } oneof ? "oneof " + oneof.Name
        : field.HasPresence ? "optional"
        : "plain";

    private static string TypeOf(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Message => field.MessageType.FullName,
            FieldType.Enum => field.EnumType.FullName,
            var scalar => scalar.ToString().ToLowerInvariant(),
        };

    // Stored entries are put together by these options, so they are as permanent as the field.
    private static string Marks(FieldDescriptor field) =>
        (
            field.GetOptions()?.GetExtension(EntryOptionsExtensions.Entry) is { } kind and not EntryKind.Unspecified
                ? $" entry {kind}"
                : ""
        ) + (field.GetOptions()?.GetExtension(EntryOptionsExtensions.Key) == true ? " key" : "");

    private static IEnumerable<string> Of(Type type) =>
        [
            $"type {type} : {type.BaseType}",
            .. type.GetInterfaces().Where(face => face.IsVisible).Select(face => $"type {type} implements {face}"),
            .. type.GetMembers(
                    BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly
                )
                .Select(member =>
                    member switch
                    {
                        MethodBase method =>
                            $"member {type}: {(method.IsStatic ? "static " : "")}{(method as MethodInfo)?.ReturnType} {method.Name}({string.Join(", ", method.GetParameters().Select(Of))})",
                        FieldInfo field =>
                            $"member {type}: {field}{(type.IsEnum && field.IsLiteral ? $" = {field.GetRawConstantValue()}" : "")}",
                        _ => null,
                    }
                )
                .OfType<string>(),
        ];

    private static string Of(ParameterInfo parameter) =>
        $"{parameter.ParameterType} {parameter.Name}{(parameter.IsOptional ? "?" : "")}";

    private static IEnumerable<string> Of(Command command, string path) =>
        [
            $"{path} needs: {string.Join(' ', command.Arguments.Where(argument => argument.Arity.MinimumNumberOfValues > 0).Select(argument => argument.Name)
            .Concat(command.Options.Where(option => option.Required).Select(option => option.Name).Order(StringComparer.Ordinal)).DefaultIfEmpty("nothing"))}",
            .. command.Arguments.Select(
                (argument, place) =>
                    $"{path} argument {place + 1} {argument.Name}{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}"
            ),
            .. command.Options.SelectMany(option =>
                option
                    .Aliases.Prepend(option.Name)
                    .Select(name => $"{path} {name}{(option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "")}")
            ),
            .. command.Subcommands.SelectMany(inner => Of(inner, $"{path} {inner.Name}")),
        ];
}
