using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// Elementary functions of eight doubles, good to a few units of the last place. The framework's own give other last bits on other
/// processors; these use only operations that IEEE 754 defines exactly.
/// </summary>
internal static class VectorMath
{
    /// <summary>The largest angle, in radians, that <see cref="SinCos"/> reduces accurately.</summary>
    public const double LargestAngle = 1e6;

    // Adding 1.5·2⁵² rounds a double to a whole number, and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    // What the nearest double leaves of π/2.
    private const double HalfPiRest = 6.123233995736766e-17;

    /// <summary>x = k·π/2 + r with |r| ≤ π/4, then Taylor's series in r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCos(Vector512<double> x, out Vector512<double> sin, out Vector512<double> cos)
    {
        var quadrant = FusedMultiplyAdd(x, Create(2 / Math.PI), Create(Rounder));
        var k = quadrant - Create(Rounder);
        var r = FusedMultiplyAdd(k, Create(-HalfPiRest), FusedMultiplyAdd(k, Create(-Math.PI / 2), x));
        var z = r * r;

        var s = FusedMultiplyAdd(z, Create(-1.0 / 1307674368000), Create(1.0 / 6227020800));
        s = FusedMultiplyAdd(z, s, Create(-1.0 / 39916800));
        s = FusedMultiplyAdd(z, s, Create(1.0 / 362880));
        s = FusedMultiplyAdd(z, s, Create(-1.0 / 5040));
        s = FusedMultiplyAdd(z, s, Create(1.0 / 120));
        s = FusedMultiplyAdd(z, s, Create(-1.0 / 6));
        s = FusedMultiplyAdd(z * r, s, r);

        var c = CosNearZero(r);

        // An odd k swaps the two; the second bit of k, or of k + 1, is the sign.
        var odd = quadrant.AsInt64() << 63;
        var sign = (quadrant.AsInt64() << 62) & Create(long.MinValue);
        var swap = (s.AsInt64() ^ c.AsInt64()) & (odd >> 63);
        sin = (s.AsInt64() ^ swap ^ sign).AsDouble();
        cos = (c.AsInt64() ^ swap ^ sign ^ odd).AsDouble();
    }

    /// <summary>The cosine of angles within ±π/4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> CosNearZero(Vector512<double> x)
    {
        var z = x * x;
        var c = FusedMultiplyAdd(z, Create(1.0 / 20922789888000), Create(-1.0 / 87178291200));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 479001600));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 3628800));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 40320));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 720));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 24));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 2));
        return FusedMultiplyAdd(z, c, Create(1.0));
    }
}
