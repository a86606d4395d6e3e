using System.Diagnostics.CodeAnalysis;
using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace Calibration.ServiceDefaults.Api;

/// <summary>A request is refused, and nothing of it is stored.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "A refusal is an answer, and reads as one where it is thrown.")]
public sealed class RefusalException(ApiError error) : Exception(error.Message.English)
{
    // The details travel in a trailer, and clients drop a call whose trailers pass 8 kB.
    private const int LargestDetails = 4500;

    public ApiError Error { get; } = error;

    public StatusCode Code => Error.Code;

    /// <summary>The stable name of the cause, such as SAME_PERSON.</summary>
    public string Reason => Error.Reason;

    /// <summary>A refusal for one field or many. An empty field stands for the whole request.</summary>
    public static RefusalException Of(StatusCode code, string reason, IReadOnlyList<FieldError> faults) =>
        new(new(code, reason, Join(faults), [.. faults.Where(fault => fault.Field.Length > 0)]));

    /// <summary>A record, or a calculator's input, is not usable. Paths are those within the record, or cells of its file.</summary>
    public static RefusalException Of(IEnumerable<RecordFault> faults, string reason = "RECORD_INVALID") =>
        Of(StatusCode.InvalidArgument, reason, [.. faults.Select(fault => new FieldError(fault.Field, fault.Cause))]);

    /// <summary>The rich error. If it must be short, it names as many fields as fit, and says how many more there are.</summary>
    public Google.Rpc.Status ToStatus(bool whole)
    {
        var status = StatusOf(Error.Message, Error.Fields);
        for (
            var shown = Math.Min(Error.Fields.Count - 1, 20);
            !whole && status.CalculateSize() > LargestDetails && shown > 0;
            shown--
        )
        {
            FieldError[] fields = [.. Error.Fields.Take(shown)];
            status = StatusOf(Join([.. fields, new("", Texts.Get("more_faults", Error.Fields.Count - shown))]), fields);
        }

        return whole || status.CalculateSize() <= LargestDetails
            ? status
            : StatusOf(new(Clip(Error.Message.English), Clip(Error.Message.Chinese)), []);

        static string Clip(string text) => string.Concat(text.EnumerateRunes().Take(300)) + "…";
    }

    private static Text Join(IReadOnlyList<FieldError> faults)
    {
        return new(In(Language.English), In(Language.Chinese));

        string In(Language language) =>
            string.Join(
                '\n',
                faults.Select(fault =>
                    fault.Field.Length == 0 ? fault.Cause.In(language) : $"{fault.Field}: {fault.Cause.In(language)}"
                )
            );
    }

    private static LocalizedMessage Chinese(Text text) => new() { Locale = "zh-CN", Message = text.Chinese };

    private Google.Rpc.Status StatusOf(Text message, IReadOnlyList<FieldError> fields)
    {
        var status = new Google.Rpc.Status { Code = (int)Code, Message = message.English };
        status.Details.Add(Any.Pack(new ErrorInfo { Reason = Reason, Domain = "calibration" }));
        status.Details.Add(Any.Pack(Chinese(message)));
        if (fields.Count > 0)
        {
            status.Details.Add(
                Any.Pack(
                    new BadRequest
                    {
                        FieldViolations =
                        {
                            fields.Select(fault => new BadRequest.Types.FieldViolation
                            {
                                Field = fault.Field,
                                Description = fault.Cause.English,
                                LocalizedMessage = Chinese(fault.Cause),
                            }),
                        },
                    }
                )
            );
        }

        return status;
    }
}
