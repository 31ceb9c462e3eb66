namespace SyndromeMonitor.Filters.Tests;

public class NormaliserTests
{
    private const int Ticks = 80;

    [Theory]
    [InlineData("bacon-shor-4")]
    [InlineData("bit-flip-3")]
    [InlineData("bacon-shor-9")]
    public void Every_type_layout_width_and_length_gives_the_same_signals_and_moments(string code)
    {
        var wiring = TestRig.Wiring(code);
        var input = wiring with { Gain = wiring.Gain.Times(0.05) };
        foreach (var type in Enum.GetValues<SampleType>())
        {
            double[][] columns = AnyValues(input.Columns, type);
            var interleaved = TestRig.Block(columns, type, planar: false);
            var planar = TestRig.Block(columns, type, planar: true);
            foreach (var width in Enum.GetValues<VectorWidth>())
            {
                var normaliser = Normaliser.Create(input, width);
                var rows = Signals.Allocate(input.Columns);
                for (int length = 1; length < 50; length++)
                {
                    Check(normaliser, input, interleaved, columns, rows.Slice(length % 5, length));
                    Check(normaliser, input, planar, columns, rows.Slice(50 + (length % 5), length));
                }
            }
        }
    }

    [Theory]
    [InlineData("bit-flip-3")]
    [InlineData("bacon-shor-9")]
    public void Every_type_layout_and_width_of_pairs_gives_the_measured_quadrature(string code)
    {
        var input = TestRig.Wiring(code, iq: true);
        var angle = input.IqAngle!.Value;
        Signals Rows() => Signals.Allocate(input.Code.ChannelCount).Slice(0, Ticks - 5);
        var paths = Enum.GetValues<VectorWidth>().SelectMany(width => new[] { (width, true), (width, false) });
        foreach (var type in Enum.GetValues<SampleType>())
        {
            double[][] columns = AnyValues(input.Columns, type);
            foreach (var (width, planar) in paths)
            {
                var rows = new IqRows(Rows(), Rows(), Rows());
                new IqReader(input, angle, width).Convert(TestRig.Block(columns, type, planar), 5, rows);

                foreach (var (place, channel) in input.ChannelNames!.Select(input.Code.IndexOf).Index())
                {
                    double Rotated(double i, double q) => ((i - input.Offset[channel]) * Math.Cos(angle[channel]))
                        + ((q - input.OffsetQ!.Value[channel]) * Math.Sin(angle[channel]));
                    var expected = columns[2 * place].Zip(columns[(2 * place) + 1], Rotated).Skip(5);
                    AssertClose([.. expected.Select(raw => raw / input.Gain[channel])], rows.Signal[channel], 1e-4);
                }
            }
        }
    }

    [Theory]
    [InlineData("bacon-shor-4")]
    [InlineData("bacon-shor-9")]
    public void A_small_signal_on_a_large_offset_survives(string codeName)
    {
        var code = TestRig.Named(codeName);
        int last = code.ChannelCount - 1;
        var input = new InputSettings { Code = code, Offset = PerChannel.From(c => c == last ? 2e9 : 0, last + 1), Gain = 2 };
        var output = Signals.Allocate(code.ChannelCount).Slice(0, Ticks);
        var moments = ChannelGroups.NoMoments();
        var raw = TestRig.Block([.. code.Channels.Select(_ => Enumerable.Repeat(2e9 + 3, Ticks).ToArray())], SampleType.I32);

        Normaliser.Create(input, VectorWidth.Auto).Convert(raw, 0, output, ref moments);

        Assert.All(output[last].ToArray(), signal => Assert.Equal(1.5f, signal));
    }

    private static double[][] AnyValues(int columns, SampleType type)
    {
        var (low, high) = type switch { SampleType.I8 => (-128, 128), SampleType.U16 => (0, 65536), _ => (-32768, 32768) };
        var random = new Random((int)type);
        double[] Column(int _) => [.. Enumerable.Range(0, Ticks).Select(_ => (double)random.Next(low, high))];
        return [.. Enumerable.Range(0, columns).Select(Column)];
    }

    private static void Check(Normaliser normaliser, InputSettings input, in RawSamples raw, double[][] columns, Signals output)
    {
        int start = output.Length % 7;
        var groups = ChannelGroups.NoMoments();
        normaliser.Convert(raw, start, output, ref groups);

        foreach (var (column, channel) in input.ChannelNames!.Select(input.Code.IndexOf).Index())
        {
            double[] sent = columns[column][start..(start + output.Length)];
            double[] expected = Array.ConvertAll(sent, sample => (sample - input.Offset[channel]) / input.Gain[channel]);
            var moments = groups[channel / 4];
            AssertClose(expected, output[channel], 2e-3);
            Assert.Equal(output.Length, moments.Count);
            Assert.Equal(expected.Average(), moments.Mean[channel % 4], 1e-2);
            Assert.Equal(1, moments.Squares[channel % 4] / expected.Sum(signal => signal * signal), 1e-4);
            Assert.Equal(expected.Min(), moments.Low[channel % 4], 2e-3);
            Assert.Equal(expected.Max(), moments.High[channel % 4], 2e-3);
        }
    }

    private static void AssertClose(double[] expected, ReadOnlySpan<float> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int n = 0; n < expected.Length; n++)
        {
            Assert.Equal(expected[n], actual[n], tolerance);
        }
    }
}
