using Calibration.Contracts.Client;
using Calibration.Contracts.V1;
using Grpc.Core;

namespace Calibration.Bench.Simulators;

/// <summary>A verification on a real server, for a simulated instrument.</summary>
public static class ExampleVerification
{
    /// <summary>
    /// Opens one and gives its id. Only if the lab lacks the instrument or a valid standard are they registered, which
    /// needs a registrar.
    /// </summary>
    public static async Task<string> OpenAsync(CalibrationClient client, Record example)
    {
        try
        {
            return await OpenRegisteredAsync(client, example);
        }
        catch (RpcException refusal)
            when (ApiError.From(refusal).Reason is "INSTRUMENT_UNKNOWN" or "STANDARD_UNKNOWN" or "STANDARD_EXPIRED")
        {
            await client.Register.RegisterFromRecordAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = example }
            );
            return await OpenRegisteredAsync(client, example);
        }
    }

    /// <summary>The lab's own day and register stand, and not this computer's.</summary>
    private static async Task<string> OpenRegisteredAsync(CalibrationClient client, Record example)
    {
        var record = new Record(example)
        {
            Date = "",
            Standard = new() { Serial = example.Standard.Serial },
            Meter = example.Meter is null ? null : new() { Serial = example.Meter.Serial },
        };
        return (
            await client.Verifications.OpenVerificationAsync(
                new() { RequestId = CalibrationClient.NewRequestId(), Record = record }
            )
        ).VerificationId;
    }
}
