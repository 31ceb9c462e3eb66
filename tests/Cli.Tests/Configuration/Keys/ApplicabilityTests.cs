using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Tests.Configuration.Keys;

public sealed class ApplicabilityTests
{
    [Theory]
    [InlineData("detector.confidence=0.8", "applies to bit-flip-3 and bacon-shor-9, and code.name is bacon-shor-4")]
    [InlineData("code.name=bit-flip-3 shot.readout=20us", "applies to bacon-shor-4 and bacon-shor-9")]
    [InlineData("code.name=bit-flip-3 shot.on_syndrome=track", "applies to bacon-shor-4,")]
    [InlineData("code.name=bit-flip-3 detector.kernel=rectangular", "applies to bacon-shor-4,")]
    [InlineData("code.name=bacon-shor-9 detector.theta=1.2", "applies to bacon-shor-4,")]
    [InlineData("code.name=bacon-shor-9 code.initial=110", "applies to bit-flip-3,")]
    [InlineData("code.name=bacon-shor-9 detector.band=0.3", "needs detector.kind = \"correlator\"")]
    [InlineData("code.name=bit-flip-3 detector.kind=correlator shot.max_logical_error=0.1", "needs detector.kind = \"bayes\"")]
    public void A_key_that_would_be_ignored_is_refused(string assignments, string reason)
    {
        string message = Assert.Throws<InputException>(With(assignments).Checked).Message;

        Assert.StartsWith($"--set: {assignments.Split(' ')[^1].Split('=')[0]} = ", message, StringComparison.Ordinal);
        Assert.Contains(reason, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("detector.threshold=1e4 detector.kind=correlator")]
    [InlineData("detector.integration=30us detector.kind=bayes")]
    [InlineData("code.name=bit-flip-3 detector.kind=correlator detector.confidence=0.8 detector.whitening=[[0.5]]")]
    public void A_calibrated_file_serves_both_detectors(string assignments) => With(assignments).Checked().Monitor().Predict();

    [Fact]
    public void Every_default_may_be_spelt_out_for_every_code_and_detector()
    {
        foreach (var config in Code.All.SelectMany(
            _ => "bayes correlator".Split(' '), (code, kind) => With($"code.name={code} detector.kind={kind}")))
        {
            string toml = string.Join('\n', Schema.Keys.Where(key => config.TextOf(key) is not null)
                .Select(key => $"{key.Name} = {config.TextOf(key)}"));

            Assert.Equal(config.Code, Config.Defaults.WithToml(toml, "test").Checked().Code);
        }
    }

    private static Config With(string assignments) =>
        assignments.Split(' ').Aggregate(Config.Defaults, (config, assignment) => config.WithAssignment(assignment));
}
