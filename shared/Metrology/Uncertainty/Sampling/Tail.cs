namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// The smallest values of a sample, by rank. They are dealt into buckets by value, and a bucket is sorted only when a rank in it
/// is asked for: an interval needs few ranks, and sorting all would take longer than the trials did.
/// </summary>
internal sealed class Tail
{
    private readonly double threshold;
    private readonly double[] values;
    private readonly int[] ends;
    private readonly bool[] sorted;

    public Tail(TailCollector[] parts)
    {
        threshold = parts[0].Threshold;
        var (count, least, most) = (0, double.MaxValue, double.MinValue);
        foreach (var part in parts)
        {
            count += part.Values.Length;
            Count += part.Values.Length + part.OnThreshold;
            foreach (var value in part.Values)
            {
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
        }

        values = GC.AllocateUninitializedArray<double>(count);
        ends = new int[count / 64 + 2];
        sorted = new bool[ends.Length];
        var scale = (ends.Length - 2) / (most - least);
        Deal(parts, least, double.IsFinite(scale) ? scale : 0);
    }

    /// <summary>How many of the smallest values it knows.</summary>
    public int Count { get; }

    /// <summary>The value that has so many before it in rising order.</summary>
    public double this[int rank]
    {
        get
        {
            if (rank >= values.Length)
            {
                return threshold;
            }

            var (bucket, last) = (0, ends.Length - 1);
            while (bucket < last)
            {
                var middle = (bucket + last) / 2;
                (bucket, last) = ends[middle] > rank ? (bucket, middle) : (middle + 1, last);
            }

            if (!sorted[bucket])
            {
                var first = bucket == 0 ? 0 : ends[bucket - 1];
                Sort(values.AsSpan(first, ends[bucket] - first));
                sorted[bucket] = true;
            }

            return values[rank];
        }
    }

    /// <summary>Shell's sort. The framework's is not precompiled for doubles, and a short process would run it unoptimised.</summary>
    private static void Sort(Span<double> bucket)
    {
        for (var gap = bucket.Length; gap > 1; )
        {
            gap = gap < 5 ? 1 : (int)(gap * 0.4) | 1;
            for (var next = gap; next < bucket.Length; next++)
            {
                var (value, place) = (bucket[next], next);
                for (; place >= gap && bucket[place - gap] > value; place -= gap)
                {
                    bucket[place] = bucket[place - gap];
                }

                bucket[place] = value;
            }
        }
    }

    /// <summary>
    /// A counting sort. Each entry of <see cref="ends"/> starts as its bucket's first place, and moves on as the bucket
    /// fills.
    /// </summary>
    private void Deal(TailCollector[] parts, double least, double scale)
    {
        foreach (var part in parts)
        {
            foreach (var value in part.Values)
            {
                ends[(int)((value - least) * scale) + 1]++;
            }
        }

        for (var bucket = 1; bucket < ends.Length; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        foreach (var part in parts)
        {
            foreach (var value in part.Values)
            {
                values[ends[(int)((value - least) * scale)]++] = value;
            }
        }
    }
}
