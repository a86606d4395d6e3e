using Calibration.Contracts.Client;
using Calibration.Contracts.Evaluating;
using Calibration.Metrology.Texts;
using Grpc.Core;

namespace Calibration.Portal.Shell;

/// <summary>What a page finds wrong by itself, in the form in which the API would say it.</summary>
public static class Refusals
{
    /// <summary>To be thrown inside a form's or a page's calls, such as for a number that cannot be read. The path may be empty.</summary>
    public static RecordException At(string path, Text cause) => new(new RecordFault(path, cause));

    /// <summary>Whether the call may have been acted on, so that only the same request id may repeat it.</summary>
    public static bool IsInDoubt(this ApiError error) =>
        error.Code
            is StatusCode.Unavailable
                or StatusCode.DeadlineExceeded
                or StatusCode.Internal
                or StatusCode.Unknown
                or StatusCode.Cancelled;

    internal static ApiError Of(RecordException faulty)
    {
        string Lines(Language language) =>
            string.Join(
                '\n',
                faulty.Faults.Select(fault =>
                    (fault.Field.Length > 0 ? fault.Field + ": " : "") + fault.Cause.In(language)
                )
            );
        return new(
            StatusCode.InvalidArgument,
            "",
            new(Lines(Language.English), Lines(Language.Chinese)),
            [.. faulty.Faults.Select(fault => new FieldError(fault.Field, fault.Cause))]
        );
    }
}
