using MathNet.Numerics.Statistics;
using SyndromeMonitor.Fits;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm, unless they are plainly seconds.</summary>
public class PublishedDesignTests
{
    private static readonly MeasurementSettings Unequal = new()
    {
        TauM = PerChannel.Of(1, 0.6, 1.4, 0.8, 1.2, 1, 0.7, 1.3, 0.9, 1.5, 1.1, 0.6),
        Efficiency = PerChannel.Of(0.9, 0.5, 0.7, 1, 0.4, 0.8, 0.6, 1, 0.5, 0.9, 0.7, 0.8),
    };

    [Fact]
    public void With_short_steps_a_triples_mean_is_the_sum_over_the_six_orders_of_its_samples()
    {
        // The earliest sample's operator decays until the second, and the latest one's from then on.
        const double TauC = 0.4;
        int[][] anticommuting = [[6, 7], [6, 7, 9, 10], [9, 10]];
        double[] decay = [.. anticommuting.Select(others => others.Sum(k => 0.5 / (Unequal.Efficiency[k] * Unequal.TauM[k])))];
        var orders =
            from earliest in Enumerable.Range(0, 3)
            from latest in Enumerable.Range(0, 3)
            where earliest != latest
            select 1 / ((1 + (decay[earliest] * TauC)) * (1 + (decay[latest] * TauC / 2)));

        var design = PublishedDesign.Choose(new(Code.BaconShor9, Unequal, new() { TauC = TauC }, StepPeriod: 1e-4));

        Assert.Equal(orders.Average(), design.Noise[0].Mean, 1e-6);
    }

    [Fact]
    public void Without_smoothing_or_dephasing_the_cumulants_are_those_of_three_independent_Gaussians()
    {
        // A step far longer than τc and far shorter than τm. The moments of 1 + noise of variance v are 1 + v, 1 + 3v, …
        const double V = 1e5;
        double[] m = [1, 1, Math.Pow(1 + V, 3), Math.Pow(1 + (3 * V), 3), Math.Pow(1 + (6 * V) + (3 * V * V), 3)];
        double second = m[2] - 1;
        double third = m[3] - (3 * m[2]) + 2;
        double fourth = m[4] - (4 * m[3]) - (3 * m[2] * m[2]) + (12 * m[2]) - 6;

        var noise = PublishedDesign.Choose(PublishedBench.Setup(Code.BaconShor9, new() { TauC = 1e-9 }, step: 1 / V)).Noise[0];

        Assert.Equal(1, noise.Power * V / second, 1e-3);
        Assert.Equal(1, noise.Skew * Math.Pow(second, 2) / third, 1e-3);
        Assert.Equal(1, noise.Kurtosis * Math.Pow(second, 3) / fourth, 1e-3);
    }

    [Fact]
    public void Simulated_unequal_channels_have_the_predicted_mean_and_noise_at_a_long_step()
    {
        const int Values = 3000;
        const double Integration = 10;
        var bench = new PublishedBench(new(Code.BaconShor9, Unequal, new() { Integration = Integration }, StepPeriod: 0.4));
        bench.Corrector.KeepsWaveform = true;
        bench.Corrector.Disarm();
        float[][] values = new float[Values][];
        for (int index = 0; index < Values; index++)
        {
            bench.Run(75);
            values[index] = bench.Latest;
        }

        Assert.All(bench.Design.Noise, (noise, row) =>
        {
            var (mean, sigma) = values.Select(latest => (double)latest[row]).MeanStandardDeviation();
            Assert.Equal(1, mean, 3.5 * sigma / Math.Sqrt(Values));
            Assert.Equal(1, sigma / noise.Sigma(Integration), 0.07);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.3)]
    public void The_default_smoothing_time_has_the_least_noise(double efficiency)
    {
        PublishedDesign Design(double? tauC) =>
            PublishedDesign.Choose(PublishedBench.Setup(Code.BaconShor9, new() { TauC = tauC }, efficiency));

        var best = Design(null);

        Assert.True(best.Noise[0].Power < Design(best.TauC * 1.05).Noise[0].Power);
        Assert.True(best.Noise[0].Power < Design(best.TauC / 1.05).Noise[0].Power);
    }

    [Theory]
    [InlineData("bit-flip-3", "Z12 Z23", -0.5)]
    [InlineData("bacon-shor-9", "Z14·Z25·Z36 Z47·Z58·Z69 X12·X45·X78 X23·X56·X89", -0.56)]
    public void The_summary_has_the_default_rate_and_thresholds_in_any_unit_of_time(string name, string rows, double threshold)
    {
        Code code = PublishedBench.Named(name);
        var inTauM = PublishedDesign.Choose(PublishedBench.Setup(code, new(), efficiency: 0.5)).Summary;

        var inSeconds = PublishedDesign.Choose(new(code, new() { TauM = 1e-6, Efficiency = 0.5 }, new(), 1e-7)).Summary;

        Assert.Equal(20, inSeconds.FalseAlarmRate, 1e-6);
        Assert.Equal(inTauM.ResponseTime, inSeconds.ResponseTime * 1e6, 1e-6);
        Assert.Equal(rows.Split(' '), inSeconds.RowNames);
        Assert.Equal(inSeconds.RowNames.Select(_ => (double?)threshold), inSeconds.Thresholds);
    }

    [Theory]
    [InlineData("bit-flip-3", 0.1, 2e-3)]
    [InlineData("bacon-shor-9", 0.25, 2e-3)]
    public void Unequal_channels_get_commands_at_root_two_times_the_rate_asked_for(string name, double step, double rate)
    {
        const int Alarms = 150;
        Code code = PublishedBench.Named(name);
        var measurement = code.HasReadout ? Unequal : new MeasurementSettings { TauM = PerChannel.Of(0.7, 1.4) };
        var bench = new PublishedBench(new(code, measurement, new() { FalseAlarmRate = rate }, step));

        bench.Run((int)(Alarms / (rate * step)));

        // Three standard errors, and what the law may be off by.
        double commands = bench.Alarms.Sum(alarm => alarm.Correction.Weight);
        Assert.Equal(0, Math.Log(commands / (Math.Sqrt(2) * Alarms)), 0.35);
    }

    [Fact]
    public void The_rate_asked_for_is_delivered_for_every_threshold_and_band_of_the_fit()
    {
        var sampling = new Sampling(Statistics: 0.5);

        var parities = PublishedFalseCorrections.Parities(new SimulatedRig(1, 0.25), [5e-4], sampling, seed: 3);
        var triples = PublishedFalseCorrections.Triples(new SimulatedRig(0.7, 0.25), [5e-4], sampling, seed: 3);

        Assert.Equal((9, 6), (parities.Length, triples.Length));
        var rates = parities.Concat(triples).Select(point => point.Simulated.Value / Math.Sqrt(2));
        Assert.All(rates, rate => Assert.InRange(rate, 5e-4 / 1.5, 5e-4 * 1.5));
    }

    [Fact]
    public void A_code_that_only_detects_is_refused() =>
        Assert.Throws<ArgumentException>(() => PublishedDesign.Choose(PublishedBench.Setup(Code.BaconShor4, new())));
}
