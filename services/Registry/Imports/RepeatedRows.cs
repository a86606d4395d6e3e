using Calibration.Metrology.Texts;
using Calibration.Records;
using Calibration.Records.Imports;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

/// <summary>Leaves one row for each instrument or standard of a file. Workbooks repeat theirs: on a summary sheet, or on one for each year.</summary>
internal static class RepeatedRows
{
    // No number is a serial that so many share. The limit also bounds the comparing of each with each.
    private const int MostNamesakes = 1000;

    public static Text Fault(ImportRow first) => Texts.Get("import.row_repeated", Place(first));

    /// <param name="keyOf">Rows that differ in this are different entries.</param>
    /// <param name="isAnother">Whether two rows with one key are different entries all the same, by their indexes.</param>
    /// <returns>The indexes of the rows that are left, in order.</returns>
    public static List<int> Screen(
        ImportPlan plan,
        List<(ImportRow Row, DeviceRow Value)> rows,
        Func<DeviceRow, string> keyOf,
        Func<int, int, bool> isAnother
    )
    {
        var left = new List<int>();
        foreach (var namesakes in Enumerable.Range(0, rows.Count).GroupBy(index => keyOf(rows[index].Value)))
        {
            var distinct = new List<int>();
            foreach (var index in namesakes)
            {
                var same = distinct.FindIndex(other => !isAnother(index, other));
                if (same >= 0)
                {
                    distinct[same] = Settle(plan, rows[distinct[same]], rows[index]) ? index : distinct[same];
                }
                else if (distinct.Count == MostNamesakes)
                {
                    plan.Reject(rows[index].Row, Meaning.Serial, Texts.Get("import.too_many_namesakes", MostNamesakes));
                }
                else
                {
                    distinct.Add(index);
                }
            }

            left.AddRange(distinct);
        }

        left.Sort();
        return left;
    }

    private static string Place(ImportRow row) => $"{row.Sheet} {row.Number}".Trim();

    // Reports one of two rows of an entry. True if the second is the one that is left.
    private static bool Settle(
        ImportPlan plan,
        (ImportRow Row, DeviceRow Value) first,
        (ImportRow Row, DeviceRow Value) second
    )
    {
        var differences = RegisterFiles.Differences(first.Value, second.Value).ToList();
        var conflicts = differences.FindAll(change => change.OldValue.Length > 0 && change.NewValue.Length > 0);
        var dates = conflicts.Find(change => change.Meaning is Meaning.Date or Meaning.ValidUntil);
        var isElsewhere =
            first.Row.Sheet == second.Row.Sheet && conflicts.Exists(change => change.Meaning == Meaning.Location);
        var isHistory =
            dates is not null
            && !isElsewhere
            && !conflicts.Exists(change => change.Meaning is Meaning.Name or Meaning.Range);
        if (conflicts.Count > 0 && !isHistory)
        {
            plan.Reject(second.Row, Meaning.Serial, Fault(first.Row));
            return false;
        }

        var secondWins = isHistory
            ? string.CompareOrdinal(dates!.NewValue, dates.OldValue) > 0
            : 2 * differences.Count(change => change.NewValue.Length > 0) > differences.Count;
        var (winner, loser) = secondWins ? (second, first) : (first, second);
        plan.PassOver(loser.Row, Texts.Get(isHistory ? "import.row_earlier" : "import.row_copy", Place(winner.Row)));
        return secondWins;
    }
}
