using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>Fills blocks with random draws.</summary>
internal sealed class RandomSource
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    private readonly long[] state = new long[Xoshiro.StateLength];

    /// <summary>Starts the numbered stream of a seed. SplitMix64 makes the state, so that near seeds give unrelated streams.</summary>
    public void Start(ulong seed, int stream)
    {
        var position = Mix(seed + GoldenRatio) + (ulong)stream * (ulong)state.Length * GoldenRatio;
        for (var i = 0; i < state.Length; i++)
        {
            state[i] = (long)Mix(position += GoldenRatio);
        }
    }

    /// <summary>Draws from between middle − halfWidth and middle + halfWidth: the middles of 2³² equal parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Rectangular(ref double block, double middle, double halfWidth)
    {
        // Under the exponent of 2.0, 32 bits and a closing one make a number between 2 and 4.
        var random = Create(0x000FFFFFFFF00000);
        var rest = Create(0x4000000000080000);
        var generator = new Xoshiro(state);
        for (nuint i = 0; i < Tape.BlockLength; i += 2 * Tape.Lanes)
        {
            var bits = generator.Next();
            FusedMultiplyAdd(
                    (((bits >>> 12) & random) | rest).AsDouble() - Create(3.0),
                    Create(halfWidth),
                    Create(middle)
                )
                .StoreUnsafe(ref block, i);
            FusedMultiplyAdd(
                    (((bits << 20) & random) | rest).AsDouble() - Create(3.0),
                    Create(halfWidth),
                    Create(middle)
                )
                .StoreUnsafe(ref block, i + Tape.Lanes);
        }

        generator.Save(state);
    }

    /// <summary>The radii come first and wait in the block: two short loops run faster than one long one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Normal(ref double block, double mean, double standardDeviation)
    {
        var generator = new Xoshiro(state);
        for (nuint i = 0; i < Tape.BlockLength; i += 4 * Tape.Lanes)
        {
            BoxMuller.Radius(generator.Next().AsInt32()).AsDouble().StoreUnsafe(ref block, i);
        }

        var scale = Create(standardDeviation);
        var shift = Create(mean);
        for (nuint i = 0; i < Tape.BlockLength; i += 4 * Tape.Lanes)
        {
            var radius = LoadUnsafe(ref block, i).AsSingle();
            BoxMuller.Direction(generator.Next().AsInt32(), out var x, out var y);
            x *= radius;
            y *= radius;
            FusedMultiplyAdd(WidenLower(x), scale, shift).StoreUnsafe(ref block, i);
            FusedMultiplyAdd(WidenUpper(x), scale, shift).StoreUnsafe(ref block, i + Tape.Lanes);
            FusedMultiplyAdd(WidenLower(y), scale, shift).StoreUnsafe(ref block, i + 2 * Tape.Lanes);
            FusedMultiplyAdd(WidenUpper(y), scale, shift).StoreUnsafe(ref block, i + 3 * Tape.Lanes);
        }

        generator.Save(state);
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

    /// <summary>
    /// √(ν/χ²). χ²/2 is a gamma variable of shape ν/2: one of shape ν/2 + 1 by Marsaglia and Tsang's rejection, times
    /// U^(2/ν).
    /// </summary>
    public void StudentScale(Span<double> block, double degreesOfFreedom)
    {
        Span<double> normal = stackalloc double[Tape.BlockLength];
        Span<double> uniform = stackalloc double[Tape.BlockLength];
        var shape = degreesOfFreedom / 2;
        var d = shape + 2.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        Rectangular(ref block[0], 0.5, -0.5);
        for (var filled = 0; filled < Tape.BlockLength; )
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
