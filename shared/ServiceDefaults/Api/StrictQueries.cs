using System.Globalization;
using System.Text.Json;
using Calibration.Contracts.Client;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Calibration.ServiceDefaults.Api;

/// <summary>
/// JSON transcoding ignores a parameter that it does not know, so a misspelt filter would list everything. Nor does it
/// name a parameter that it cannot read.
/// </summary>
internal static class StrictQueries
{
    /// <exception cref="RefusalException">INVALID_ARGUMENT.</exception>
    public static void Check(IQueryCollection query, MessageDescriptor request)
    {
        List<FieldError> faults =
        [
            .. from parameter in query
            let fault = FaultOf(FieldAt(parameter.Key, request), parameter.Value)
            where fault is not null
            select new FieldError(parameter.Key, Texts.Get("fault." + fault)),
        ];
        if (faults.Count > 0)
        {
            throw RefusalException.Of(StatusCode.InvalidArgument, "INVALID_REQUEST", faults);
        }
    }

    private static FieldDescriptor? FieldAt(string path, MessageDescriptor message)
    {
        var names = path.Split('.', 2);
        var field = message
            .Fields.InDeclarationOrder()
            .FirstOrDefault(known => known.JsonName == names[0] || known.Name == names[0]);
        if (names is not [_, var rest])
        {
            return field;
        }

        return field is { FieldType: FieldType.Message, IsRepeated: false } ? FieldAt(rest, field.MessageType) : null;
    }

    private static string? FaultOf(FieldDescriptor? field, StringValues values) =>
        field switch
        {
            null => "parameter_unknown",
            { IsRepeated: false } when values.Count > 1 => "parameter_repeated",
            _ => values.Select(text => FaultOf(field, text ?? "")).FirstOrDefault(fault => fault is not null),
        };

    private static string? FaultOf(FieldDescriptor field, string text) =>
        field.FieldType switch
        {
            FieldType.Int32 when !int.TryParse(text, CultureInfo.InvariantCulture, out _) => "whole_number",
            FieldType.Int64 when !long.TryParse(text, CultureInfo.InvariantCulture, out _) => "whole_number",
            FieldType.Double when !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) =>
                "not_finite",
            FieldType.Bool when !bool.TryParse(text, out _) => "true_or_false",
            FieldType.Enum
                when !field.EnumType.Values.Any(choice =>
                    choice.Name == text || choice.Number.ToString(CultureInfo.InvariantCulture) == text
                ) => "parameter_choice",
            FieldType.Message when field.MessageType != Timestamp.Descriptor => "parameter_unknown",
            FieldType.Message when !IsTime(text) => "parameter_time",
            _ => null,
        };

    private static bool IsTime(string text)
    {
        try
        {
            return Timestamp.Parser.ParseJson(JsonSerializer.Serialize(text)) is not null;
        }
        catch (InvalidProtocolBufferException)
        {
            return false;
        }
    }
}
