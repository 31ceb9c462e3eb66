using System.Runtime.CompilerServices;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// The product of three smoothed channels in each slice of a shot, averaged over the shots. Only a stabilizer's channels give a
/// mean. It starts positive if their signs are right, and fades as the shots gather errors.
/// </summary>
internal sealed class TripleProducts
{
    /// <summary>Standard errors that chance does not reach in 220 triples.</summary>
    public const double LeastSigmas = 5.5;

    // In units of 1/γ of an outer channel.
    private const double SliceDecays = 3;
    private const double SmoothingDecays = 0.8;

    // Neighbouring slices share some noise, which adds this much to the variance of a sum.
    private const double Overlap = 1.3;
    private const int FewestSlices = 24;

    private readonly double[][] sums;
    private readonly double[] squares;

    /// <param name="reader">The recording.</param>
    /// <param name="input">Makes the steps.</param>
    /// <param name="storage">Each from the end of the blanking on.</param>
    /// <param name="triples">The channels to multiply.</param>
    /// <param name="decay">γ of an outer channel, per tick.</param>
    /// <param name="mostSlices">Of all the shots together.</param>
    public TripleProducts(
        StretchReader reader, InputSettings input, Stretch[] storage, int[][] triples, double decay, int mostSlices)
    {
        int length = (int)Math.Max(1, Math.Round(SliceDecays / decay / input.Decimate));
        int lag = input.LagTicks.Max();
        SliceTicks = length * input.Decimate;
        Keep = Math.Exp(-decay * input.Decimate / SmoothingDecays);

        // The first slice remembers the gauge qubits' start, and is left out.
        int mostInShot = Math.Max(FewestSlices, mostSlices / storage.Length);
        Count = (int)Math.Clamp(((storage.UsualTicks() - lag) / SliceTicks) - 1, 0, mostInShot);
        long ticks = ((Count + 1L) * SliceTicks) + lag;
        var starts = storage.Where(shot => shot.Ticks >= ticks).Take(mostSlices / FewestSlices)
            .Cut(shot => (0, shot.First + ticks));
        Shots = starts.Length;
        sums = [.. triples.Select(_ => new double[Count])];
        squares = new double[triples.Length];
        float[][] rows = [.. input.Code.Channels.Select(_ => new float[length])];
        float[] smooth = new float[rows.Length];
        long step = 0;
        foreach (var (begins, steps) in reader.Steps(input, starts))
        {
            if (begins)
            {
                Array.Clear(smooth);
                step = 0;
            }

            for (int first = 0, count; first < steps.Length; first += count)
            {
                count = (int)Math.Min(steps.Length - first, length - (step % length));
                Smooth(steps.Slice(first, count), smooth, rows, (int)(step % length));
                step += count;
                if (step % length == 0 && step > length)
                {
                    Add(triples, rows, (int)(step / length) - 2);
                }
            }
        }
    }

    public int Shots { get; }

    /// <summary>The slices of a shot.</summary>
    public int Count { get; }

    public int SliceTicks { get; }

    /// <summary>What the smoothing keeps of the step before.</summary>
    public double Keep { get; }

    public double Mean(int triple, int slice) => sums[triple][slice] / Shots;

    /// <summary>The standard error of one such mean, as it counts in a sum of several.</summary>
    public double Error(int triple) => Math.Sqrt(Overlap * squares[triple] / Count) / Shots;

    /// <summary>The clearest mean from the start of the shots to any time, in standard errors.</summary>
    public double Sigmas(int triple) => FromTheStart(triple).Select(Math.Abs).DefaultIfEmpty(0).Max();

    /// <summary>The sign as soon as it is clear, which is before an error can have changed it in a few long shots.</summary>
    public int Sign(int triple) => Math.Sign(FromTheStart(triple).FirstOrDefault(sigmas => Math.Abs(sigmas) >= LeastSigmas));

    private IEnumerable<double> FromTheStart(int triple)
    {
        double sum = 0;
        for (int slice = 0; slice < Count; slice++)
        {
            sum += Mean(triple, slice);

            // A few products are far from Gaussian.
            yield return (slice + 1L) * Shots < 4 * FewestSlices ? 0 : sum / (Error(triple) * Math.Sqrt(slice + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(Signals steps, float[] smooth, float[][] rows, int filled)
    {
        float share = (float)(1 - Keep);
        for (int channel = 0; channel < rows.Length; channel++)
        {
            float value = smooth[channel];
            var row = steps[channel];
            for (int at = 0; at < row.Length; at++)
            {
                rows[channel][filled + at] = value += share * (row[at] - value);
            }

            smooth[channel] = value;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int[][] triples, float[][] rows, int slice)
    {
        for (int triple = 0; triple < triples.Length; triple++)
        {
            float[] one = rows[triples[triple][0]];
            float[] two = rows[triples[triple][1]];
            float[] three = rows[triples[triple][2]];
            float sum = 0;
            for (int at = 0; at < one.Length; at++)
            {
                sum += one[at] * two[at] * three[at];
            }

            sums[triple][slice] += sum / one.Length;
            squares[triple] += sum * sum / (one.Length * one.Length);
        }
    }
}
