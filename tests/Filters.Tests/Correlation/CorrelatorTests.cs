using CsCheck;

namespace SyndromeMonitor.Filters.Tests;

public class CorrelatorTests
{
    private static readonly VectorWidth[] Widths =
        [VectorWidth.Scalar, VectorWidth.Bits128, VectorWidth.Bits256, VectorWidth.Bits512];

    [Fact]
    public void Any_width_shape_and_cutting_gives_the_values_of_the_definition()
    {
        var shapes = Gen.Select(
            Gen.Double[0.02, 200], Gen.Double[3, 900], Gen.Enum<CorrelatorKernel>(), Gen.Enum<CorrelatorForm>(),
            (tauC, integration, kernel, form) => new CorrelatorShape(1, tauC, integration, new PerPair(0.6, 0.7), kernel, form));
        var generator = Gen.Select(shapes, Gen.Int[0, 700].Array[1, 6]);
        for (ulong seed = 1; seed <= 150; seed++)
        {
            var (shape, cuts) = generator.Generate(new PCG(1, seed * 0x9E3779B97F4A7C15), null, out _);
            AssertMatchesDefinition(shape, cuts, tolerance: 5e-5);
        }
    }

    [Fact]
    public void Every_short_length_is_right_at_every_width()
    {
        for (int length = 1; length <= 140; length++)
        {
            AssertMatchesDefinition(new CorrelatorShape(1, 2.47, 350, 0.67), [length, length], tolerance: 1e-5);
        }
    }

    [Theory]
    [InlineData(CorrelatorKernel.Exponential, 700)]
    [InlineData(CorrelatorKernel.Rectangular, 700)]
    [InlineData(CorrelatorKernel.Exponential, 20_000)]
    public void A_hundred_thousand_ticks_of_integration_lose_no_accuracy(CorrelatorKernel kernel, double tauC) =>
        AssertMatchesDefinition(new CorrelatorShape(1, tauC, 1e5, 0.67, kernel), [400_000], tolerance: 2e-4, noise: 50);

    [Fact]
    public void The_rectangular_kernel_is_right_after_its_sum_has_been_taken_afresh()
    {
        var shape = new CorrelatorShape(1, 2.47, 500, 0.67, CorrelatorKernel.Rectangular);
        float[][] signals = Noise(1 << 16, 3);
        float[] c12 = new float[1 << 16];
        float[] c34 = new float[1 << 16];
        var correlator = new Correlator(shape);
        for (int round = 0; round < 1026; round++)
        {
            correlator.Push(signals[0], signals[1], signals[2], signals[3], c12, c34);
        }

        Assert.Equal(Definition(shape, signals[0], signals[1], 0.67)[^1], c12[^1], 1e-5);
    }

    [Fact]
    public void A_window_past_the_limit_is_refused() =>
        Assert.Contains(
            "Decimate",
            Assert.Throws<ArgumentException>(() => new Correlator(new(1, 2, 1e12, 0.67, CorrelatorKernel.Rectangular))).Message);

    private static void AssertMatchesDefinition(CorrelatorShape shape, int[] cuts, double tolerance, double noise = 3)
    {
        int length = cuts.Sum();
        float[][] signals = Noise(length, noise);
        double[][] expected =
        [
            Definition(shape, signals[0], signals[1], shape.Mean.C12),
            Definition(shape, signals[2], signals[3], shape.Mean.C34),
        ];
        foreach (var width in Widths)
        {
            var correlator = new Correlator(shape, width);
            float[][] actual = [new float[length], new float[length]];
            int start = 0;
            foreach (int cut in cuts)
            {
                var part = start..(start += cut);
                correlator.Push(
                    signals[0].AsSpan(part), signals[1].AsSpan(part), signals[2].AsSpan(part), signals[3].AsSpan(part),
                    actual[0].AsSpan(part), actual[1].AsSpan(part));
            }

            double worst =
                expected.SelectMany(row => row).Zip(actual.SelectMany(row => row), (e, a) => Math.Abs(e - a)).Append(0).Max();
            worst = Math.Max(worst, WorstWithoutWaveform(correlator, signals, expected));
            Assert.True(worst < tolerance, $"{width} is off by {worst} for {shape} cut as {string.Join(", ", cuts)}.");
        }
    }

    // Without a waveform the fast path runs, and its values show only at the ends of chunks.
    private static double WorstWithoutWaveform(Correlator correlator, float[][] signals, double[][] expected)
    {
        correlator.Reset();
        correlator.KeepsWaveform = false;
        var rows = Signals.Allocate(4);
        double worst = 0;
        for (int start = 0, end; start < signals[0].Length; start = end)
        {
            end = Math.Min(signals[0].Length, start + 200);
            for (int channel = 0; channel < 4; channel++)
            {
                signals[channel].AsSpan(start..end).CopyTo(rows[channel]);
            }

            correlator.Load(rows.Slice(0, end - start));
            correlator.Advance();
            var (c12, c34) = correlator.Value;
            worst = Math.Max(worst, Math.Abs(c12 - expected[0][end - 1]) + Math.Abs(c34 - expected[1][end - 1]));
        }

        return worst;
    }

    private static float[][] Noise(int length, double sigma)
    {
        var random = new Random(length);
        float Sample() => (float)(0.8 + (sigma * 3.46 * (random.NextDouble() - 0.5)));
        return [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, length).Select(_ => Sample()).ToArray())];
    }

    // The formulas of docs/maintainers/detectors.md, in double precision.
    private static double[] Definition(CorrelatorShape shape, float[] u, float[] v, double mean)
    {
        double a = Math.Exp(-shape.Period / shape.TauC);
        double b = Math.Exp(-shape.Period / shape.Integration);
        double su = 0;
        double sv = 0;
        double value = mean;
        int window = (int)Math.Round(shape.Integration / shape.Period);
        double[] c = new double[u.Length];
        double[] values = new double[u.Length];
        for (int n = 0; n < u.Length; n++)
        {
            su = (a * su) + u[n];
            sv = (a * sv) + v[n];
            c[n] = shape.Form == CorrelatorForm.Symmetric
                ? (1 - a) / (1 + a) * ((u[n] * sv) + (v[n] * su) - ((double)u[n] * v[n]))
                : (1 - a) * (1 - a) * su * sv;
            values[n] = value = shape.Kernel == CorrelatorKernel.Exponential
                ? (b * value) + ((1 - b) * c[n])
                : value + ((c[n] - (n < window ? mean : c[n - window])) / window);
        }

        return values;
    }
}
