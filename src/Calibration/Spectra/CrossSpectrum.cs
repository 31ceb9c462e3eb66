using System.Numerics;
using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Calibration;

/// <summary>Welch's estimate of the cross spectra of all rows. White noise of variance 1 has a spectrum of 1.</summary>
internal sealed class CrossSpectrum
{
    /// <summary>An offset reaches bins 0 and 1 alone under a Hann window, and slow drift hardly further.</summary>
    public const int FirstBin = 2;

    // A Hann window correlates neighbouring bins, and segments that overlap by half: (35/128 + 2·3/256) / (3/8)².
    private const double Redundancy = 2.11;
    private const int FewestBins = 14;

    private readonly FourRowTransform fourier;
    private readonly Complex[] transforms;
    private readonly Complex[] sums;

    /// <param name="length">The steps in a segment, a power of two.</param>
    /// <param name="highest">The highest frequency to keep, in radians a step.</param>
    /// <param name="rows">Four or eight.</param>
    /// <param name="segments">The data.</param>
    public CrossSpectrum(int length, double highest, int rows, IEnumerable<Segment> segments)
    {
        Length = length;
        Rows = rows;
        Bins = BinsUpTo(highest, length);
        fourier = new FourRowTransform(length);
        transforms = new Complex[Bins * Rows];
        sums = new Complex[Bins * Rows * Rows];
        foreach (var segment in segments)
        {
            Transform(segment.Rows);
            Accumulate();
            Segments++;
        }
    }

    public int Length { get; }

    public int Rows { get; }

    /// <summary>One more than the last bin.</summary>
    public int Bins { get; }

    public int Segments { get; }

    /// <summary>How many independent periodograms each bin is worth, in a fit of a smooth curve.</summary>
    public double Weight => Segments / Redundancy;

    /// <summary>The standard deviation of the frequencies that the window lets into a bin.</summary>
    public double Blur => Frequency(1) / Math.Sqrt(3);

    /// <summary>The bins in and beside a line: pickup at one frequency, which would bend a whole fit.</summary>
    public int[] Lines => field ??=
    [
        .. Enumerable.Range(0, Bins).Skip(FirstBin).Where(HasLine)
            .SelectMany(bin => Enumerable.Range(bin - 2, 5))
            .Where(bin => bin >= FirstBin && bin < Bins)
            .Distinct(),
    ];

    /// <summary>The mean of X_row · conj(X_column).</summary>
    public Complex this[int bin, int row, int column] =>
        column <= row ? sums[(((bin * Rows) + row) * Rows) + column] / Segments : Complex.Conjugate(this[bin, column, row]);

    /// <summary>The longest power of two within a limit.</summary>
    public static int LengthWithin(double steps) => 1 << BitOperations.Log2((uint)Math.Clamp(steps, 1, 1 << 20));

    public static int BinsUpTo(double highest, int length) => (int)Math.Min(length / 2, highest * length / (2 * Math.PI));

    /// <summary>In radians a step.</summary>
    public double Frequency(int bin) => 2 * Math.PI * bin / Length;

    /// <summary>The first bin from which on some channel has less than this share of its power at low frequency.</summary>
    public int EndOfPassband(double share) => Enumerable.Range(0, Bins).Skip(FewestBins).FirstOrDefault(
        bin => Enumerable.Range(0, Rows).Any(row => Median(bin, 4, row) < share * Median(FirstBin + 2, 2, row)), Bins);

    private bool HasLine(int bin)
    {
        double aboveNoise = 1.1 + (8 / Math.Sqrt(Segments));
        return Enumerable.Range(0, Rows).Any(row => this[bin, row, row].Real > aboveNoise * Median(bin, 6, row));
    }

    // Taken evenly about the bin, so that on a slope it is the bin's own value.
    private double Median(int bin, int radius, int row)
    {
        radius = Math.Min(radius, Math.Min(bin - FirstBin, Bins - 1 - bin));
        var powers = Enumerable.Range(bin - radius, (2 * radius) + 1).Select(near => this[near, row, row].Real);
        return powers.Order().ElementAt(radius);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(float[][] rows)
    {
        for (int first = 0; first < Rows; first += 4)
        {
            fourier.Run(rows.AsSpan(first, 4));
            for (int at = 4 * FirstBin; at < 4 * Bins; at++)
            {
                transforms[(at / 4 * Rows) + first + (at % 4)] = fourier[at / 4, at % 4];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate()
    {
        for (int at = FirstBin * Rows; at < transforms.Length; at += Rows)
        {
            for (int row = 0; row < Rows; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    sums[((at + row) * Rows) + column] += transforms[at + row] * Complex.Conjugate(transforms[at + column]);
                }
            }
        }
    }
}
