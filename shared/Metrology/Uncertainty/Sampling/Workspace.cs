using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>Runs a tape on one thread, a block of trials at a time.</summary>
internal sealed class Workspace
{
    private readonly Tape.Step[] steps;
    private readonly double[] memory;
    private readonly int start;

    public Workspace(Tape tape)
    {
        // Pinned and aligned: a vector that straddles two cache lines takes twice as long to load.
        steps = tape.Steps;
        memory = GC.AllocateArray<double>(tape.WorkspaceLength + Tape.Lanes, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & 63) / sizeof(double);
        foreach (var step in steps)
        {
            for (var lane = 0; lane < Tape.Lanes && step.Operation == Operation.Constant; lane++)
            {
                memory[start + step.Offset + lane] = step.Node.Value;
            }
        }
    }

    public RandomSource Random { get; } = new();

    /// <summary>The model's values in the next block of trials. They last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<double> NextBlock()
    {
        foreach (var step in steps)
        {
            switch (step.Operation)
            {
                case Operation.Constant:
                    break;
                case Operation.Input or Operation.StudentScale:
                    Draw(step);
                    break;
                case Operation.Sin or Operation.Cos:
                    Trigonometric(step);
                    break;
                case Operation.Power or Operation.Atan or Operation.Exp or Operation.Log:
                    OneByOne(step, 0);
                    break;
                default:
                    Arithmetic(step);
                    break;
            }
        }

        return BlockOf(steps[^1]);
    }

    private Span<double> BlockOf(Tape.Step step) => new(memory, start + step.Offset, Tape.BlockLength);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(Tape.Step step)
    {
        var block = BlockOf(step);
        switch (step.Node)
        {
            case Input { Distribution: Distribution.Normal } input:
                Random.Normal(ref block[0], input.Value, input.StandardUncertainty);
                break;
            case Input { Distribution: Distribution.Rectangular } input:
                Random.Rectangular(ref block[0], input.Value, input.StandardUncertainty * Math.Sqrt(3));
                break;
            case Input { Distribution: Distribution.Triangular } input:
                Random.Triangular(block, input.Value, input.StandardUncertainty * Math.Sqrt(6));
                break;
            case Input input:
                Random.Arcsine(block, input.Value, input.StandardUncertainty * Math.Sqrt(2));
                break;
            default:
                Random.StudentScale(block, step.Node.Value);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Arithmetic(Tape.Step step)
    {
        ref var x = ref memory[start + step.Left!.Offset];
        ref var y = ref memory[start + step.Right!.Offset];
        ref var z = ref memory[start + step.Offset];
        var xMask = step.Left.Mask;
        var yMask = step.Right.Mask;
        switch (step.Operation)
        {
            case Operation.Add:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    (LoadUnsafe(ref x, i & xMask) + LoadUnsafe(ref y, i & yMask)).StoreUnsafe(ref z, i);
                }

                break;
            case Operation.Subtract:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    (LoadUnsafe(ref x, i & xMask) - LoadUnsafe(ref y, i & yMask)).StoreUnsafe(ref z, i);
                }

                break;
            case Operation.Multiply:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    (LoadUnsafe(ref x, i & xMask) * LoadUnsafe(ref y, i & yMask)).StoreUnsafe(ref z, i);
                }

                break;
            case Operation.Divide:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    (LoadUnsafe(ref x, i & xMask) / LoadUnsafe(ref y, i & yMask)).StoreUnsafe(ref z, i);
                }

                break;
            case Operation.Sqrt:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    Sqrt(LoadUnsafe(ref x, i)).StoreUnsafe(ref z, i);
                }

                break;
            case Operation.Abs:
                for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
                {
                    Abs(LoadUnsafe(ref x, i)).StoreUnsafe(ref z, i);
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Trigonometric(Tape.Step step)
    {
        ref var x = ref memory[start + step.Left!.Offset];
        ref var z = ref memory[start + step.Offset];
        for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
        {
            var angles = LoadUnsafe(ref x, i);
            if (step.Operation == Operation.Cos && LessThanAll(Abs(angles), Create(Math.PI / 4)))
            {
                VectorMath.CosNearZero(angles).StoreUnsafe(ref z, i);
                continue;
            }

            if (GreaterThanAny(Abs(angles), Create(VectorMath.LargestAngle)))
            {
                OneByOne(step, (int)i);
                return;
            }

            VectorMath.SinCos(angles, out var sin, out var cos);
            (step.Operation == Operation.Sin ? sin : cos).StoreUnsafe(ref z, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void OneByOne(Tape.Step step, int from)
    {
        for (var i = from; i < Tape.BlockLength; i++)
        {
            var x = memory[start + step.Left!.Offset + (i & (int)step.Left.Mask)];
            memory[start + step.Offset + i] = step.Operation switch
            {
                Operation.Power => Math.Pow(x, memory[start + step.Right!.Offset + (i & (int)step.Right.Mask)]),
                Operation.Atan => Math.Atan(x),
                Operation.Exp => Math.Exp(x),
                Operation.Log => Math.Log(x),
                Operation.Sin => Math.Sin(x),
                _ => Math.Cos(x),
            };
        }
    }
}
