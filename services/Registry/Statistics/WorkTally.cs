using System.Globalization;
using Calibration.Contracts.Api;
using Calibration.Contracts.Terms;
using Calibration.Metrology.Texts;

namespace Calibration.Registry.Statistics;

/// <summary>A verification that has a document or, without a verdict, an order's item that is overdue.</summary>
/// <param name="Day">That of the work, or the one that was promised.</param>
internal sealed record CountedWork(
    Lab Lab,
    DateOnly Day,
    string Procedure,
    string Customer,
    Actor Verifier,
    bool Mandatory,
    Verdict? Verdict
)
{
    /// <summary>Null without an order.</summary>
    public int? TurnaroundDays { get; init; }

    /// <summary>Null without a promised day.</summary>
    public bool? WasLate { get; init; }
}

internal static class WorkTally
{
    public static WorkStatistics Of(IReadOnlyList<CountedWork> work, DateOnly from, DateOnly to, bool institute)
    {
        var byMonth = work.ToLookup(one => MonthOf(one.Day));
        var months = Enumerable.Range(0, MonthsIn(from, to)).Select(later => MonthOf(from.AddMonths(later)));
        return new()
        {
            From = from.Iso(),
            To = to.Iso(),
            Institute = institute,
            Total = Count("", Texts.Get("statistics.total"), work),
            Months = { months.Select(month => Count(month, new(month, month), byMonth[month])) },
            Kinds = { Groups(work, one => one.Procedure, one => KindName(one.Procedure)) },
            Customers = { Groups(work, one => one.Customer, one => NameOr(one.Customer, "statistics.own")) },
            Verifiers = { Groups(work, one => one.Verifier.Id, one => NameOr(one.Verifier.Name, "statistics.nobody")) },
            Labs = { institute ? Groups(work, one => one.Lab.Id, one => LabName(one.Lab)) : [] },
        };
    }

    /// <summary>How many calendar months a period touches.</summary>
    public static int MonthsIn(DateOnly from, DateOnly to) => (to.Year - from.Year) * 12 + to.Month - from.Month + 1;

    private static string MonthOf(DateOnly day) => day.ToString("yyyy-MM", CultureInfo.InvariantCulture);

    private static Text NameOr(string name, string key) => name.Length > 0 ? new(name, name) : Texts.Get(key);

    private static Text KindName(string procedure) =>
        procedure.Length > 0 ? Glossary.Procedure(procedure) : Texts.Get("statistics.no_procedure");

    private static Text LabName(Lab lab) => new(lab.NameEn.Length > 0 ? lab.NameEn : lab.Name, lab.Name);

    // A person whose name has changed goes by that of their latest work.
    private static IEnumerable<WorkCounts> Groups(
        IEnumerable<CountedWork> work,
        Func<CountedWork, string> key,
        Func<CountedWork, Text> name
    ) =>
        work.GroupBy(key)
            .Select(group => Count(group.Key, name(group.MaxBy(one => one.Day)!), group))
            .OrderByDescending(counts => counts.Completed)
            .ThenBy(counts => counts.Key, StringComparer.Ordinal);

    private static WorkCounts Count(string key, Text name, IEnumerable<CountedWork> work)
    {
        var byEnd = work.ToLookup(one => one.Verdict is not null);
        var completed = byEnd[true].ToList();
        var turnarounds = completed.Select(one => one.TurnaroundDays).OfType<int>().ToList();
        var counts = new WorkCounts
        {
            Key = key,
            Name = name.English,
            NameZh = name.Chinese,
            Completed = completed.Count,
            Passed = completed.Count(one => one.Verdict == Verdict.Pass),
            Failed = completed.Count(one => one.Verdict == Verdict.Fail),
            Calibrated = completed.Count(one => one.Verdict == Verdict.Calibrated),
            Mandatory = completed.Count(one => one.Mandatory),
            Ordered = turnarounds.Count,
            Promised = completed.Count(one => one.WasLate is not null),
            Overdue = byEnd[false].Count(),
        };
        if (counts.Passed + counts.Failed > 0)
        {
            counts.PassPercent = Tenths(100m * counts.Passed / (counts.Passed + counts.Failed));
        }

        if (turnarounds.Count > 0)
        {
            counts.MeanTurnaroundDays = Tenths(turnarounds.Average(days => (decimal)days));
            counts.LongestTurnaroundDays = turnarounds.Max();
        }

        if (counts.Promised > 0)
        {
            counts.Late = completed.Count(one => one.WasLate == true);
        }

        return counts;
    }

    private static double Tenths(decimal value) => (double)Math.Round(value, 1, MidpointRounding.ToEven);
}
