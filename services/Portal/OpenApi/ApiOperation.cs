using Calibration.Contracts.Api;
using Calibration.Contracts.V1;
using Calibration.Portal.FrontDoor;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.OpenApi;

/// <summary>One route of the HTTP API.</summary>
/// <param name="Method">The gRPC method that answers it.</param>
/// <param name="Verb">Such as GET.</param>
/// <param name="Path">With its variables in braces, each named as a field of the request.</param>
/// <param name="HasBody">True if the request's other fields are the JSON body, false if they are the query.</param>
internal sealed record ApiOperation(MethodDescriptor Method, string Verb, string Path, bool HasBody)
{
    public static IReadOnlyList<ApiOperation> All { get; } =
    [
        .. ApiCatalog
            .Services.Where(service => !service.IsInternal())
            .SelectMany(service => service.Methods)
            .SelectMany(method =>
                HttpRoutes
                    .Rules(method)
                    .Select(rule => new ApiOperation(method, rule.Verb, rule.Template, rule.HasBody))
            ),
    ];

    /// <summary>Every message that a route takes or gives, and those within them, by name.</summary>
    public static IReadOnlyList<MessageDescriptor> Messages { get; } =
        Within(All.SelectMany(operation => new[] { operation.Method.InputType, operation.Method.OutputType }));

    public IEnumerable<FieldDescriptor> PathFields =>
        Method
            .InputType.Fields.InDeclarationOrder()
            .Where(one => Path.Contains($"{{{one.Name}}}", StringComparison.Ordinal));

    public IEnumerable<FieldDescriptor> QueryFields =>
        HasBody
            ? []
            : Method
                .InputType.Fields.InDeclarationOrder()
                .Except(PathFields)
                .Where(one => one.FieldType != FieldType.Message || IsTime(one));

    /// <summary>True if the answer is a file's own bytes, and not JSON.</summary>
    public bool IsRaw => Method.OutputType == Google.Api.HttpBody.Descriptor;

    /// <summary>Who may call it, in the API's own words.</summary>
    public string Callers =>
        Method.Access() switch
        {
            { Anonymous: true } => "anyone, without a token",
            { SignedIn: true } => "any valid token",
            var access => string.Join(
                ", ",
                access
                    .Roles.Select(role =>
                        AccessReflection
                            .Descriptor.FindTypeByName<EnumDescriptor>(nameof(Role))
                            .FindValueByNumber((int)role)
                            .Name
                    )
                    .Concat(access.AnyRole ? ["any role in the lab"] : [])
            ),
        };

    public static bool IsTime(FieldDescriptor field) =>
        field.FieldType == FieldType.Message
        && field.MessageType == Google.Protobuf.WellKnownTypes.Timestamp.Descriptor;

    /// <summary>A type's name without its package, such as <c>Transmitter.Span</c>.</summary>
    public static string NameOf(IDescriptor type) => type.FullName[(type.File.Package.Length + 1)..];

    /// <summary>What a map's values are, or else the field itself.</summary>
    public static FieldDescriptor ValueOf(FieldDescriptor field) => field.IsMap ? field.MessageType.Fields[2] : field;

    private static List<MessageDescriptor> Within(IEnumerable<MessageDescriptor> roots)
    {
        var (found, waiting) = (new HashSet<MessageDescriptor>(), new Queue<MessageDescriptor>(roots));
        while (waiting.TryDequeue(out var message))
        {
            if (message.File.Package == Record.Descriptor.File.Package && found.Add(message))
            {
                foreach (
                    var field in message
                        .Fields.InDeclarationOrder()
                        .Select(ValueOf)
                        .Where(field => field.FieldType == FieldType.Message)
                )
                {
                    waiting.Enqueue(field.MessageType);
                }
            }
        }

        return [.. found.OrderBy(NameOf, StringComparer.Ordinal)];
    }
}
