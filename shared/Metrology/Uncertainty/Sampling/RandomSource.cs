using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>Fills blocks with random draws, from eight xoshiro256+ generators (Blackman and Vigna) that run side by side.</summary>
internal sealed class RandomSource
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private readonly long[] state = new long[4 * Tape.Lanes];

    /// <summary>Starts the numbered stream of a seed. SplitMix64 makes the state, so that near seeds give unrelated streams.</summary>
    public void Start(ulong seed, int stream)
    {
        var position = Mix(seed + GoldenRatio) + (ulong)stream * (ulong)state.Length * GoldenRatio;
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = (long)Mix(position += GoldenRatio);
        }
    }

    /// <summary>Draws from [middle − halfWidth, middle + halfWidth), with 52 random bits each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Rectangular(ref double block, double middle, double halfWidth)
    {
        var s0 = LoadUnsafe(ref state[0]);
        var s1 = LoadUnsafe(ref state[Tape.Lanes]);
        var s2 = LoadUnsafe(ref state[2 * Tape.Lanes]);
        var s3 = LoadUnsafe(ref state[3 * Tape.Lanes]);
        for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
        {
            // Under the exponent of 2.0, the bits make a number from 2 to 4.
            var unit = (((s0 + s3) >>> 12) | Create(0x4000000000000000)).AsDouble() - Create(3.0);
            FusedMultiplyAdd(unit, Create(halfWidth), Create(middle)).StoreUnsafe(ref block, i);
            var shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = (s3 << 45) | (s3 >>> 19);
        }

        s0.StoreUnsafe(ref state[0]);
        s1.StoreUnsafe(ref state[Tape.Lanes]);
        s2.StoreUnsafe(ref state[2 * Tape.Lanes]);
        s3.StoreUnsafe(ref state[3 * Tape.Lanes]);
    }

    /// <summary>Box–Muller (JCGM 101 C.4): the block's first half gives the radii, its second the angles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Normal(ref double block, double mean, double standardDeviation)
    {
        const int Half = Tape.BlockLength / 2;
        Rectangular(ref block, 0.5, -0.5);
        for (nuint i = 0; i < Half; i += Tape.Lanes)
        {
            (Sqrt(VectorMath.Log(LoadUnsafe(ref block, i)) * Create(-2.0)) * Create(standardDeviation)).StoreUnsafe(ref block, i);
        }

        for (nuint i = 0; i < Half; i += Tape.Lanes)
        {
            var radius = LoadUnsafe(ref block, i);
            VectorMath.SinCos(LoadUnsafe(ref block, i + Half) * Create(2 * Math.PI), out var sin, out var cos);
            FusedMultiplyAdd(radius, sin, Create(mean)).StoreUnsafe(ref block, i);
            FusedMultiplyAdd(radius, cos, Create(mean)).StoreUnsafe(ref block, i + Half);
        }
    }

    /// <summary>JCGM 101 6.4.5: the sum of two rectangular draws.</summary>
    public void Triangular(Span<double> block, double middle, double halfWidth)
    {
        Span<double> second = stackalloc double[Tape.BlockLength];
        Rectangular(ref block[0], middle, halfWidth / 2);
        Rectangular(ref second[0], 0, halfWidth / 2);
        for (var i = 0; i < Tape.BlockLength; i += Tape.Lanes)
        {
            (LoadUnsafe(ref block[i]) + LoadUnsafe(ref second[i])).StoreUnsafe(ref block[i]);
        }
    }

    /// <summary>JCGM 101 6.4.6: the sine of a rectangular phase.</summary>
    public void Arcsine(Span<double> block, double middle, double halfWidth)
    {
        Rectangular(ref block[0], 0, Math.PI);
        for (var i = 0; i < Tape.BlockLength; i += Tape.Lanes)
        {
            VectorMath.SinCos(LoadUnsafe(ref block[i]), out var sin, out _);
            FusedMultiplyAdd(sin, Create(halfWidth), Create(middle)).StoreUnsafe(ref block[i]);
        }
    }

    /// <summary>√(ν/χ²). χ²/2 is a gamma variable of shape ν/2: one of shape ν/2 + 1 by Marsaglia and Tsang's rejection, times U^(2/ν).</summary>
    public void StudentScale(Span<double> block, double degreesOfFreedom)
    {
        Span<double> normal = stackalloc double[Tape.BlockLength];
        Span<double> uniform = stackalloc double[Tape.BlockLength];
        var shape = degreesOfFreedom / 2;
        var d = shape + 2.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        Rectangular(ref block[0], 0.5, -0.5);
        for (var filled = 0; filled < Tape.BlockLength;)
        {
            Normal(ref normal[0], 0, 1);
            Rectangular(ref uniform[0], 0.5, -0.5);
            for (var i = 0; i < Tape.BlockLength && filled < Tape.BlockLength; i++)
            {
                var root = 1 + c * normal[i];
                var v = root * root * root;
                if (v > 0 && Math.Log(uniform[i]) < normal[i] * normal[i] / 2 + d * (1 - v + Math.Log(v)))
                {
                    block[filled] = Math.Sqrt(shape / (d * v * Math.Pow(block[filled], 1 / shape)));
                    filled++;
                }
            }
        }
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
