using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Calibrate;

/// <summary>A rig with all defects at once is calibrated from 10⁵ τm of samples, and monitored with the result.</summary>
public sealed class RealisticRigTests
{
    private static readonly string Profile = Repository.PathOf("config/realistic.toml");
    private static readonly Config Truth = Config.Defaults.WithFile(Profile);
    private static readonly Lazy<Config> Found = new(Calibrate);

    [Fact]
    public void Gains_tau_m_and_efficiency_are_found_within_5_percent()
    {
        static PerChannel Sizes(PerChannel gain) => PerChannel.From(channel => Math.Abs(gain[channel]));
        ChannelAssert.Near(Sizes(Truth.Input().Gain), Sizes(Found.Value.Input().Gain), 0.05);
        ChannelAssert.Near(Truth.Measurement().TauM, Found.Value.Measurement().TauM, 0.05);
        ChannelAssert.Near(Truth.Measurement().Efficiency, Found.Value.Measurement().Efficiency, 0.05);
    }

    [Fact]
    public void The_wiring_and_the_defects_are_found()
    {
        InputSettings truth = Truth.Input();
        InputSettings found = Found.Value.Input();
        Assert.Equal(truth.Channels, found.Channels);
        Assert.Equal(truth.DelayTicks, found.DelayTicks);

        // Slow against the signals, and quick against the drift's period of 50 ms.
        Assert.InRange(found.OffsetTracking.GetValueOrDefault(), 100e-6, 5e-3);
        Assert.InRange(found.Blank, 200e-9, 1e-6);

        // The X pair's common sign means nothing, and cannot be known.
        double Alignment(int channel) => Math.Cos(truth.IqAngle!.Value[channel] - found.IqAngle!.Value[channel])
            * Math.Sign(truth.Gain[channel] * found.Gain[channel]);
        Assert.All([Alignment(0) * Alignment(1), Alignment(2), Alignment(3)], cosine => Assert.InRange(cosine, 0.997, 1));
        Assert.Equal(truth.Crosstalk[0, 1], found.Crosstalk[0, 1], 0.005);
        Assert.Equal(truth.Crosstalk[2, 3], found.Crosstalk[2, 3], 0.005);
    }

    [Fact]
    public void False_alarms_are_within_a_factor_of_2_of_the_target_and_the_gauge_is_right()
    {
        // Ten times the default, to count some 80 alarms in 2,000 shots.
        const double Target = 200;
        var results = RunShots(Truth, Found.Value.With(DetectorKeys.FalseAlarmRate, Target), 2000);
        double monitored = results.Sum(result => Math.Min(192e-6, result.Verdict!.Value.Tick * 32e-9));
        int alarms = results.Count(result => result.Verdict!.Value.Reason == TerminateReason.Syndrome);
        Assert.InRange(alarms / monitored, Target / 2, Target * 2);

        // The check of the readout may cost 0.3% of the sound shots.
        var others = results.Where(result => result.Judgement is not (Judgement.Intact or Judgement.FalseAlarm)).ToList();
        Assert.All(others, result => Assert.Equal(FaultCause.BadReadout, result.Verdict!.Value.Cause));
        Assert.InRange(others.Count, 0, 0.003 * results.Count);
    }

    [Fact]
    public void The_delay_is_within_10_percent_of_a_clean_rigs()
    {
        var clean = Config.Defaults.With(InputKeys.SamplePeriod, 32e-9).With(ShotKeys.Storage, 192e-6)
            .With(MeasurementKeys.TauM, InputKeys.Listed(Truth.Measurement().TauM))
            .With(MeasurementKeys.Efficiency, InputKeys.Listed(Truth.Measurement().Efficiency));
        static double Delay(Config rig, Config monitor) => new[] { "X1", "Z1" }.Average(error =>
            RunShots(rig.WithAssignment($"emulator.inject={error}@40us"), monitor, 700)
                .Average(result => (result.Verdict!.Value.Tick * 32e-9) - 40e-6));
        Assert.InRange(Delay(Truth, Found.Value) / Delay(clean, clean), 0.9, 1.1);
    }

    private static Config Calibrate()
    {
        using var folder = new TempFolder();
        string shots = folder.PathOf("shots.npy");
        string config = folder.PathOf("rig.toml");
        Tool.Run("emulate", "--config", Profile, "--shots", "521", "--raw", "--out", shots);
        var result = Tool.Run("calibrate", shots, "--set", "input.sample_period=32ns", "--out", config);
        Assert.True(result.ExitCode == 0 && !result.Error.Contains("WRN", StringComparison.Ordinal), result.Error);
        return Config.Defaults.WithFile(config).Checked();
    }

    private static List<ShotResult> RunShots(Config rigConfig, Config monitor, int shots)
    {
        List<ShotResult> results = [];
        new ClosedLoop(rigConfig.Rig(seed: 7), monitor.Monitor(), results.Add).Run(shots);
        return results;
    }
}
