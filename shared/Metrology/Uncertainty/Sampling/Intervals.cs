namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>The coverage intervals [y(r), y(r + q)] of JCGM 101 7.7, for r from 1 to M − q. Here r counts from zero.</summary>
/// <param name="lower">The smallest trials.</param>
/// <param name="upper">The largest trials, negated.</param>
/// <param name="count">M − q.</param>
internal sealed class Intervals(Tail lower, Tail upper, int count)
{
    private int Middle => (count - 1) / 2;

    public CoverageInterval Symmetric() => At(Middle);

    public CoverageInterval Shortest() => At(Search(0, count - 1, Middle));

    /// <summary>The number of trials beyond a quantile scatters by about its square root, and the ends move with it.</summary>
    public double EndpointScatter()
    {
        var ranks = (int)Math.Ceiling(Math.Sqrt(Middle + 1));
        var (before, after) = (Math.Max(0, Middle - ranks), Math.Min(count - 1, Middle + ranks));
        return after == before
            ? double.PositiveInfinity
            : Math.Max(Low(after) - Low(before), High(after) - High(before)) * ranks / (after - before);
    }

    private double Low(int r) => lower[r];

    private double High(int r) => -upper[count - 1 - r];

    private CoverageInterval At(int r) => new(Low(r), High(r));

    /// <summary>
    /// Branch and bound: both ends rise with r, so no interval from first to last is shorter than High(first) −
    /// Low(last).
    /// </summary>
    private int Search(int first, int last, int best)
    {
        if (High(first) - Low(last) >= High(best) - Low(best))
        {
            return best;
        }

        var middle = first + (last - first) / 2;
        return first == last ? first : Search(middle + 1, last, Search(first, middle, best));
    }
}
