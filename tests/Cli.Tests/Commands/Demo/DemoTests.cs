using System.Globalization;
using System.Text.RegularExpressions;
using static SyndromeMonitor.Cli.Tests.Commands.SummaryTable;

namespace SyndromeMonitor.Cli.Tests.Commands.Demo;

public sealed class DemoTests
{
    private static readonly string[] Demo = ["demo", "--set", "emulator.await_verdict=false", "--set", "host.warm_up=0s"];

    [Fact]
    public void The_demo_gives_every_shot_a_verdict_and_measures_the_response_time_that_theory_gives()
    {
        var demo = Tool.Run([.. Demo, "--shots", "400", "--set", "noise.depolarising=1000/s"]);
        var response = Regex.Match(demo.Output, @"X or Z\s+([\d.]+) µs.*theory ([\d.]+) µs");
        double Value(int group) => double.Parse(response.Groups[group].Value, CultureInfo.InvariantCulture);

        Assert.Equal((0, 400), (demo.ExitCode, Row(demo, "Decoded") + Row(demo, "Terminated")));
        Assert.Equal(Row(demo, "Terminated"), Row(demo, "Errors caught") + Row(demo, "False alarms"));
        Assert.InRange(Value(1) / Value(2), 0.8, 1.2);
    }

    [Fact]
    public void A_rig_that_cannot_keep_real_time_says_so()
    {
        string[] tooFast = Tool.Set("input.sample_period=0.1ns", "measurement.tau_m=1ns", "shot.storage=180ns");
        var demo = Tool.Run([.. Demo, "--shots", "2000", "--set", "emulator.engine=full", .. tooFast]);
        Assert.Contains("cannot keep real time", demo.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_three_qubit_profile_does_better_than_a_bare_qubit()
    {
        var demo = Tool.Run([.. Demo, "--shots", "400", "--config", Repository.PathOf("config/bit-flip-3.toml")]);

        // 1 − exp(−24 µs / 60 µs).
        Assert.Contains("would have flipped in 33", demo.Output, StringComparison.Ordinal);
        Assert.InRange(Row(demo, "Decoded"), 380, 400);
        Assert.InRange(Row(demo, "Logical errors"), 5, 44);
    }
}
