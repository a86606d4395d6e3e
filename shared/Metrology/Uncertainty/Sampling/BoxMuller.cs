using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// Standard normal draws (JCGM 101 C.4), sixteen pairs at a time. They are made in single precision, and widened before they are scaled:
/// so a draw is good to a millionth of its input's standard uncertainty, however small that is beside the estimate. None lies beyond
/// 6.55, where one true draw in 10¹⁰ would.
/// </summary>
internal static class BoxMuller
{
    private const int RootHalfBits = 0x3F3504F3;

    /// <summary>√(−2·ln u), for a uniform u = m·2^e with m near 1, and ln m = 2·artanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Radius(Vector512<int> bits)
    {
        var u = (ConvertToSingle((bits >>> 1) | Create(1)) * Create(1f / 2147483648)).AsInt32();
        var e = (u - Create(RootHalfBits)) >> 23;
        var m = (u - (e << 23)).AsSingle();
        var s = (m - Create(1f)) / (m + Create(1f));
        var z = s * s;
        var series = FusedMultiplyAdd(z, Create(-4f / 7), Create(-4f / 5));
        series = FusedMultiplyAdd(z, series, Create(-4f / 3));
        series = FusedMultiplyAdd(z, series, Create(-4f));
        return Sqrt(FusedMultiplyAdd(ConvertToSingle(e), Create(-2 * 0.69314718f), s * series));
    }

    /// <summary>A point of the unit circle. The top 24 bits give an angle within ±π/4, and two more say about which half-axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Direction(Vector512<int> bits, out Vector512<float> x, out Vector512<float> y)
    {
        const float Step = MathF.PI / 2 / (1 << 24);
        var angle = FusedMultiplyAdd(ConvertToSingle(bits >> 8), Create(Step), Create(Step / 2));
        var z = angle * angle;

        var sin = FusedMultiplyAdd(z, Create(1f / 362880), Create(-1f / 5040));
        sin = FusedMultiplyAdd(z, sin, Create(1f / 120));
        sin = FusedMultiplyAdd(z, sin, Create(-1f / 6));
        sin = FusedMultiplyAdd(z * angle, sin, angle);

        var cos = FusedMultiplyAdd(z, Create(1f / 40320), Create(-1f / 720));
        cos = FusedMultiplyAdd(z, cos, Create(1f / 24));
        cos = FusedMultiplyAdd(z, cos, Create(-1f / 2));
        cos = FusedMultiplyAdd(z, cos, Create(1f));

        var along = cos.AsInt32() ^ ((bits << 24) & Create(int.MinValue));
        var swap = (along ^ sin.AsInt32()) & ((bits << 25) >> 31);
        x = (along ^ swap).AsSingle();
        y = (sin.AsInt32() ^ swap).AsSingle();
    }
}
