using System.Globalization;

namespace SyndromeMonitor.Cli.Tests.Commands;

public sealed class CompareTests
{
    [Fact]
    public void It_plots_all_four_detectors_and_finds_the_Bayesian_one_sooner()
    {
        using var folder = new TempFolder();
        string report = folder.PathOf("compare.html");

        var result = Tool.Succeed("compare", "--efficiency=1", "--tick=0.2", "--rate=2e-4", "--alarms=40", "--report", report);

        string row = result.Output.Split('\n').Single(line => line.Contains("Bayesian", StringComparison.Ordinal));
        string[] cells = row.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.InRange(double.Parse(cells[4], CultureInfo.InvariantCulture), 1.3, 2.2);
        string plot = File.ReadAllText(report).Split("</svg>")[0];
        Assert.All(["Exponential", "1.43", "Rectangular", "Bayesian"], name => Assert.Contains(name, plot));
    }

    [Fact]
    public void With_three_qubits_the_tracker_is_sooner_than_the_thresholds()
    {
        using var folder = new TempFolder();
        var result = Tool.Succeed(
            "compare", "--code=bit-flip-3", "--efficiency=1", "--rate=2e-4", "--alarms=40", "--report", folder.PathOf("a.html"));

        string row = result.Output.Split('\n').Single(line => line.Contains("Bayesian", StringComparison.Ordinal));
        string[] cells = row.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // The log odds grow by 2 a τm for each parity that flips, and must rise by about ln(1/rate) = 8.5.
        Assert.InRange(double.Parse(cells[2], CultureInfo.InvariantCulture), 2.8, 5);
        Assert.InRange(double.Parse(cells[5], CultureInfo.InvariantCulture), 1.05, 2.5);
    }
}
