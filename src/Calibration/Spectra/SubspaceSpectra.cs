using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// Splits the spectra among the four subspaces: each product of two samples goes to each subspace with the probability that the
/// first sample was in it. On average that is the same as knowing the errors.
/// </summary>
internal sealed class SubspaceSpectra
{
    private readonly ErrorPosterior posterior;
    private readonly int decimate;
    private readonly int length;
    private readonly int bins;
    private readonly int[] delays;

    // For the segment at hand: each channel's probabilities of the subspaces, and its steps weighted by one of them.
    private readonly Vector128<float>[][] chances;
    private readonly float[][] rows;
    private readonly FourRowTransform plain;
    private readonly FourRowTransform weighted;

    // By subspace, bin and column, with the rows in the lanes. The code space gets what the others leave of the whole.
    private readonly (Vector256<double> Real, Vector256<double> Imaginary)[][] sums;
    private Vector256<double> shares;

    /// <param name="posterior">Of the same stretches as the segments, and with the same wiring.</param>
    /// <param name="segments">Of the four channels, not yet aligned in time.</param>
    /// <param name="decimate">The ticks in their steps.</param>
    /// <param name="length">The steps in each.</param>
    /// <param name="highest">The highest frequency to keep, in radians a step.</param>
    public SubspaceSpectra(ErrorPosterior posterior, IEnumerable<Segment> segments, int decimate, int length, double highest)
    {
        this.posterior = posterior;
        this.decimate = decimate;
        this.length = length;
        bins = CrossSpectrum.BinsUpTo(highest, length);
        delays = posterior.Input.DelayTicks;
        plain = new FourRowTransform(length);
        weighted = new FourRowTransform(length);
        chances = [.. Enumerable.Range(0, 4).Select(_ => new Vector128<float>[length])];
        rows = [.. Enumerable.Range(0, 4).Select(_ => new float[length])];
        sums = [.. Enumerable.Range(0, 4).Select(_ => new (Vector256<double>, Vector256<double>)[4 * bins])];
        Whole = new CrossSpectrum(length, highest, 4, segments.Select(Add));
    }

    public CrossSpectrum Whole { get; }

    /// <summary>The part of the time that is spent in a subspace.</summary>
    public double Share(Syndrome subspace) => subspace == Syndrome.None
        ? 1 - Share(Syndrome.X) - Share(Syndrome.Z) - Share(Syndrome.Y)
        : shares[(int)subspace] / Whole.Segments;

    /// <summary>The spectra as they are in a subspace.</summary>
    public Complex this[Syndrome subspace, int bin, int row, int column] => Part(subspace, bin, row, column) / Share(subspace);

    private Complex Part(Syndrome subspace, int bin, int row, int column)
    {
        if (subspace == Syndrome.None)
        {
            return Whole[bin, row, column]
                - Part(Syndrome.X, bin, row, column) - Part(Syndrome.Z, bin, row, column) - Part(Syndrome.Y, bin, row, column);
        }

        var one = sums[(int)subspace][(4 * bin) + column];
        var other = sums[(int)subspace][(4 * bin) + row];
        return new Complex(one.Real[row] + other.Real[column], one.Imaginary[row] - other.Imaginary[column])
            / (2 * Whole.Segments);
    }

    private Segment Add(Segment segment)
    {
        if (LookUpChances(segment))
        {
            plain.Run(segment.Rows);
            for (int subspace = 1; subspace < 4; subspace++)
            {
                Weigh(segment, subspace);
                Accumulate(sums[subspace]);
            }
        }

        return segment;
    }

    // False if the whole segment is surely in the code space.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LookUpChances(Segment segment)
    {
        var known = posterior[segment.Stretch];
        double stride = (double)decimate / posterior.Input.Decimate;
        double StepOf(int channel) => posterior.StepAt(((segment.First + 0.5) * decimate) - delays[channel]);
        int from = (int)Math.Clamp(Enumerable.Range(0, 4).Min(StepOf), 0, known.Length);
        int to = (int)Math.Min(((segment.First + length) * stride) + 1, known.Length);
        while (from < to && known[from].IsSurelyInCode)
        {
            from++;
        }

        if (from >= to)
        {
            return false;
        }

        var window = plain.Window;
        Vector128<float> share = default;
        for (int channel = 0; channel < 4; channel++)
        {
            double first = StepOf(channel);
            var row = chances[channel];
            for (int n = 0; n < row.Length; n++)
            {
                row[n] = known[Math.Clamp((int)(first + (n * stride)), 0, known.Length - 1)].Chances;
                share += row[n] * (window[n] * window[n]);
            }
        }

        shares += Widened(share / 4);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(Segment segment, int subspace)
    {
        for (int channel = 0; channel < 4; channel++)
        {
            float[] source = segment.Rows[channel];
            float[] target = rows[channel];
            var weights = chances[channel];
            for (int n = 0; n < target.Length; n++)
            {
                target[n] = source[n] * weights[n][subspace];
            }
        }

        weighted.Run(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate((Vector256<double> Real, Vector256<double> Imaginary)[] sum)
    {
        for (int bin = CrossSpectrum.FirstBin; bin < bins; bin++)
        {
            var (real, imaginary) = weighted[bin];
            for (int column = 0; column < 4; column++)
            {
                var other = plain[bin, column];
                ref var total = ref sum[(4 * bin) + column];
                total.Real += Widened((real * (float)other.Real) + (imaginary * (float)other.Imaginary));
                total.Imaginary += Widened((imaginary * (float)other.Real) - (real * (float)other.Imaginary));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Widened(Vector128<float> values) => Vector256.WidenLower(values.ToVector256Unsafe());
}
