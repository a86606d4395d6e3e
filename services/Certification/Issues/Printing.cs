using Calibration.Documents;
using Grpc.Core;

namespace Calibration.Certification.Issues;

/// <summary>Turns what stops a document from being written into a refusal.</summary>
internal static class Printing
{
    // The PDF library writes one document at a time. Callers wait here, and not on a thread each.
    private static readonly SemaphoreSlim Turn = new(1);

    public static async Task<T> WriteAsync<T>(Func<T> write)
    {
        await Turn.WaitAsync();
        try
        {
            return Run(write);
        }
        finally
        {
            Turn.Release();
        }
    }

    private static T Run<T>(Func<T> write, StatusCode code = StatusCode.FailedPrecondition)
    {
        try
        {
            return write();
        }
        catch (DocumentException unprintable)
        {
            throw Refusal.Of(code, "UNPRINTABLE", [new(unprintable.Field, unprintable.Text)]);
        }
    }

    public static void Check(Action check, StatusCode code = StatusCode.FailedPrecondition) =>
        Run(
            () =>
            {
                check();
                return true;
            },
            code
        );
}
