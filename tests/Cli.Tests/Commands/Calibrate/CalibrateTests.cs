using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Cli.Tests.Commands.Calibrate;

public sealed class CalibrateTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Shots => folder.PathOf("shots.npy");

    private string Out => folder.PathOf("rig.toml");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Errors_are_counted_a_readout_is_left_out_and_the_Z_pair_is_found_wherever_it_is()
    {
        var truth = Emulate(
            200, "shot.storage=150us", "noise.depolarising=700/s", "input.channels=['Z13','X12','Z24','X34']",
            "input.gain=[-2e-3,1e-3,3e-3,-1e-3]", "input.offset=[0.5,0,-0.02,0]");
        var result = Calibrate();
        var found = Config.Defaults.WithFile(Out);
        Assert.Equal(truth.Input().Channels, found.Input().Channels);
        Assert.Equal(150e-6, found.Get(ShotKeys.Storage)!.Value, 1e-6);
        Assert.DoesNotContain("WRN", result.Error, StringComparison.Ordinal);

        // Three standard errors of some 25,000 τm.
        ChannelAssert.Near(truth.Input().Gain, found.Input().Gain, 0.045);
        ChannelAssert.Near(truth.Measurement().TauM, found.Measurement().TauM, 0.09);
        ChannelAssert.Near(truth.Measurement().Efficiency, found.Measurement().Efficiency, 0.12);
        Assert.Equal((false, null, 0), (found.Input().Crosstalk.Leaks, found.Input().OffsetTracking, found.Input().Blank));

        // Some 84 errors, so three standard errors are a third.
        var noise = found.Noise();
        Assert.Equal(2800, noise.XRate.Sum + noise.YRate.Sum + noise.ZRate.Sum, 930.0);
        Assert.Contains("their order is assumed", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void One_long_shot_takes_its_signs_from_before_its_error_and_warns_that_Z_is_a_guess()
    {
        Emulate(1, "shot.storage=24ms", "emulator.inject=X1@6ms");
        var result = Calibrate();
        var input = Config.Defaults.WithFile(Out).Input();
        Assert.Equal([Channel.X12, Channel.X34, Channel.Z13, Channel.Z24], input.Channels);
        Assert.True(input.Gain.Z13 * input.Gain.Z24 > 0);
        Assert.All([result.Error, File.ReadAllText(Out), File.ReadAllText(folder.PathOf("rig.html"))],
            text => Assert.Contains("Neither names nor", text, StringComparison.Ordinal));
    }

    [Fact]
    public void Fast_ticks_are_decimated_and_leaks_in_the_digitizer_are_told_from_those_on_the_chip()
    {
        var truth = Emulate(
            240, "input.sample_period=10ns", "shot.storage=150us",
            "input.delay=['0ns','300ns','80ns','0ns']", "input.crosstalk_stage=after-delay",
            "input.crosstalk=[[1,0.1,0,0],[0.1,1,0,0],[0,0,1,-0.1],[0,0,-0.1,1]]");
        Calibrate("--set", "input.sample_period=10ns");
        var input = Config.Defaults.WithFile(Out).Input();
        Assert.InRange(input.Decimate, 9, 11);

        // These shots fix a delay to 0.6 ticks, as a standard error.
        Assert.All(input.DelayTicks.Zip(truth.Input().DelayTicks), delay => Assert.InRange(delay.First - delay.Second, -1, 1));
        Assert.Equal(CrosstalkStage.AfterDelay, input.Crosstalk.Stage);
        Assert.Equal(0.1, input.Crosstalk[0, 1], 0.02);
        Assert.Equal(-0.1, input.Crosstalk[3, 2], 0.02);
    }

    [Fact]
    public void Several_files_count_as_one_recording_and_a_period_longer_than_the_default_tau_m_is_no_obstacle()
    {
        Emulate(20, "shot.storage=180us");
        string second = folder.PathOf("more.npy");
        File.Copy(Shots, second);
        var result = Calibrate(second, "--set", "input.sample_period=2us", "--set", "link.stall_timeout=7s");
        Assert.Contains("40 shot(s)", result.Output, StringComparison.Ordinal);
        Assert.Contains("stall_timeout = \"7s\"", File.ReadAllText(Out), StringComparison.Ordinal);
        Assert.Equal(20e-6, Config.Defaults.WithFile(Out).Checked().Measurement().TauM.Mean, 3e-6);
    }

    [Fact]
    public void Without_errors_the_given_noise_goes_and_the_default_false_alarm_rate_stays()
    {
        Emulate(60, "shot.storage=150us");
        var result = Calibrate(
            "--set", "noise.t1=1ms", "--set", "emulator.bandwidth=1MHz", "--set", "input.channels=['X34','X12','Z24','Z13']");
        var found = Config.Defaults.WithFile(Out);
        Assert.Equal(Config.Defaults.Noise() with { Injected = [] }, found.Noise() with { Injected = [] });
        Assert.Null(found.Get(SignalChainKeys.Bandwidth));
        Assert.Null(found.Get(DetectorKeys.FalseAlarmRate));
        Assert.Contains("too few errors to choose one by", result.Output, StringComparison.Ordinal);

        // The signals are silent on the order within a pair, so the given one stands.
        Assert.Equal([Channel.X34, Channel.X12, Channel.Z24, Channel.Z13], found.Input().Channels);
        Assert.Contains("as input.channels lists them", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Frequent_Z_errors_leave_the_correlators_as_in_the_paper_and_a_given_rate_is_kept_with_a_warning()
    {
        // Sixteen Z errors a shot, which is too many for a curve of yield.
        Emulate(300, "shot.storage=400us", "noise.z_rate=10000/s");
        var result = Calibrate("--set", "detector.false_alarm_rate=20/s");
        var found = Config.Defaults.WithFile(Out);
        var noise = found.Noise();
        Assert.Equal(10_000, noise.ZRate[0], 800.0);
        Assert.InRange(noise.XRate[0] + noise.YRate[0], 0, 50);

        // ⟨C⟩ and A² at an efficiency of 0.5, to three standard errors. The X pair is flipped half the time.
        Assert.Equal(0.6695, found.Detector().Mean!.Value.C12, 0.015);
        Assert.Equal(2.204e-6, found.Detector().NoisePower!.Value.C12, 0.15e-6);
        Assert.Null(found.Detector().Whitening);

        Assert.Equal(20, found.Get(DetectorKeys.FalseAlarmRate));
        Assert.Contains("kept even if an earlier calibration wrote it", result.Output, StringComparison.Ordinal);
        Assert.Contains("add --set detector.false_alarm_rate=default", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 1, "no two channels are correlated")]
    [InlineData(0.15, 1, "no two channels are correlated")]
    [InlineData(1e3, 1, "that no channel is a copy of another")]
    [InlineData(1e12, 1, "a copy of another")]
    [InlineData(0, 0, "channel 3 of 4 is dead")]
    public void Noise_crosstalk_alone_or_a_dead_channel_gives_no_configuration(double leak, int thirdGain, string message)
    {
        var random = new Random(1);
        using (var writer = new NpyWriter(Shots, SampleType.F64, 2000, 4))
        {
            for (int tick = 0; tick < 60_000; tick++)
            {
                double[] noise = [.. Enumerable.Range(0, 4).Select(_ => random.NextDouble() - 0.5)];
                double[] mixed = [.. noise.Select(own => own + (leak * noise.Sum()))];
                mixed[2] *= thirdGain;
                writer.Write<double>(mixed);
            }
        }

        AssertRefused(message);
    }

    [Theory]
    [InlineData(1, "1us")]
    [InlineData(2, "100us")]
    public void Too_little_data_gives_no_configuration(int shots, string storage)
    {
        Emulate(shots, $"shot.storage={storage}");
        AssertRefused("too little data");
    }

    [Fact]
    public void Names_settle_the_pairs_of_one_long_shot_and_pickup_is_reported_without_bending_the_fit()
    {
        string[] files = WriteChannels(["X12", "X34", "Z13", "Z24"], pickup: 1);
        var result = Tool.Run(["calibrate", .. files.Reverse(), "--out", Out]);
        Assert.Contains("named in the file", result.Output, StringComparison.Ordinal);
        Assert.Contains("pickup near 625 kHz", result.Error, StringComparison.Ordinal);
        Assert.Contains("Nothing states the sample period", result.Error, StringComparison.Ordinal);
        ChannelAssert.Near(1e-6, Config.Defaults.WithFile(Out).Measurement().TauM, 0.13);
    }

    [Fact]
    public void Names_that_make_other_pairs_than_the_signals_are_refused()
    {
        var result = Tool.Run(["calibrate", .. WriteChannels(["X12", "Z13", "X34", "Z24"], pickup: 0), "--out", Out]);
        Assert.Equal((2, false), (result.ExitCode, File.Exists(Out)));
        Assert.Contains("X12 is correlated with Z13", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_output_never_replaces_the_recording()
    {
        Emulate(1, "shot.storage=1us");
        Assert.Contains(
            "would overwrite", Tool.Run("calibrate", Shots, "--out", Out, "--report", Shots).Error, StringComparison.Ordinal);
    }

    private Config Emulate(int shots, params string[] keys)
    {
        Tool.Succeed(["emulate", "--raw", "--shots", $"{shots}", "--out", Shots, .. Tool.Set(keys)]);
        return keys.Aggregate(Config.Defaults, (config, key) => config.WithAssignment(key));
    }

    // One shot of 10,000 τm, in a file for each channel. The pickup has a period of 16 ticks.
    private string[] WriteChannels(string[] names, float pickup)
    {
        const int Ticks = 100_000;
        var engine = new SimulationModel(new MeasurementModel(), new NoiseModel()).CreateEngine(seed: 1);
        float[] record = new float[4 * Ticks];
        engine.Begin(0);
        engine.Fill(record);
        foreach (var (channel, name) in names.Index())
        {
            using var writer = new NpyWriter(folder.PathOf($"{name}.npy"), SampleType.F32, Ticks, 1);
            writer.Write<float>([.. record.Chunk(4).Select((tick, index) => tick[channel] + (pickup * float.SinPi(index / 8f)))]);
        }

        return [.. names.Select(name => folder.PathOf($"{name}.npy"))];
    }

    private ProcessResult Calibrate(params string[] more) =>
        Tool.Succeed(["calibrate", Shots, "--set", "input.sample_period=100ns", "--out", Out, "--overwrite", .. more]);

    private void AssertRefused(string message)
    {
        var result = Tool.Run("calibrate", Shots, "--out", Out);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        Assert.Equal([Shots], Directory.GetFiles(folder.Root));
    }
}
