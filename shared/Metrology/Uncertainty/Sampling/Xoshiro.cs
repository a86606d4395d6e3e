using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// Eight xoshiro256+ generators (Blackman and Vigna) that run side by side. A loop works on a copy, which stays in
/// registers.
/// </summary>
internal struct Xoshiro
{
    public const int StateLength = 4 * Tape.Lanes;

    private Vector512<long> s0;
    private Vector512<long> s1;
    private Vector512<long> s2;
    private Vector512<long> s3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Xoshiro(long[] state)
    {
        s0 = Vector512.LoadUnsafe(ref state[0]);
        s1 = Vector512.LoadUnsafe(ref state[Tape.Lanes]);
        s2 = Vector512.LoadUnsafe(ref state[2 * Tape.Lanes]);
        s3 = Vector512.LoadUnsafe(ref state[3 * Tape.Lanes]);
    }

    /// <summary>64 bits from each. The lowest three are the generator's weakest, and decide nothing but a draw's last digit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<long> Next()
    {
        var bits = s0 + s3;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 45) | (s3 >>> 19);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Save(long[] state)
    {
        s0.StoreUnsafe(ref state[0]);
        s1.StoreUnsafe(ref state[Tape.Lanes]);
        s2.StoreUnsafe(ref state[2 * Tape.Lanes]);
        s3.StoreUnsafe(ref state[3 * Tape.Lanes]);
    }
}
