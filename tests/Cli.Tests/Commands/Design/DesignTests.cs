using System.Text.Json.Nodes;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Commands.Design;

public sealed class DesignTests
{
    [Fact]
    public void The_JSON_holds_the_papers_values_in_seconds()
    {
        var json = Design("--efficiency", "1", "--set", "detector.integration=25us");

        Assert.Equal(0.34185e-6, (double)json["tau_c"]!, 1e-11);
        Assert.Equal(0.74524, (double)json["mean"]!, 1e-5);
        Assert.Equal(2.12866e-6, (double)json["noise_power"]!, 1e-11);
        Assert.Equal(25e-6 * Math.Log(2), (double)json["response_time"]!, 1e-12);
        Assert.InRange((double)json["gaussian_false_alarm_rate"]! / (double)json["false_alarm_rate"]!, 5, 7);
    }

    [Fact]
    public void Dephasing_gives_the_papers_rates_for_both_protocols()
    {
        var json = Design("--t-phi", "1ms", "--response-time", "20us", "--half-cycle", "5us");

        Assert.Equal(2 * 1e6 * 20e-6, (double)json["continuous"]!["logical_z_rate"]!, 1e-9);
        Assert.Equal(2 * 1e6 * 5e-6, (double)json["projective"]!["logical_rate"]!, 1e-9);
        Assert.Equal(2000 + (double)json["false_alarm_rate"]!, (double)json["continuous"]!["termination_rate"]!, 1e-9);
        Assert.Equal(500, (double)json["bare_qubit_rate"]!, 1e-9);
    }

    [Theory]
    [InlineData("correlator")]
    [InlineData("bayes")]
    public void The_written_configuration_meets_the_target_and_is_not_overwritten_unasked(string kind)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("rig.toml");

        Assert.Equal(0, Tool.Run("design", "--response-time", "15us", "--set", $"detector.kind={kind}", "--out", path).ExitCode);

        Assert.Equal(15e-6, (double)Design("--config", path)["response_time"]!, 1e-10);
        Assert.Equal(2, Tool.Run("design", "--out", path).ExitCode);
    }

    [Theory]
    [InlineData("--false-alarm-rate=1/s", "false_alarm_rate", 1)]
    [InlineData("--response-time=15us", "response_time", 15e-6)]
    public void A_target_takes_the_place_of_a_configured_Bayesian_threshold(string target, string name, double expected)
    {
        var json = Design(target, "--set=detector.kind=bayes", "--set=detector.threshold=1e5");

        Assert.Equal(expected, (double)json[name]!, 1e-5 * expected);
    }

    [Fact]
    public void The_transmon_profile_is_at_the_recommended_point_and_out_writes_that_where_no_target_is_given()
    {
        using var folder = new TempFolder();
        string profile = folder.PathOf("transmon.toml");
        string written = folder.PathOf("rig.toml");
        string page = folder.PathOf("design.html");
        File.WriteAllText(profile, Profiles.Text("transmon"));
        double? Rate(string path) => Config.Defaults.WithFile(path).Get(DetectorKeys.FalseAlarmRate);

        var json = Design("--config", profile, "--set", "detector.false_alarm_rate=default", "--out", written, "--report", page);

        var curve = json["curve"]!;
        Assert.Equal(Rate(profile), (double)curve["recommended"]!["false_alarm_rate"]!);
        Assert.Equal(Rate(profile), Rate(written));
        Assert.Equal(2e-5 / 600e-9, (double)json["false_alarm_rate"]!, 1e-6);
        Assert.Equal(60_000 * 44e-6, (double)curve["errors_per_shot"]!, 1e-9);
        Assert.True((double)curve["recommended"]!["logical_error_high"]! < (double)curve["bare_qubit_error"]!);
        Assert.Contains("The code beats the best bare qubit", File.ReadAllText(page), StringComparison.Ordinal);
        Assert.Contains("<svg", File.ReadAllText(page), StringComparison.Ordinal);
    }

    [Fact]
    public void One_good_qubit_among_bad_ones_beats_the_code_and_a_given_target_is_written_as_it_is()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("rig.toml");

        var result = Tool.Run(
            "design", "--set", "noise.t_phi=[50us,50us,50us,1s]", "--storage", "20us",
            "--false-alarm-rate", "2/s", "--out", path);

        Assert.Contains("The code does worse than the best bare qubit at every", result.Output, StringComparison.Ordinal);
        Assert.Contains("longer than the storage", result.Error, StringComparison.Ordinal);
        Assert.Equal(2, Config.Defaults.WithFile(path).Get(DetectorKeys.FalseAlarmRate));
    }

    [Theory]
    [InlineData("give --storage", "--t1", "1ms")]
    [InlineData("give the qubits' noise", "--storage", "1ms")]
    [InlineData("hardly any is decoded", "--t1", "50us", "--storage", "3600s")]
    public void Without_a_curve_it_says_why_and_refuses_a_report(string reason, params string[] arguments)
    {
        using var folder = new TempFolder();

        var result = Tool.Run(["design", .. arguments]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains(reason, (result.Output + result.Error).ReplaceLineEndings(" "), StringComparison.Ordinal);
        Assert.Null(Design(arguments)["curve"]);
        Assert.Equal(2, Tool.Run(["design", .. arguments, "--report", folder.PathOf("design.html")]).ExitCode);
    }

    [Theory]
    [InlineData("--tau-m", "3")]
    [InlineData("--storage", "32")]
    [InlineData("--efficiency", "1.2")]
    [InlineData("--response-time", "1ns")]
    [InlineData("--response-time", "20us", "--false-alarm-rate", "1/s")]
    public void An_impossible_request_exits_2(params string[] arguments) =>
        Assert.Equal(2, Tool.Run(["design", .. arguments]).ExitCode);

    private static JsonNode Design(params string[] arguments) =>
        JsonNode.Parse(Tool.Succeed(["design", "--json", .. arguments]).Output)!;
}
