using Calibration.Documents;
using Grpc.Core;

namespace Calibration.Certification.Issues;

/// <summary>Turns what stops a document from being written into a refusal.</summary>
internal static class Printing
{
    public static T OrRefuse<T>(Func<T> write, StatusCode code = StatusCode.FailedPrecondition)
    {
        try
        {
            return write();
        }
        catch (DocumentException unprintable)
        {
            throw RefusalException.Of(code, "UNPRINTABLE", [new(unprintable.Field, unprintable.Text)]);
        }
    }

    public static void Check(Action check, StatusCode code = StatusCode.FailedPrecondition) =>
        OrRefuse(
            () =>
            {
                check();
                return true;
            },
            code
        );
}
