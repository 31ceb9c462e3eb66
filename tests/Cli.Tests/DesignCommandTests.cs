using System.Text.Json.Nodes;

namespace SyndromeMonitor.Cli.Tests;

public class DesignCommandTests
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
    [InlineData("--tau-m", "3")]
    [InlineData("--efficiency", "1.2")]
    [InlineData("--response-time", "1ns")]
    [InlineData("--response-time", "20us", "--false-alarm-rate", "1/s")]
    public void An_impossible_request_exits_2(params string[] arguments) =>
        Assert.Equal(2, Tool.Run(["design", .. arguments]).ExitCode);

    private static JsonNode Design(params string[] arguments) => JsonNode.Parse(Tool.Run(["design", "--json", .. arguments]).Output)!;
}
