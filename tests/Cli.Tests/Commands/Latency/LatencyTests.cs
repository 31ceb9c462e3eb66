using System.Text.Json;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;

namespace SyndromeMonitor.Cli.Tests.Commands.Latency;

public sealed class LatencyTests
{
    // Slow enough for any machine to hold the rate.
    private static readonly string[] Brief =
        ["latency", "--duration", "0.2s", "--set", "input.sample_period=1us", "--set", "measurement.tau_m=10us"];

    [Fact]
    public void It_starts_a_monitor_tries_a_block_size_and_exits_1_for_the_budget_that_is_missed()
    {
        using var folder = new TempFolder();
        var result = Tool.Run([
            .. Brief, "--blocks", "512", "--budget", "total:p50=1us", "--budget", "max=100s", "--json",
            "--report", folder.PathOf("a.html"), "--set", "link.engine=direct",
            "--set", "host.warm_up=0s", "--set", "link.stall_timeout=60s"]);
        var json = JsonDocument.Parse(result.Output).RootElement;

        Assert.Equal(1, result.ExitCode);
        Assert.Equal(
            [false, true], json.GetProperty("budgets").EnumerateArray().Select(budget => budget.GetProperty("met").GetBoolean()));
        Assert.InRange(json.GetProperty("steady").GetProperty("physics").GetProperty("p50").GetDouble(), 100e-6, 400e-6);
        Assert.Equal(10, json.GetProperty("quiet").GetProperty("link").GetProperty("count").GetInt32());

        // The first rate, then 1 to 10 doublings or halvings, then 3 bisections if the answer changed.
        Assert.InRange(json.GetProperty("sweeps")[0].GetProperty("trials").GetArrayLength(), 1 + 1 + 3, 1 + 10 + 3);
        Assert.Equal(0, json.GetProperty("monitor").GetProperty("collections").GetInt32());
        Assert.Equal(3, File.ReadAllText(folder.PathOf("a.html")).Split("<svg").Length - 1);
    }

    [Fact]
    public void It_attaches_to_a_running_monitor_and_writes_JSON_to_a_file()
    {
        using var folder = new TempFolder();
        using var monitor = Listen(tauM: 10e-6);
        var result = Attach(monitor, "--budget", "100s", "--json", folder.PathOf("a.json"));
        Assert.Equal(0, result.ExitCode);
        Assert.Matches(@"link:p99 .* met", result.Output);
        var json = JsonElement.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
        Assert.True(json.GetProperty("budgets")[0].GetProperty("met").GetBoolean());
    }

    [Fact]
    public void A_running_monitor_with_other_settings_is_named_as_such()
    {
        using var monitor = Listen(tauM: 10e-6, gain: 1000);
        var result = Attach(monitor);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("configuration that the monitor runs with", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--budget", "p99=100", "unit")]
    [InlineData("--budget", "q99=100us", "p99.9=200us")]
    [InlineData("--budget", "totl:p99=100us", "total")]
    [InlineData("--blocks", "64,0", "from 1")]
    [InlineData("--duration", "10", "unit")]
    public void A_bad_option_is_refused_with_what_would_do(string option, string value, string hint)
    {
        var result = Tool.Run("latency", option, value);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
    }

    private static LiveMonitor Listen(double tauM, double gain = 1) => InProcessMonitor.Start(new MonitorSettings
    {
        Input = new() { SamplePeriod = 1e-6, Gain = gain },
        Measurement = new() { TauM = tauM },
    });

    private static ProcessResult Attach(LiveMonitor monitor, params string[] more) => Tool.Run([
        .. Brief, "--attach", "--blocks", "none", "--set", $"link.samples={monitor.Link.Samples}",
        "--set", $"link.commands={monitor.Link.Commands}", "--set", "link.control=\"\"", .. more]);
}
