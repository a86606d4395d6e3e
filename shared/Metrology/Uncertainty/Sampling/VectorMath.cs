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
    private const long RounderBits = 0x4338000000000000;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;

    // What the nearest double leaves of π/2.
    private const double HalfPiRest = 6.123233995736766e-17;

    /// <summary>The logarithm of positive, normal numbers: x = m·2^e with m near 1, and ln m = 2·artanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        var e = (x.AsInt64() - Create(RootHalfBits)) >> 52;
        var m = (x.AsInt64() - (e << 52)).AsDouble();
        var s = (m - Create(1.0)) / (m + Create(1.0));
        var z = s * s;
        var series = FusedMultiplyAdd(z, Create(2.0 / 19), Create(2.0 / 17));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 15));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 13));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 11));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 9));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 7));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 5));
        series = FusedMultiplyAdd(z, series, Create(2.0 / 3));
        series = FusedMultiplyAdd(z, series, Create(2.0));
        return FusedMultiplyAdd((e + Create(RounderBits)).AsDouble() - Create(Rounder), Create(0.6931471805599453), s * series);
    }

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

        var c = FusedMultiplyAdd(z, Create(1.0 / 20922789888000), Create(-1.0 / 87178291200));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 479001600));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 3628800));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 40320));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 720));
        c = FusedMultiplyAdd(z, c, Create(1.0 / 24));
        c = FusedMultiplyAdd(z, c, Create(-1.0 / 2));
        c = FusedMultiplyAdd(z, c, Create(1.0));

        // An odd k swaps the two; the second bit of k, or of k + 1, is the sign.
        var odd = quadrant.AsInt64() << 63;
        var sign = (quadrant.AsInt64() << 62) & Create(long.MinValue);
        var swap = (s.AsInt64() ^ c.AsInt64()) & (odd >> 63);
        sin = (s.AsInt64() ^ swap ^ sign).AsDouble();
        cos = (c.AsInt64() ^ swap ^ sign ^ odd).AsDouble();
    }
}
