using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;
using static SyndromeMonitor.Calibration.Tests.MeasuredAssert;

namespace SyndromeMonitor.Calibration.Tests;

public sealed class TripleCalibratorTests
{
    private const int Ticks = 300;
    private static readonly Code Nine = Code.BaconShor9;
    private static readonly double[] TauM = [.. Enumerable.Range(0, 12).Select(channel => 0.8e-6 + (channel % 5 * 0.1e-6))];
    private static readonly float[][] Shots = Simulate();

    [Fact]
    public void Gains_tau_m_signs_and_error_rates_are_found_and_two_swapped_cables_are_put_right()
    {
        // Z25 and X78 have changed places, and Z69 is inverted.
        int[] sources = [0, 8, 2, 3, 4, 5, 6, 7, 1, 9, 10, 11];
        var found = Calibrate((_, tick, column) => 40 + ((column == 5 ? -1 : 1) * (column + 1) * tick[sources[column]]));
        Assert.Equal(sources, found.Settings.Input.Order);
        foreach (var (column, channel) in sources.Index())
        {
            var estimate = found.Channels[channel];
            Covers(column + 1, estimate.Gain.Times(channel == 4 ? -1 : 1), 0.025 * (column + 1));
            Covers(40, estimate.Offset, 0.02 * (column + 1));
            Covers(TauM[channel], estimate.TauM, 0.05 * TauM[channel]);
            Covers(0.8, estimate.Efficiency!.Value, 0.05);
        }

        Assert.All(found.Fading, fading => Covers(fading.Expected, fading.Height, 0.15 * fading.Expected));
        Covers(3000, TripleCalibration.ErrorRate(Nine, found.Fading, Syndrome.X), 700);
        Assert.Contains(new TripleReport(found).Warnings, text => text.Contains("Z25 is X78", StringComparison.Ordinal));
    }

    [Fact]
    public void A_triple_without_correlation_is_named()
    {
        // Z47 comes from another moment of the same shot.
        var refusal = Assert.Throws<InputException>(() => Calibrate((_, tick, column) => tick[column], reversed: 3));
        Assert.Contains("Z47·Z58·Z69 shows no correlation", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void White_noise_is_refused()
    {
        var random = new Random(1);
        var refusal = Assert.Throws<InputException>(() => Calibrate((_, _, _) => random.NextDouble()));
        Assert.Contains("only white noise", refusal.Message, StringComparison.Ordinal);
    }

    private static TripleCalibration Calibrate(Func<int, float[], int, double> sample, int reversed = -1)
    {
        float[] Reversed(float[] shot) =>
            [.. shot.Select((value, at) => at % 12 == reversed ? shot[(12 * (Ticks - 1 - (at / 12))) + reversed] : value)];
        var trace = MemoryTrace.Of(12, [.. Shots.Select(Reversed)]).Changed(sample);
        return new TripleCalibrator(trace, MonitorSettings.For(Nine), TestContext.Current.CancellationToken).Run();
    }

    private static float[][] Simulate()
    {
        var measurement = new MeasurementModel { TauM = PerChannel.Of(TauM), Efficiency = 0.8 };
        var noise = new NoiseModel { XRate = PerQubit.From(_ => 3000, Nine.Qubits) };
        var engine = (new SimulationModel(measurement, noise) { Code = Nine }).CreateEngine(seed: 1);
        float[] Shot(int number)
        {
            float[] samples = new float[12 * Ticks];
            engine.Begin((ulong)number);
            engine.Fill(samples);
            return samples;
        }

        return [.. Enumerable.Range(0, 500).Select(Shot)];
    }
}
