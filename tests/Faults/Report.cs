using System.Globalization;
using System.Text;
using Calibration.Faults.Checks;
using Calibration.Faults.Sabotage;
using Calibration.Faults.Work;

namespace Calibration.Faults;

/// <summary>What a run did and found.</summary>
/// <param name="Faults">How many of each kind struck each target.</param>
/// <param name="Seconds">From the first work to the last, without the start and the checks.</param>
/// <param name="RecoverySeconds">From the end of the outage until all work was finished.</param>
public sealed record Report(
    int Seed,
    IReadOnlyDictionary<string, int> Faults,
    IReadOnlyDictionary<string, int> Work,
    int Seconds,
    int RecoverySeconds,
    IReadOnlyList<Outcome> Outcomes
)
{
    private const int FindingsShown = 5;

    public bool Passed => Outcomes.All(outcome => outcome is { Checked: > 0, Findings: [] });

    public override string ToString()
    {
        var text = new StringBuilder();
        Line(
            $"Seed {Seed}: {Faults.Values.Sum()} faults and the outage in {Seconds} s. All work was finished {RecoverySeconds} s after the outage."
        );
        foreach (var counts in new[] { Faults, Work })
        {
            Line($"{string.Concat(counts.Select(count => $"\n{count.Value, 8}  {count.Key}"))}");
        }

        text.AppendLine();
        foreach (var outcome in Outcomes)
        {
            Line(
                $"{(outcome.Findings is [] ? "held" : "BROKEN"), 8}  {outcome.Promise} ({outcome.Checked} checked, {outcome.Findings.Count} findings)"
            );
            foreach (var finding in outcome.Findings.Take(FindingsShown))
            {
                Line($"            {finding}");
            }
        }

        return text.ToString();

        void Line(FormattableString line) => text.AppendLine(line.ToString(CultureInfo.InvariantCulture));
    }

    internal static Report Of(
        RunOptions options,
        Saboteur saboteur,
        Notebook notebook,
        TimeSpan worked,
        TimeSpan recovered,
        IReadOnlyList<Outcome> outcomes
    )
    {
        var jobs = notebook.Jobs;
        var readings = jobs.SelectMany(job => job.Station.Readings).ToList();
        var work = new Dictionary<string, int>
        {
            ["verifications"] = jobs.Count,
            ["single readings"] = readings.Count(reading => !reading.Streamed),
            ["streamed readings"] = readings.Count(reading => reading.Streamed),
            ["re-measurements"] = jobs.Sum(job => job.Remeasurements),
            ["returns"] = jobs.Count(job => job is { Fate: Fate.ReturnedThenApproved, Finished: true }),
            ["approvals"] = jobs.Sum(job => job.Documents.Count),
            ["withdrawals"] = jobs.Sum(job => job.Withdrawn.Count),
            ["calls made again after a failure"] = notebook.Retries,
            ["writes repeated on purpose"] = notebook.Repeats,
            ["faults that struck while writes were being answered"] = saboteur.AmidWork,
        };
        var kinds = saboteur
            .Done.CountBy(fault => $"{fault.Kind} {fault.Target.Split('-')[0]}")
            .OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .ToDictionary();
        return new(options.Seed, kinds, work, (int)worked.TotalSeconds, (int)recovered.TotalSeconds, outcomes);
    }
}
