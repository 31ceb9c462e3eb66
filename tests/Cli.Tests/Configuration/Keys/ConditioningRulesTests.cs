using SyndromeMonitor.Cli.Configuration;

namespace SyndromeMonitor.Cli.Tests.Configuration.Keys;

public sealed class ConditioningRulesTests
{
    [Theory]
    [InlineData("input.offset_q=5", "input.iq_angle")]
    [InlineData("input.offset_tracking=10us", "would follow the signal")]
    [InlineData("input.blank=1ms", "leaves nothing of shot.storage")]
    [InlineData("input.delay=['0s','0s','0s','1s']", "must differ by less")]
    [InlineData("input.crosstalk=[[0,0.1,0,0],[0.1,0,0,0],[0,0,0,0],[0,0,0,0]]", "1 on the diagonal")]
    [InlineData("emulator.transient=2", "emulator.ring_up")]
    public void Conditioning_that_cannot_work_is_refused(string assignment, string reason)
    {
        var refusal = Assert.Throws<InputException>(
            () => Config.Defaults.WithAssignment("shot.storage=180us").WithAssignment(assignment).Checked());
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Offsets_are_tracked_only_where_the_signals_have_no_mean()
    {
        var tracked = Config.Defaults.WithAssignment("input.offset_tracking=2ms");

        tracked.WithAssignment("code.name=bacon-shor-9").Checked();
        var refusal = Assert.Throws<InputException>(() => tracked.WithAssignment("code.name=bit-flip-3").Checked());

        Assert.Contains("would be taken for an offset", refusal.Message, StringComparison.Ordinal);
    }
}
