using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Commands.Calibrate;

/// <summary>Calibration from 2,000 shots of 32 µs at a T1 of 20 µs, where a shot holds five errors.</summary>
public sealed class TransmonCalibrationTests
{
    // Four qubits, each with 1/2T1 + 1/2Tφ.
    private const double ErrorRate = 150_000;
    private static readonly string Profile = Repository.PathOf("config/transmon.toml");
    private static readonly Config Truth = Config.Defaults.WithFile(Profile);
    private static readonly Lazy<(Config Config, string Output, string Report)> Calibration = new(Calibrate);

    private static Config Found => Calibration.Value.Config;

    [Fact]
    public void Gains_and_tau_m_are_found_within_three_standard_errors()
    {
        ChannelAssert.Near(Truth.Input().Gain, Found.Input().Gain, 0.027);
        ChannelAssert.Near(Truth.Measurement().TauM, Found.Measurement().TauM, 0.06);
        ChannelAssert.Near(Truth.Measurement().Efficiency, Found.Measurement().Efficiency, 0.075);
    }

    [Fact]
    public void The_angles_the_bandwidth_and_the_storage_time_are_found()
    {
        var angles = Truth.Get(InputKeys.IqAngle)!.Zip(Found.Get(InputKeys.IqAngle)!);
        Assert.All(angles, both => Assert.Equal(both.First, both.Second, 2.0));
        Assert.All(Found.Get(SignalChainKeys.Bandwidth)!, corner => Assert.Equal(5e6, corner, 0.06e6));
        Assert.Equal(32e-6, Found.Get(ShotKeys.Storage)!.Value, 0.3e-6);
    }

    [Fact]
    public void The_measured_errors_replace_the_given_noise()
    {
        var noise = Found.Noise();
        Assert.Equal(0, noise.Relaxation.Sum + noise.Dephasing.Sum);
        Assert.All([noise.XRate, noise.YRate, noise.ZRate], rates => Assert.Equal(ErrorRate / 3, rates.Sum, 0.06 * ErrorRate));
    }

    [Fact]
    public void The_stated_error_rate_is_precise_and_covers_the_truth()
    {
        var stated = Regex.Match(Calibration.Value.Output, @"Errors +(\d+) ± (\d+) /s");
        double error = double.Parse(stated.Groups[2].Value, CultureInfo.InvariantCulture);
        Assert.InRange(error, 0.015 * ErrorRate, 0.04 * ErrorRate);
        Assert.Equal(ErrorRate, double.Parse(stated.Groups[1].Value, CultureInfo.InvariantCulture), 3 * error);
    }

    [Fact]
    public void The_false_alarm_rate_is_the_highest_that_ends_under_a_quarter_of_the_error_free_shots()
    {
        // 10,000/s for 32 µs would end 27%, but a detector that starts afresh raises fewer. 30,000/s would end over half.
        Assert.Equal(10_000, Found.Get(DetectorKeys.FalseAlarmRate));
        Assert.Contains("best bare qubit", Calibration.Value.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Both_detectors_are_timed_and_the_report_has_the_IQ_plane_and_the_yield()
    {
        Assert.Contains("With errors put into this recording", Calibration.Value.Output, StringComparison.Ordinal);
        Assert.All(
            ["<h2>I/Q plane", "<h2>Errors", "<h2>Yield and logical error"],
            heading => Assert.Contains(heading, Calibration.Value.Report, StringComparison.Ordinal));
    }

    private static (Config, string, string) Calibrate()
    {
        using var folder = new TempFolder();
        string shots = folder.PathOf("shots.npy");
        string config = folder.PathOf("rig.toml");
        Tool.Run(
            "emulate", "--config", Profile, "--set", "noise.t1=20us", "--set", "noise.t_phi=40us", "--shots", "2000", "--raw",
            "--out", shots);
        var result = Tool.Run(
            "calibrate", shots, "--set", "input.sample_period=32ns", "--set", "noise.t1=1us", "--set", "noise.depolarising=1e5/s",
            "--out", config);
        Assert.True(result.ExitCode == 0, result.Error);
        return (Config.Defaults.WithFile(config).Checked(), result.Output, File.ReadAllText(folder.PathOf("rig.html")));
    }
}
