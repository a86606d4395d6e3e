using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Api;
using Calibration.ServiceDefaults.Hosting;

namespace Calibration.ServiceDefaults.Signing;

/// <summary>Asks Registry what it has against many records.</summary>
public static class Clearances
{
    /// <summary>One clearance for each record, in their order.</summary>
    public static async Task<List<Clearance>> ClearAsync(
        this Peers peers,
        Lab lab,
        IEnumerable<ConfirmStandardsRequest> records
    )
    {
        var clearances = new List<Clearance>();
        foreach (var question in Questions(records))
        {
            var answer = await peers.AskAsync(ServiceNames.Registry, lab, registry =>
                new ClearanceService.ClearanceServiceClient(registry).ClearRecordsAsync(question)
            );
            clearances.AddRange(answer.Clearances);
        }

        return clearances;
    }

    // A value takes a byte at least, so records that are each within a request's limits are within them together.
    private static IEnumerable<ClearRecordsRequest> Questions(IEnumerable<ConfirmStandardsRequest> records)
    {
        var (question, bytes) = (new ClearRecordsRequest(), 0);
        foreach (var record in records)
        {
            var size = record.CalculateSize();
            if (bytes > 0 && bytes + size > RequestLimits.Values)
            {
                yield return question;
                (question, bytes) = (new(), 0);
            }

            question.Records.Add(record);
            bytes += size;
        }

        if (question.Records.Count > 0)
        {
            yield return question;
        }
    }
}
