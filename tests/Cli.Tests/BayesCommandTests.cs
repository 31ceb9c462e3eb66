using System.Text.Json;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Tests;

public class BayesCommandTests
{
    [Fact]
    public void Replay_of_the_QuTiP_shots_decodes_the_same_ones_as_the_correlator()
    {
        string shots = Repository.PathOf("tests/data/qutip-shots.npy");
        var result = Tool.Run("replay", shots, "--set", "detector.kind=bayes", "--set", "shot.storage=180us", "--verdicts", "-");
        string[] expected = File.ReadAllLines(Path.ChangeExtension(shots, ".verdicts.jsonl"));
        string[] lines =
            result.Output.Trim().Split('\n');
        Assert.Equal(expected.Length, lines.Length);
        foreach (var (known, verdict) in expected.Zip(lines, (first, second) => (JsonElement.Parse(first), JsonElement.Parse(second))))
        {
            Assert.Equal(known.GetProperty("cmd").GetString(), verdict.GetProperty("cmd").GetString());
            if (known.TryGetProperty("gauge", out var gauge))
            {
                Assert.Equal(gauge.GetString(), verdict.GetProperty("gauge").GetString());
                Assert.InRange(verdict.GetProperty("late_error").GetDouble(), 0, 1);
            }
        }
    }

    [Fact]
    public void The_noise_gives_the_priors_and_whitening_follows_the_stream_order()
    {
        var detector = Config.Defaults.WithToml(
            """
            input.channels = ["Z13", "X12", "Z24", "X34"]
            detector.whitening = [[0.3], [0.1, 0.05], [0.4], [0.2]]
            noise.depolarising = "30/s"
            noise.z_rate = ["0/s", "5/s", "0/s", "0/s"]
            """,
            "test").Checked().Detector();
        Assert.Equal([[0.1, 0.05], [0.2], [0.3], [0.4]], detector.Whitening!);
        Assert.Equal([new PauliRates(10, 10, 10), new(10, 10, 15), new(10, 10, 10), new(10, 10, 10)], detector.ErrorRates!);
    }

    [Theory]
    [InlineData("shot.max_late_error=0.1", "detector.kind")]
    [InlineData("detector.whitening=[[0.7, 0.4]]", "0.99")]
    [InlineData("detector.whitening=[0.7, -0.1]", "one for each channel")]
    public void A_setting_that_cannot_work_is_refused(string assignment, string advice)
    {
        var result = Tool.Run("design", "--set", assignment);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(advice, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Compare_plots_all_four_detectors_and_finds_the_Bayesian_one_sooner()
    {
        using var folder = new TempFolder();
        string report = folder.PathOf("compare.html");
        var result = Tool.Run("compare", "--efficiency", "1", "--tick", "0.2", "--rate", "2e-4", "--alarms", "40", "--report", report);
        string row = result.Output.Split('\n').Single(line => line.Contains("Bayesian", StringComparison.Ordinal));
        string[] cells = row.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.InRange(double.Parse(cells[4], System.Globalization.CultureInfo.InvariantCulture), 1.3, 2.2);
        string plot = File.ReadAllText(report).Split("</svg>")[0];
        Assert.All(["Exponential", "1.43", "Rectangular", "Bayesian"], name => Assert.Contains(name, plot, StringComparison.Ordinal));
    }
}
