using System.Runtime.CompilerServices;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>The forward-backward algorithm: what a model makes of each slice, given the whole of its shot.</summary>
internal sealed class ParitySmoother(ParitySlices slices, CancellationToken cancellation)
{
    // Keeps a slice that contradicts every likely state from underflowing.
    private const double MostEvidence = 60;

    // Bit 0 is set where channel 0 is odd, and bit 1 for channel 1.
    private static ReadOnlySpan<byte> Syndromes => [0, 1, 3, 2, 2, 3, 1, 0];

    // Half the log odds of even parity, and then the odds' square root.
    private readonly double[][] evidence = [new double[slices.Count], new double[slices.Count]];

    // The forward probabilities before each slice of a shot.
    private readonly double[] before = new double[States * (slices.Longest + 1)];

    public ParitySlices Slices => slices;

    /// <summary>By channel and slice, the mean parity in the latest run.</summary>
    public double[][] Parities { get; } = [new double[slices.Count], new double[slices.Count]];

    public ParityCounts Run(ParityModel model)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int channel = 0; channel < Channels; channel++)
        {
            slices.Centred(model, channel, model.Shrink(channel) * model.Gain(channel) / model.Variance(channel), evidence[channel]);
        }

        var counts = new ParityCounts(slices);
        double[] ForAll(int group) => [.. Enumerable.Repeat(model.Chances(group), States).SelectMany(chances => chances)];
        double[] usual = [.. Enumerable.Range(0, States).SelectMany(model.ChancesFrom)];
        var plan = new Plan(model.InjectedAt ?? -1, new(ForAll(Starts), counts.Started), new(ForAll(Injections), counts.Injected), new(usual, counts.Moved));
        Array.Clear(before, 0, States);
        before[model.Initial] = 1;
        double logOdds = 0;
        for (int shot = 0; shot < slices.Shots; shot++)
        {
            var (first, end) = slices.Of(shot);
            logOdds += Forward(plan, first, end - first);
            Backward(plan, first, end - first, counts.FlipsAt);
        }

        counts.Close(model, Parities, logOdds);
        return counts;
    }

    // Returns the log likelihood, over that of noise about the offsets.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Forward(Plan plan, int first, int count)
    {
        Span<double> weights = stackalloc double[4];
        double logOdds = 0;
        for (int slice = 0; slice < count; slice++)
        {
            foreach (double[] row in evidence)
            {
                double kept = Math.Clamp(row[first + slice], -MostEvidence, MostEvidence);
                logOdds += Math.Abs(row[first + slice] - kept);
                row[first + slice] = Math.Exp(kept);
            }

            Weigh(first + slice, weights);
            double[] chances = plan.Before(slice).Chances;
            var last = before.AsSpan(States * slice, States);
            var next = before.AsSpan(States * (slice + 1), States);
            double total = 0;
            for (int state = 0; state < States; state++)
            {
                double sum = 0;
                for (int move = 0; move < Moves; move++)
                {
                    int from = After(state, move);
                    sum += last[from] * chances[(Moves * from) + move];
                }

                total += next[state] = sum * weights[Syndromes[state]];
            }

            logOdds += Math.Log(total);
            Scale(next, 1 / total);
        }

        return logOdds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Plan plan, int first, int count, double[] flipsAt)
    {
        Span<double> weights = stackalloc double[4];
        Span<double> later = stackalloc double[States];
        Span<double> ahead = stackalloc double[States];
        later.Fill(1);
        for (int slice = count - 1; slice >= 0; slice--)
        {
            Weigh(first + slice, weights);
            NoteParities(first + slice, before.AsSpan(States * (slice + 1), States), later);
            for (int state = 0; state < States; state++)
            {
                ahead[state] = later[state] * weights[Syndromes[state]];
            }

            var (chances, moves) = plan.Before(slice);
            var last = before.AsSpan(States * slice, States);
            double total = 0;
            for (int state = 0; state < States; state++)
            {
                later[state] = 0;
                for (int move = 0; move < Moves; move++)
                {
                    later[state] += chances[(Moves * state) + move] * ahead[After(state, move)];
                }

                total += last[state] * later[state];
            }

            // From here on, the forward and the backward probabilities multiply to the posterior.
            Scale(later, 1 / total);
            Scale(ahead, 1 / total);
            double flips = 0;
            for (int at = 0; at < States * Moves; at++)
            {
                double posterior = last[at >> 2] * chances[at] * ahead[After(at >> 2, at & 3)];
                moves[at] += posterior;
                flips += (at & 3) == 0 ? 0 : posterior;
            }

            flipsAt[slice] += flips;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(int slice, Span<double> weights)
    {
        double first = evidence[0][slice];
        double second = evidence[1][slice];
        weights[0] = first * second;
        weights[1] = second / first;
        weights[2] = 1 / weights[1];
        weights[3] = 1 / weights[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteParities(int slice, ReadOnlySpan<double> forward, ReadOnlySpan<double> backward)
    {
        static double Both(ReadOnlySpan<double> one, ReadOnlySpan<double> other, int state) =>
            (one[state] * other[state]) + (one[state ^ 7] * other[state ^ 7]);
        double bothOdd = Both(forward, backward, 2);
        Parities[0][slice] = 1 - (2 * (Both(forward, backward, 1) + bothOdd));
        Parities[1][slice] = 1 - (2 * (Both(forward, backward, 4) + bothOdd));
    }

    // The probability of each move from each state, and how often it was made.
    private readonly record struct Transition(double[] Chances, double[] Counts);

    private sealed record Plan(int InjectedAt, Transition Start, Transition Injection, Transition Usual)
    {
        public Transition Before(int slice) => slice == 0 ? Start : slice == InjectedAt ? Injection : Usual;
    }
}
