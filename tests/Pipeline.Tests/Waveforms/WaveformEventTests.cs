using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests.Waveforms;

public sealed class WaveformEventTests
{
    [Fact]
    public void A_terminated_shot_comes_with_its_waveform_through_the_threshold()
    {
        using var bench = new LiveBench();
        using var events = bench.Subscribe();

        var waveform = PlayUntilWaveform(bench, events, shot: 1, waveform => waveform.Mark is not null && waveform.First == 0);

        // The reference has C34 cross 0 at tick 941. Both correlators start at their mean, 1/(1 + τc/ητm) = 0.67.
        Assert.Equal((941ul, "X", 10ul), (waveform.Mark!.Tick, waveform.Mark.Syndrome, waveform.Stride));
        Assert.Equal([("C12", 0), ("C34", 0)], waveform.Series.Select(series => (series.Name, series.Threshold!.Value)));
        Assert.InRange(waveform.Mark.Values![1], -0.1f, 0);
        Assert.All(waveform.Series, series => Assert.Equal(0.67, series.Values.Span[0], 0.05));
        Assert.All(waveform.Series[1].Values[..(941 / 10)].ToArray(), value => Assert.True(value > 0));
    }

    [Fact]
    public void Healthy_shots_have_waveforms_too()
    {
        using var bench = new LiveBench();
        using var events = bench.Subscribe();

        var waveform = PlayUntilWaveform(
            bench, events, shot: 0, waveform => waveform.First == 0 && waveform.Series[0].Values.Length == (1799 / 10) + 1);

        Assert.Null(waveform.Mark);
        Assert.All(waveform.Series.SelectMany(series => series.Values.ToArray()), value => Assert.InRange(value, 0, 1.5));
    }

    [Fact]
    public void The_Bayesian_detector_is_shown_as_four_probabilities()
    {
        using var bench = new LiveBench(
            options => options with { Monitor = options.Monitor with { Detector = new() { Kind = DetectorKind.Bayes } } });
        using var events = bench.Subscribe();

        var waveform = PlayUntilWaveform(bench, events, shot: 1, waveform => waveform.Mark is not null);

        Assert.Equal(["P(code)", "P(X)", "P(Z)", "P(Y)"], waveform.Series.Select(series => series.Name));
        Assert.Equal(1, waveform.Mark!.Values!.Sum(), 1e-3);
        Assert.InRange(waveform.Mark.Values![0], 0, waveform.Series[0].Threshold!.Value);
    }

    private static WaveformEvent PlayUntilWaveform(
        LiveBench bench, EventSubscriber events, int shot, Func<WaveformEvent, bool> wanted)
    {
        WaveformEvent? found = null;
        LiveBench.Until(() =>
        {
            bench.Play(shot);
            while (found is null && events.Receive(TimeSpan.FromMilliseconds(60)) is { } message)
            {
                found = message is WaveformEvent waveform && wanted(waveform) ? waveform : null;
            }

            return found is not null;
        });
        return found!;
    }
}
