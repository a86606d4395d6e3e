using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Contracts.Client;

/// <summary>A refusal within a list's answer, to and from the refusal of a whole call.</summary>
internal static class SigningRefusals
{
    /// <summary>The reason given for a record that the server had no time left for.</summary>
    public const string NotReached = "NOT_REACHED";

    public static SigningRefusal ToMessage(this ApiError error) =>
        new()
        {
            Code = (int)error.Code,
            Reason = error.Reason,
            Message = error.Message.English,
            MessageZh = error.Message.Chinese,
            Fields =
            {
                error.Fields.Select(fault => new Finding
                {
                    Id = fault.Field,
                    Message = fault.Cause.English,
                    MessageZh = fault.Cause.Chinese,
                }),
            },
        };

    public static ApiError ToError(this SigningRefusal refusal) =>
        new(
            (StatusCode)refusal.Code,
            refusal.Reason,
            new(refusal.Message, refusal.MessageZh),
            [.. refusal.Fields.Select(field => new FieldError(field.Id, new(field.Message, field.MessageZh)))]
        );

    /// <summary>What is wrong, without the paths of fields.</summary>
    public static IReadOnlyList<Finding> Causes(this SigningRefusal refusal) =>
        refusal.Fields.Count > 0
            ? refusal.Fields
            : [new Finding { Message = refusal.Message, MessageZh = refusal.MessageZh }];
}
