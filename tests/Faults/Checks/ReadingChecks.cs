using Calibration.Faults.Work;
using Google.Protobuf;

namespace Calibration.Faults.Checks;

/// <summary>Holds a verification, as the API now gives it, against the receipts that its bench was given.</summary>
internal static class ReadingChecks
{
    public static async Task<List<string>> FindAsync(Job job, Repeater repeater)
    {
        var verifications = job.Lab.Accounts[Role.Reader].Client.Verifications;
        var verification = await repeater.ReadAsync(options =>
            verifications.GetVerificationAsync(new() { VerificationId = job.Id }, options)
        );
        var history = await repeater.ReadAsync(options =>
            verifications.GetHistoryAsync(new() { VerificationId = job.Id }, options)
        );
        var hashes = history.Steps.ToDictionary(step => step.Event.Version, step => step.Event.Hash);
        var entries = verification
            .Entries.SelectMany(entry => entry.Sources, (entry, source) => (source.RawReply, entry.Value))
            .ToLookup(entry => entry.RawReply, entry => entry.Value);

        List<string> findings = [];
        foreach (var (mark, value, receipt, _) in job.Station.Readings)
        {
            if (entries[mark].Count() is not 1 and var times)
            {
                findings.Add($"{job.Id} holds {value} {times} times.");
            }
            else if (entries[mark].Single().ToByteString() != value.ToByteString())
            {
                findings.Add($"{job.Id} holds {entries[mark].Single()} in place of {value}.");
            }

            if (hashes.GetValueOrDefault(receipt.Version) != receipt.HeadHash)
            {
                findings.Add($"Event {receipt.Version} of {job.Id} is not the one whose hash was on a receipt.");
            }
        }

        var points = verification.Record.Transmitter.Spans.SelectMany(span => span.Readings).ToList();
        if (
            job.Finished
            && (points.Count, points.Count(point => point.Superseded.Length > 0))
                != (Sample.Points.Count + job.Remeasurements, job.Remeasurements)
        )
        {
            findings.Add(
                $"The record of {job.Id} has {points.Count} points, for {Sample.Points.Count} and {job.Remeasurements} re-measurements."
            );
        }

        return findings;
    }
}
