using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Experiments.Replays;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Tests;

public sealed class SignalMeansTests
{
    private const int Ticks = 1000;
    private static readonly float[] Levels = [1, -1, 0.5f, -0.5f];

    [Fact]
    public void I_and_Q_become_the_normalised_signal_along_their_angle()
    {
        // At 90 degrees the signal is in Q alone.
        var settings = new MonitorSettings
        {
            Input = new() { SamplePeriod = 1e-7, IqAngle = Math.PI / 2, Offset = 100, OffsetQ = 30, Gain = 20, Decimate = 2 },
            Shot = new() { Storage = 65e-6 },
        };
        float[] tick = [.. Levels.SelectMany(level => new[] { 107, 30 + 20 * level })];
        var means = Means(settings, Repeated(tick));

        foreach (var (channel, level) in Levels.Index())
        {
            Assert.Equal(Enumerable.Range(0, 10).Select(bin => 100 * bin + 50.0), means.Of(channel).Select(bin => bin.Tick));
            Assert.All(means.Of(channel), bin => Assert.Equal(level, bin.Mean, 1e-5));
        }
    }

    [Fact]
    public void Blanked_and_impossible_samples_leave_gaps_and_the_signal_goes_on_after_them()
    {
        float[] samples = Repeated(Levels);
        samples.AsSpan(4 * 300, 4 * 150).Fill(float.NaN);
        var means = Means(new MonitorSettings { Input = new() { SamplePeriod = 1e-7, Blank = 10e-6 } }, samples);

        Assert.Equal([double.NaN, 1, 1, double.NaN, 1, 1, 1, 1, 1, 1], means.Of(0).Select(bin => bin.Mean));
    }

    private static float[] Repeated(float[] tick) => [.. Enumerable.Repeat(tick, Ticks).SelectMany(columns => columns)];

    private static SignalMeans Means(MonitorSettings settings, float[] samples)
    {
        var means = new SignalMeans(settings, binTicks: 100, Ticks);
        foreach (float[] half in samples.Chunk(samples.Length / 2))
        {
            means.Add(new Block { Type = SampleType.F32, Data = MemoryMarshal.AsBytes(half.AsSpan()) });
        }

        return means;
    }
}
