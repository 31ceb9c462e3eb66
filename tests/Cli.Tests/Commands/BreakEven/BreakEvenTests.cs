using SyndromeMonitor.Cli.Tests.Commands.Sweep;

namespace SyndromeMonitor.Cli.Tests.Commands.BreakEven;

public sealed class BreakEvenTests : SweepFolder
{
    [Fact]
    public void It_plots_both_codes_and_detectors_from_the_configuration_of_any_code()
    {
        File.WriteAllText(Folder.PathOf("a.toml"), "[measurement]\nefficiency = [1, 1, 0.8, 0.8]\n[noise]\nt1 = \"50us\"\n");
        var result = Tool.Succeed(Words("break-even --config a.toml --rates 300/s --effort 0.001 --report a.html"));
        string page = File.ReadAllText(Folder.PathOf("a.html"));

        Assert.Contains("does not use noise.t1.", result.Error, StringComparison.Ordinal);
        Assert.Equal(4, result.Output.Split('\n').Count(line => line.Contains("not in range", StringComparison.Ordinal)));
        Assert.All(
            ["<dd>0.9</dd>", "bit-flip-3, correlator (bit flips)", "bacon-shor-9, bayes (depolarising)", "Bare qubit"],
            text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public void Three_qubits_stay_below_the_bare_line_and_their_rates_scale_with_the_measurement()
    {
        double[] Halving(string settings)
        {
            var curves = Json($"break-even --code bit-flip-3 --effort 0.02 --report a.html {settings}")["curves"]!.AsArray();
            Assert.All(curves, curve => Assert.Null(curve!["break_even"]));
            return [.. curves.Select(curve => (double)curve!["half_errors"]!)];
        }

        double[] slow = Halving("--set measurement.tau_m=1us --set input.sample_period=200ns");
        double[] fast = Halving("--set measurement.tau_m=100ns --set input.sample_period=20ns");
        Assert.All(slow.Zip(fast), pair => Assert.Equal(10, pair.Second / pair.First, 3.0));
    }

    [Theory]
    [InlineData("--code bacon-shor-4", "bit-flip-3")]
    [InlineData("--rates 1..9:3", "needs a unit")]
    [InlineData("--rates 1/s..9/s:500", "from 1 to 100 rates")]
    [InlineData("--rates 1e9/s", "error")]
    [InlineData("--effort 0", "--effort 0")]
    public void A_mistake_exits_2(string options, string expected)
    {
        var result = Run($"break-even --report a.html {options}");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error, StringComparison.Ordinal);
    }
}
