using System.Text.Json.Nodes;
using Calibration.Contracts.Api;
using Calibration.Portal.Shell;
using Google.Protobuf.Reflection;

namespace Calibration.Portal.OpenApi;

/// <summary>The HTTP API in OpenAPI 3.1, from the same descriptors as the front door's routes.</summary>
internal static class OpenApiDocument
{
    private const string Refusal = "Refusal";

    private static readonly Lazy<string> Json = new(() => Describe().ToJsonString(new() { WriteIndented = true }));

    public static void MapOpenApi(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/openapi.json", () => Results.Text(Json.Value, "application/json"))
            .AllowAnonymous()
            .ShortCircuit();

    /// <summary>A field's type and format, as protobuf's JSON writes it.</summary>
    public static (string Type, string? Format) TypeOf(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.Double or FieldType.Float => ("number", "double"),
            FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 => ("integer", "int32"),
            FieldType.UInt32 or FieldType.Fixed32 => ("integer", "int64"),
            FieldType.Int64 or FieldType.SInt64 or FieldType.SFixed64 => ("string", "int64"),
            FieldType.UInt64 or FieldType.Fixed64 => ("string", "uint64"),
            FieldType.Bool => ("boolean", null),
            FieldType.Bytes => ("string", "byte"),
            FieldType.Message => ApiOperation.IsTime(field) ? ("string", "date-time") : ("object", null),
            _ => ("string", null),
        };

    private static JsonObject Describe() =>
        new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = "Calibration",
                ["version"] = "1",
                ["description"] = PortalComponent.Texts.Get("api.about").English,
            },
            ["servers"] = new JsonArray(new JsonObject { ["url"] = "/" }),
            ["security"] = new JsonArray(new JsonObject { ["token"] = new JsonArray() }),
            ["tags"] = ArrayOf(
                ApiOperation
                    .All.Select(operation => operation.Method.Service)
                    .Distinct()
                    .Select(service => new JsonObject { ["name"] = service.Name, ["description"] = service.Comment() })
            ),
            ["paths"] = ObjectOf(
                ApiOperation
                    .All.GroupBy(operation => operation.Path)
                    .Select(path =>
                        (
                            path.Key,
                            ObjectOf(path.Select(operation => (operation.Verb.ToLowerInvariant(), Describe(operation))))
                        )
                    )
            ),
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = new JsonObject
                {
                    ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
                },
                ["schemas"] = ObjectOf(
                    ApiOperation
                        .Messages.Select(message => (ApiOperation.NameOf(message), Describe(message)))
                        .Append((Refusal, DescribeRefusal()))
                ),
            },
        };

    private static JsonObject Describe(ApiOperation operation)
    {
        var method = operation.Method;
        var answer = operation.IsRaw
            ? new JsonObject { ["*/*"] = new JsonObject() }
            : Content(ApiOperation.NameOf(method.OutputType));
        var described = new JsonObject
        {
            ["operationId"] = $"{method.Service.Name}_{method.Name}",
            ["tags"] = new JsonArray(method.Service.Name),
            ["summary"] = method.Name,
            ["description"] = $"{method.Comment()}\n\nFor: {operation.Callers}.",
            ["parameters"] = ArrayOf(
                operation
                    .PathFields.Select(field => Parameter(field, field.Name, "path"))
                    .Concat(operation.QueryFields.Select(field => Parameter(field, field.JsonName, "query")))
            ),
            ["responses"] = new JsonObject
            {
                ["200"] = new JsonObject
                {
                    ["description"] = method.IsServerStreaming ? "A stream of these, one to a line." : "Done.",
                    ["content"] = answer,
                },
                ["default"] = new JsonObject { ["description"] = "Refused.", ["content"] = Content(Refusal) },
            },
        };
        if (operation.HasBody)
        {
            described["requestBody"] = new JsonObject
            {
                ["required"] = true,
                ["content"] = Content(ApiOperation.NameOf(method.InputType)),
            };
        }

        if (method.Access().Anonymous)
        {
            described["security"] = new JsonArray();
        }

        return described;
    }

    private static JsonObject Describe(MessageDescriptor message) =>
        new()
        {
            ["type"] = "object",
            ["description"] = message.Comment(),
            ["properties"] = ObjectOf(
                message.Fields.InDeclarationOrder().Select(field => (field.JsonName, Describe(field)))
            ),
        };

    private static JsonObject Describe(FieldDescriptor field)
    {
        var value = ApiOperation.ValueOf(field);
        var (type, format) = TypeOf(value);
        var schema =
            type == "object" ? Reference(ApiOperation.NameOf(value.MessageType)) : new JsonObject { ["type"] = type };
        var choices = value.FieldType == FieldType.Enum ? value.EnumType.Values : [];
        if (format is not null)
        {
            schema["format"] = format;
        }

        if (choices.Count > 0)
        {
            schema["enum"] = ArrayOf(choices.Select(choice => (JsonNode)choice.Name));
        }

        var whole = field switch
        {
            { IsMap: true } => new JsonObject { ["type"] = "object", ["additionalProperties"] = schema },
            { IsRepeated: true } => new() { ["type"] = "array", ["items"] = schema },
            _ => schema,
        };
        whole["description"] =
            field.Comment() + string.Concat(choices.Select(choice => $"\n- `{choice.Name}`: {choice.Comment()}"));
        return whole;
    }

    private static JsonObject DescribeRefusal() =>
        new()
        {
            ["type"] = "object",
            ["description"] = "A google.rpc.Status.",
            ["properties"] = new JsonObject
            {
                ["code"] = new JsonObject { ["type"] = "integer", ["description"] = "The gRPC status code." },
                ["message"] = new JsonObject
                {
                    ["type"] = "string",
                    ["description"] = "Every field and cause, in English.",
                },
                ["details"] = new JsonObject
                {
                    ["type"] = "array",
                    ["items"] = new JsonObject { ["type"] = "object" },
                    ["description"] =
                        "By their @type: ErrorInfo, whose reason is a stable name; "
                        + "BadRequest, with the fields at fault; LocalizedMessage, in Chinese.",
                },
            },
        };

    private static JsonObject Parameter(FieldDescriptor field, string name, string place) =>
        new()
        {
            ["name"] = name,
            ["in"] = place,
            ["required"] = place == "path",
            ["description"] = field.Comment(),
            ["schema"] = Describe(field),
        };

    private static JsonObject Content(string schema) =>
        new() { ["application/json"] = new JsonObject { ["schema"] = Reference(schema) } };

    private static JsonObject Reference(string schema) => new() { ["$ref"] = "#/components/schemas/" + schema };

    private static JsonArray ArrayOf(IEnumerable<JsonNode> items) => [.. items];

    private static JsonObject ObjectOf(IEnumerable<(string Name, JsonObject Value)> members) =>
        new(members.Select(member => KeyValuePair.Create(member.Name, (JsonNode?)member.Value)));
}
