using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using Calibration.Contracts.Client;
using Calibration.ServiceDefaults.Hosting;
using FluentValidation;
using FluentValidation.Results;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using PinnedDefinition = Calibration.Contracts.V1.PinnedDefinition;
using Text = Calibration.Metrology.Texts.Text;

namespace Calibration.ServiceDefaults.Api;

/// <summary>What is asked of every request, and then what its own validator asks. All faults are named at once.</summary>
public sealed class RequestChecks(ServiceIdentity service)
{
    private const int MostFaults = 200;

    private static readonly ConcurrentDictionary<MessageDescriptor, Shape> Shapes = new();

    private readonly ILookup<System.Type, IValidator> validators = service
        .Create<IValidator>()
        .ToLookup(validator => validator.GetType().GetInterface(typeof(IValidator<>).Name)!.GenericTypeArguments[0]);

    /// <summary>
    /// Refuses what no message may hold: NaN, infinity, control characters, unknown fields and choices, and excessive
    /// lengths.
    /// </summary>
    public static void CheckValues(IMessage message)
    {
        var walk = new Walk();
        walk.Message(message);
        ThrowIfAny(walk.Faults);
    }

    /// <exception cref="RefusalException">INVALID_ARGUMENT.</exception>
    public void Check(IMessage request)
    {
        var walk = new Walk();
        walk.Message(request);
        if (request.RequestId() is { Length: 0 or > RequestLimits.RequestIdLength })
        {
            walk.Faults.Add(new("requestId", Texts.Get("fault.request_id", RequestLimits.RequestIdLength)));
        }

        var failures = validators[request.GetType()]
            .SelectMany(validator => validator.Validate(new ValidationContext<object>(request)).Errors);
        walk.Faults.AddRange(failures.Select(FaultOf));
        ThrowIfAny(walk.Faults);
    }

    private static FieldError FaultOf(ValidationFailure failure) =>
        new(
            string.Join('.', failure.PropertyName.Split('.').Select(JsonNamingPolicy.CamelCase.ConvertName)),
            failure.CustomState as Text ?? new(failure.ErrorMessage, failure.ErrorMessage)
        );

    private static void ThrowIfAny(List<FieldError> faults)
    {
        if (faults.Count > 0)
        {
            throw RefusalException.Of(
                StatusCode.InvalidArgument,
                "INVALID_REQUEST",
                [.. faults.DistinctBy(fault => fault.Field)]
            );
        }
    }

    private sealed class Shape(MessageDescriptor message)
    {
        public FieldDescriptor[] Fields { get; } = [.. message.Fields.InFieldNumberOrder()];

        // Protobuf keeps what it does not know, but has no public way to ask. To ignore it would lose a newer client's reading.
        public FieldInfo? Unknown { get; } =
            message.ClrType.GetField("_unknownFields", BindingFlags.Instance | BindingFlags.NonPublic);
    }

    private sealed class Walk
    {
        private readonly List<(FieldDescriptor Field, int Index)> path = [];

        public List<FieldError> Faults { get; } = [];

        public void Message(IMessage message)
        {
            var shape = Shapes.GetOrAdd(message.Descriptor, descriptor => new(descriptor));
            if (shape.Unknown?.GetValue(message) is not null)
            {
                Add("unknown_field");
            }

            foreach (var field in shape.Fields)
            {
                switch (field.Accessor.GetValue(message))
                {
                    case null or string { Length: 0 } or ICollection { Count: 0 }:
                        break;
                    case ICollection { Count: > RequestLimits.ListLength } list:
                        Value(field, -1, list);
                        break;
                    case IDictionary map:
                        foreach (DictionaryEntry pair in map)
                        {
                            Value(field, -1, pair.Key);
                            Value(field, -1, pair.Value);
                        }

                        break;
                    case IList list:
                        for (var index = 0; index < list.Count; index++)
                        {
                            Value(field, index, list[index]);
                        }

                        break;
                    case var value:
                        Value(field, -1, value);
                        break;
                }
            }
        }

        private static bool IsControl(char letter) => letter < ' ' && letter is not ('\t' or '\n' or '\r');

        private static int LongestText(FieldDescriptor field)
        {
            if (field is { ContainingType.Name: nameof(PinnedDefinition), Name: "text" } or { Name: "definition_text" })
            {
                return RequestLimits.DefinitionLength;
            }

            return field.IsSecret() ? RequestLimits.SecretLength : RequestLimits.TextLength;
        }

        private void Value(FieldDescriptor field, int index, object? value)
        {
            path.Add((field, index));
            switch (value)
            {
                case double number when !double.IsFinite(number):
                    Add("not_finite");
                    break;
                case string text when text.Length > RequestLimits.TextLength && text.Length > LongestText(field):
                    Add("too_long", LongestText(field));
                    break;
                case string text
                    when text.Contains('\0', StringComparison.Ordinal)
                        || (field.Name != "raw_reply" && text.Any(IsControl)):
                    Add("control_character");
                    break;
                case System.Enum choice when !System.Enum.IsDefined(choice.GetType(), choice):
                    Add("unknown_choice", choice);
                    break;
                case Timestamp time when time.Seconds is < 0 or > 253_402_000_000 || time.Nanos is < 0 or > 999_999_999:
                    Add("time");
                    break;
                case ICollection:
                    Add("too_many", RequestLimits.ListLength);
                    break;
                case IMessage nested:
                    Message(nested);
                    break;
            }

            path.RemoveAt(path.Count - 1);
        }

        private void Add(string key, params object[] arguments)
        {
            if (Faults.Count < MostFaults)
            {
                Faults.Add(
                    new(
                        string.Join(
                            '.',
                            path.Select(step =>
                                step.Index < 0 ? step.Field.JsonName : $"{step.Field.JsonName}[{step.Index}]"
                            )
                        ),
                        Texts.Get("fault." + key, arguments)
                    )
                );
            }
        }
    }
}
