using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>The forward-backward algorithm: what a model makes of each slice, given the whole of its shot.</summary>
internal sealed class ParitySmoother(ParitySlices slices, CancellationToken cancellation)
{
    // Keeps a slice that contradicts every likely state from underflowing.
    private const double MostEvidence = 60;

    // A product of likelihoods goes into the logarithm before it leaves the range of a double.
    private const double LargestProduct = 1e100;

    private static readonly PerState[] Signs =
        [PerState.From(state => Parity(state, 0)), PerState.From(state => Parity(state, 1))];

    // By channel and slice, the square root of the odds for even parity.
    private readonly double[][] evidence = [new double[slices.Count], new double[slices.Count]];

    // The forward probabilities before each slice of a shot.
    private readonly PerState[] before = new PerState[slices.Longest + 1];

    public ParitySlices Slices => slices;

    /// <summary>By channel and slice, the mean parity in the latest run.</summary>
    public double[][] Parities { get; } = [new double[slices.Count], new double[slices.Count]];

    public ParityCounts Run(ParityModel model)
    {
        cancellation.ThrowIfCancellationRequested();
        double logOdds = Weigh(model, 0) + Weigh(model, 1);
        var counts = new ParityCounts(slices);
        var plan = new Plan(
            model.InjectedAt ?? -1,
            Transition.Of(_ => model.Chances(Starts), counts.Started),
            Transition.Of(_ => model.Chances(Injections), counts.Injected),
            Transition.Of(model.ChancesFrom, counts.Moved));
        before[0] = PerState.From(state => state == model.Initial ? 1 : 0);
        for (int shot = 0; shot < slices.Shots; shot++)
        {
            var (first, end) = slices.Of(shot);
            logOdds += Forward(plan, first, end - first);
            Backward(plan, first, end - first, counts.FlipsAt);
        }

        counts.Close(model, Parities, logOdds);
        return counts;
    }

    // Fills in a channel's evidence. Returns the log likelihood that its limit took away.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(ParityModel model, int channel)
    {
        double slope = model.Shrink(channel) * model.Gain(channel) / model.Variance(channel);
        double[] row = slices.Centred(model, channel, slope, evidence[channel]);
        double lost = 0;
        foreach (ref double half in row.AsSpan())
        {
            if (Math.Abs(half) > MostEvidence)
            {
                lost += Math.Abs(half) - MostEvidence;
                half = Math.CopySign(MostEvidence, half);
            }
        }

        TensorPrimitives.Exp<double>(row, row);
        return lost;
    }

    // Returns the log likelihood, over that of noise about the offsets.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward(Plan plan, int first, int count)
    {
        double logOdds = 0;
        double product = 1;
        var last = before[0];
        for (int slice = 0; slice < count; slice++)
        {
            var chances = plan.Before(slice).Chances;
            var next = Likelihoods(first + slice) * ((last * chances[0]) + (last * chances[1]).Flipped(1)
                + (last * chances[2]).Flipped(2) + (last * chances[3]).Flipped(3));
            double total = next.Sum;
            before[slice + 1] = last = next * (1 / total);
            product *= total;
            if (product is > LargestProduct or < 1 / LargestProduct)
            {
                logOdds += Math.Log(product);
                product = 1;
            }
        }

        return logOdds + Math.Log(product);
    }

    // The backward probabilities are scaled so that, times the forward ones, they are the posterior.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Plan plan, int first, int count, double[] flipsAt)
    {
        var later = new PerState(Vector256<double>.One, Vector256<double>.One);
        for (int slice = count - 1; slice >= 0; slice--)
        {
            var posterior = before[slice + 1] * later;
            Parities[0][first + slice] = (posterior * Signs[0]).Sum;
            Parities[1][first + slice] = (posterior * Signs[1]).Sum;

            var (chances, moves) = plan.Before(slice);
            var ahead = later * Likelihoods(first + slice);
            var stay = chances[0] * ahead;
            var one = chances[1] * ahead.Flipped(1);
            var two = chances[2] * ahead.Flipped(2);
            var three = chances[3] * ahead.Flipped(3);
            later = stay + one + two + three;
            double scale = 1 / (before[slice] * later).Sum;
            later *= scale;

            var from = before[slice] * scale;
            moves[0] += from * stay;
            moves[1] += from * one;
            moves[2] += from * two;
            moves[3] += from * three;
            flipsAt[slice] += (from * (one + two + three)).Sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PerState Likelihoods(int slice)
    {
        double even = evidence[0][slice] * evidence[1][slice];
        double firstOdd = evidence[1][slice] / evidence[0][slice];
        double bothOdd = 1 / even;
        double secondOdd = 1 / firstOdd;
        return new(Vector256.Create(even, firstOdd, bothOdd, secondOdd), Vector256.Create(secondOdd, bothOdd, firstOdd, even));
    }

    // For each move, its probability from each state, and how often it was made.
    private readonly record struct Transition(PerState[] Chances, PerState[] Counts)
    {
        public static Transition Of(Func<int, double[]> chancesFrom, PerState[] counts)
        {
            double[][] chances = [.. Enumerable.Range(0, States).Select(chancesFrom)];
            return new([.. Enumerable.Range(0, Moves).Select(move => PerState.From(state => chances[state][move]))], counts);
        }
    }

    private sealed record Plan(int InjectedAt, Transition Start, Transition Injection, Transition Usual)
    {
        public Transition Before(int slice) => slice switch
        {
            0 => Start,
            _ when slice == InjectedAt => Injection,
            _ => Usual,
        };
    }
}
