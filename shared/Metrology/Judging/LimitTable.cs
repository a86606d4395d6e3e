namespace Calibration.Metrology.Judging;

/// <summary>A printed table. The first cell of a row is its heading, and null is a printed dash.</summary>
internal sealed class LimitTable(params decimal?[][] rows)
{
    public IEnumerable<decimal> Headings => rows.Select(row => row[0]!.Value);

    /// <summary>A cell that is no dash. The first column after the heading is 0.</summary>
    public decimal this[decimal heading, int column] => rows.First(row => row[0] == heading)[column + 1]!.Value;

    /// <summary>The heading nearest to a value. Ruling: by difference, a tie going to the higher.</summary>
    public decimal Nearest(decimal value) =>
        Headings.Aggregate((best, next) => Math.Abs(next - value) <= Math.Abs(best - value) ? next : best);
}
