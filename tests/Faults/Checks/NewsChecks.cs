using Calibration.Faults.Work;

namespace Calibration.Faults.Checks;

/// <summary>Whether the other services have heard of each document and each withdrawal, once.</summary>
internal static class NewsChecks
{
    public static async Task<List<string>> FindAsync(Job job, Repeater repeater)
    {
        var client = job.Lab.Accounts[Role.Reader].Client;
        var told = job
            .Documents.Select(document => (document.Number, job.Withdrawn.Contains(document.Id)))
            .Order()
            .ToList();
        List<string> findings = [];

        var instrument = await repeater.ReadAsync(options =>
            client.Instruments.GetInstrumentAsync(new() { InstrumentId = job.InstrumentId }, options)
        );
        if (
            instrument.Results.Select(result => (result.Number, result.Withdrawn)).Order().ToList() is var heard
            && !heard.SequenceEqual(told)
        )
        {
            findings.Add(
                $"For {job.Id}, Registry has [{string.Join(", ", heard)}] in place of [{string.Join(", ", told)}]."
            );
        }

        if (job.Documents is [.., var last])
        {
            var due = await repeater.ReadAsync(options =>
                client.Schedule.GetDueAsync(new() { Id = job.InstrumentId }, options)
            );
            if (
                job.Withdrawn.Contains(last.Id)
                    ? due.State != DueItem.Types.State.Withdrawn
                    : (due.Number, due.DueDate) != (last.Number, last.ValidUntil)
            )
            {
                findings.Add($"For {job.Id}, whose last document is {last.Number}, Scheduling has {due}.");
            }
        }

        return findings;
    }
}
