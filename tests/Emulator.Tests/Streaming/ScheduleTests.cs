namespace SyndromeMonitor.Emulator.Tests;

/// <summary>Ticks are 1/1024 s, so that blocks of 128 are due every 125 ms exactly.</summary>
public sealed class ScheduleTests
{
    private const long Ms = RigClock.Millisecond;
    private readonly Schedule schedule = new(tickPeriod: 1.0 / 1024);

    [Fact]
    public void A_late_wake_up_does_not_delay_the_blocks_after_it()
    {
        Assert.Equal(125 * Ms, schedule.Add(128));
        schedule.Sent(141 * Ms);

        Assert.Equal(250 * Ms, schedule.Add(128));
        Assert.False(schedule.IsBehind);
    }

    [Fact]
    public void A_long_delay_is_counted_and_not_made_up_for()
    {
        schedule.Add(128);
        schedule.Sent(625 * Ms);

        Assert.Equal(750 * Ms, schedule.Add(128));
        Assert.Equal((0.25, 0.75, true), (schedule.RealTime, schedule.Elapsed, schedule.IsBehind));
    }
}
