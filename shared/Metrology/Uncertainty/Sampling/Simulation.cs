using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;
using static System.Runtime.Intrinsics.Vector512;

namespace Calibration.Metrology.Uncertainty.Sampling;

/// <summary>
/// One run of trials. They are cut into batches, each with its own random stream and its own sums, which are added in order:
/// so it does not matter which thread ran which. Only the tails are kept, since an interval's ends lie nowhere else.
/// </summary>
internal sealed class Simulation(Tape tape, ulong seed, int trials, CancellationToken cancellation)
{
    private const int BatchLength = 32 * Tape.BlockLength;

    private readonly double[] sums = new double[(trials - 1) / BatchLength + 1];
    private readonly double[] squares = new double[(trials - 1) / BatchLength + 1];
    private int batchesTaken;

    public static MonteCarloResult Run(Uncertain model, MonteCarloOptions options, CancellationToken cancellation)
    {
        var (trials, probability) = (options.Trials, options.CoverageProbability);
        var outside = trials - (int)(probability * trials + 0.5);
        if (!(probability > 0 && probability < 1) || trials < 2 || outside < 1 || options.Threads < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                "Monte Carlo needs a thread, a probability between 0 and 1, and enough trials to leave one outside the interval."
            );
        }

        // The first batch shows where the tails begin. With six standard deviations to spare, a second pass is all but never needed.
        var tape = new Tape(model);
        var pilotTrials = Math.Min(trials, BatchLength);
        var pilot = new Simulation(tape, options.Seed, pilotTrials, cancellation).Collect(
            1,
            double.IsFinite(model.Value) ? model.Value : 0,
            double.PositiveInfinity,
            double.PositiveInfinity,
            1
        );
        var expected = (double)outside / trials * pilotTrials;
        var centre = pilot[0][pilotTrials / 2];
        for (var spare = 6 * Math.Sqrt(expected) + 10; ; spare *= 2)
        {
            var rank = (int)Math.Min(expected + spare, pilotTrials);
            var run = new Simulation(tape, options.Seed, trials, cancellation);
            var tails =
                rank < pilotTrials
                    ? run.Collect(options.Threads, centre, pilot[0][rank], pilot[1][rank], (double)rank / pilotTrials)
                    : run.Collect(options.Threads, centre, double.PositiveInfinity, double.PositiveInfinity, 1);
            if (tails[0].Count >= outside && tails[1].Count >= outside)
            {
                return run.Summarise(centre, probability, new Intervals(tails[0], tails[1], outside));
            }
        }
    }

    /// <summary>Threads of its own, the caller's among them: a busy server's pool is neither waited for nor starved.</summary>
    private static void OnThreads(int count, Action<int> work)
    {
        ExceptionDispatchInfo? failure = null;
        var others = new Thread[count - 1];
        for (var i = 0; i < others.Length; i++)
        {
            var number = i + 1;
            others[i] = new Thread(() => Guarded(number)) { IsBackground = true };
            others[i].Start();
        }

        Guarded(0);
        foreach (var thread in others)
        {
            thread.Join();
        }

        failure?.Throw();

        void Guarded(int number)
        {
            try
            {
                work(number);
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    /// <summary>Runs every trial, and gives the lower tail and the negated upper one.</summary>
    private Tail[] Collect(
        int threads,
        double centre,
        double lowerThreshold,
        double upperThreshold,
        double fractionKept
    )
    {
        threads = Math.Min(threads, sums.Length);
        var capacity = (int)(trials * Math.Min(1, 1.5 * fractionKept / threads));
        TailCollector[][] parts = [new TailCollector[threads], new TailCollector[threads]];
        OnThreads(threads, thread =>
        {
            var workspace = new Workspace(tape);
            var lower = parts[0][thread] = new(1, lowerThreshold, capacity);
            var upper = parts[1][thread] = new(-1, upperThreshold, capacity);
            for (int batch; (batch = Interlocked.Increment(ref batchesTaken) - 1) < sums.Length; )
            {
                cancellation.ThrowIfCancellationRequested();
                RunBatch(batch, workspace, centre, lower, upper);
            }
        });

        var tails = new Tail[2];
        var sorters = Math.Min(threads, tails.Length);
        OnThreads(sorters, thread =>
        {
            for (var side = thread; side < tails.Length; side += sorters)
            {
                tails[side] = new(parts[side]);
            }
        });
        return tails;
    }

    private void RunBatch(int batch, Workspace workspace, double centre, TailCollector lower, TailCollector upper)
    {
        workspace.Random.Start(seed, batch);
        for (var left = Math.Min(BatchLength, trials - batch * BatchLength); left > 0; left -= Tape.BlockLength)
        {
            var block = workspace.NextBlock();
            for (var unused = left; unused < Tape.BlockLength; unused++)
            {
                block[unused] = centre;
            }

            AddToSums(batch, ref block[0], centre);
            lower.Add(block, Math.Min(left, Tape.BlockLength));
            upper.Add(block, Math.Min(left, Tape.BlockLength));
        }

        if (!double.IsFinite(squares[batch]))
        {
            throw new NotFiniteNumberException(
                "The model has no finite value for some values that its inputs can take."
            );
        }
    }

    /// <summary>
    /// Sums of distances from the centre: the squares of the values themselves would lose a small variance (7.6, note
    /// 1).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddToSums(int batch, ref double block, double centre)
    {
        var sum = Vector512<double>.Zero;
        var square = Vector512<double>.Zero;
        for (nuint i = 0; i < Tape.BlockLength; i += Tape.Lanes)
        {
            var distance = LoadUnsafe(ref block, i) - Create(centre);
            sum += distance;
            square += distance * distance;
        }

        var (total, totalSquare) = (0.0, 0.0);
        for (var lane = 0; lane < Tape.Lanes; lane++)
        {
            total += sum.GetElement(lane);
            totalSquare += square.GetElement(lane);
        }

        sums[batch] += total;
        squares[batch] += totalSquare;
    }

    private MonteCarloResult Summarise(double centre, double probability, Intervals intervals)
    {
        var (sum, square) = (0.0, 0.0);
        for (var batch = 0; batch < sums.Length; batch++)
        {
            sum += sums[batch];
            square += squares[batch];
        }

        var variance = Math.Max(0, square - sum * (sum / trials)) / (trials - 1);
        return new(
            centre + sum / trials,
            Math.Sqrt(variance),
            probability,
            intervals.Symmetric(),
            intervals.Shortest(),
            intervals.EndpointScatter()
        );
    }
}
