using System.Text.Json.Nodes;
using SyndromeMonitor.Cli.Tests.Commands.Sweep;

namespace SyndromeMonitor.Cli.Tests.Commands.Design;

public sealed class CorrectingDesignTests : SweepFolder
{
    private const string Three = "--set code.name=bit-flip-3";
    private const string Nine = "--set code.name=bacon-shor-9 --set measurement.efficiency=1";
    private const string Correlator = "--set detector.kind=correlator";

    // Long ticks make it quick.
    [Fact]
    public void The_written_recommendation_does_in_a_sweep_what_was_predicted()
    {
        var (predicted, swept) = Both($"{Three} {Correlator} --set noise.x_rate=3000/s --set input.sample_period=250ns", 1500);

        Assert.Equal(1, (double)predicted["noise_factor"]!);
        Assert.Equal(1, (double)predicted["logical_error_rate"]! / swept["logical_error_rate"], 0.15);
        Assert.Equal(1, (double)predicted["response_time"]! / swept["response_time"], 0.15);
    }

    // The shots keep the sweep's own standard error under 10%, and well under that of the design.
    [Theory(Explicit = true)]
    [InlineData($"{Three} --set noise.x_rate=500/s", 120_000, 1)]
    [InlineData($"{Three} {Correlator} --set noise.x_rate=300/s", 50_000, 1)]
    [InlineData($"{Nine} --set noise.depolarising=200/s", 4000, 1)]
    [InlineData($"{Nine} {Correlator} --set noise.depolarising=80/s", 8000, 1.225)]
    public void So_it_does_where_the_prediction_is_scaled_from_more_noise(string rig, int shots, double slower)
    {
        var (predicted, swept) = Both(rig, shots);

        Assert.Equal(1, (double)predicted["logical_error_rate"]! / swept["logical_error_rate"], 0.3);
        Assert.Equal(slower > 1, (bool)predicted["response_is_noiseless"]!);
        Assert.Equal(slower, swept["response_time"] / (double)predicted["response_time"]!, 0.125);
    }

    [Theory]
    [InlineData($"{Three} {Correlator}", false)]
    [InlineData(Nine, false)]
    [InlineData($"{Nine} {Correlator}", true)]
    public void A_response_time_that_is_no_mean_says_so(string rig, bool isNoiseless)
    {
        string shown = Run($"design {rig} --out a.toml").Output;

        Assert.Equal(isNoiseless, shown.Contains("Response time on noiseless signals", StringComparison.Ordinal));
        Assert.Equal(isNoiseless, File.ReadAllText(Folder.PathOf("a.toml")).Contains("noiseless", StringComparison.Ordinal));
    }

    [Fact]
    public void Relaxation_is_averaged_over_both_logical_states_and_compared_with_a_bare_qubit()
    {
        const string Rig = $"{Three} --set noise.t1=40us --set shot.storage=10us --set input.sample_period=250ns";
        var json = Json($"design {Rig} --report a.html");
        double swept = Rows(Table($"sweep {Rig} --over code.initial=000,111 --shots 15000")).Average(row => row["logical_error"]);

        Assert.Equal((1 - Math.Exp(-10 / 40.0)) / 2, (double)json["bare_qubit_error"]!, 1e-12);
        Assert.Equal(swept, (double)json["logical_error"]!, 0.15 * swept);
        Assert.Contains("fewer bit flips", File.ReadAllText(Folder.PathOf("a.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Three, 6e-6)]
    [InlineData($"{Three} {Correlator}", 6e-6)]
    [InlineData(Nine, 30e-6)]
    [InlineData($"{Nine} {Correlator}", 60e-6)]
    public void Without_noise_it_meets_a_response_time_and_recommends_nothing(string rig, double time)
    {
        Json(FormattableString.Invariant($"design {rig} --response-time {time}s --out a.toml --report a.html"));
        var json = Json("design --config a.toml");

        Assert.Equal(time, (double)json["response_time"]!, 0.001 * time);
        Assert.Null(json["recommended"]);
        Assert.Null(json["logical_error_rate"]);
    }

    [Fact(Explicit = true)]
    public void Errors_on_one_qubit_alone_are_not_raised_since_no_law_would_scale_them_back()
    {
        var json = Json($"design {Three} --set noise.x_rate=[100/s,0,0]");

        Assert.Equal(1, (double)json["noise_factor"]!);
        Assert.InRange((double)json["logical_error_rate_high"]!, 0, 10);
    }

    [Fact]
    public void What_means_nothing_for_a_code_is_named()
    {
        Assert.Contains("only bacon-shor-4 has", Run($"design {Nine} --half-cycle 5us").Error, StringComparison.Ordinal);
        Assert.Contains("does not protect", Run($"design {Three} --t-phi 5us").Error, StringComparison.Ordinal);
    }

    private (JsonNode Predicted, Dictionary<string, double> Swept) Both(string rig, int shots) =>
        (Json($"design {rig} --out a.toml")["recommended"]!, Rows(Table($"sweep --config a.toml --shots {shots}"))[0]);
}
