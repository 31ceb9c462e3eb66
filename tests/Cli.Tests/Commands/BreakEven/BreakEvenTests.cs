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
        Assert.Contains("unclear", result.Output, StringComparison.Ordinal);
        Assert.All(
            ["<dd>0.9</dd>", "bit-flip-3, correlator (bit flips)", "bacon-shor-9, bayes (depolarising)", "Bare qubit"],
            text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public void Three_qubits_stay_below_the_bare_line_and_the_tracker_below_the_correlator()
    {
        var curves = Json("break-even --code bit-flip-3 --rates 20kHz..160kHz:4:log --set input.sample_period=250ns "
            + "--effort 0.15 --report a.html")["curves"]!.AsArray();

        Assert.All(curves, curve => Assert.Null(curve!["break_even"]));
        Assert.InRange((double)curves[0]!["half_errors"]!, 20e3, 80e3);
        Assert.True(Lowest(1, "logical_error_rate_high") < Lowest(0, "logical_error_rate_low"));

        double Lowest(int curve, string key) => (double)curves[curve]!["points"]![0]![key]!;
    }

    // The reference takes no looks within a shot: at the break-even point, longer shots lose the qubit as fast as a bare one.
    [Fact(Explicit = true)]
    public void Nine_qubits_break_even_where_whole_shots_say()
    {
        const string Perfect = "--set measurement.efficiency=1";
        var json = Json($"break-even --code bacon-shor-9 {Perfect} --rates 700/s..2800/s:4:log --effort 0.5 --report a.html");
        double rate = (double)json["curves"]![1]!["break_even"]!;
        var rows = Rows(Table($"sweep {Perfect} --set code.name=bacon-shor-9 --set noise.depolarising={(int)rate}/s --over "
            + "shot.storage=50us,350us --shots 6000"));
        double Errors(int row) => -0.75 * Math.Log(1 - (rows[row]["logical_error"] / 0.75));

        Assert.Equal(rate, (Errors(1) - Errors(0)) / 300e-6, 0.15 * rate);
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
