using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// Keeps, on one thread, the trials that lie under a threshold. With a sign of −1 it sees them negated, and so keeps
/// the upper tail.
/// </summary>
internal sealed class TailCollector(double sign, double threshold, int capacity)
{
    private double[] values = GC.AllocateUninitializedArray<double>(capacity + Tape.BlockLength);
    private int count;

    public double Threshold => threshold;

    public ReadOnlySpan<double> Values => values.AsSpan(0, count);

    /// <summary>Trials on the threshold are only counted: of an exact model, that is all of them.</summary>
    public int OnThreshold { get; private set; }

    /// <summary>Takes the first trials of a whole block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Add(Span<double> block, int length)
    {
        if (count + length > values.Length)
        {
            Grow();
        }

        var kept = values;
        var next = count;
        for (var first = 0; first < length; first += 64)
        {
            // One mask for 64 trials: a branch for each would be mispredicted too often.
            var mask = 0UL;
            for (var i = 0; i < 64; i += Tape.Lanes)
            {
                mask |=
                    LessThanOrEqual(LoadUnsafe(ref block[first + i]) * Create(sign), Create(threshold))
                        .ExtractMostSignificantBits() << i;
            }

            for (mask &= ulong.MaxValue >> Math.Max(0, first + 64 - length); mask != 0; mask &= mask - 1)
            {
                var value = sign * block[first + BitOperations.TrailingZeroCount(mask)];
                if (value < threshold)
                {
                    kept[next++] = value;
                }
                else
                {
                    OnThreshold++;
                }
            }
        }

        count = next;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref values, (int)Math.Min(Array.MaxLength, 2L * values.Length));
}
