using System.Runtime.InteropServices;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>The signal chain, the digitizer and the faults of the set-up with two and with twelve channels.</summary>
public sealed class AnyCodeSignalTests
{
    private const int Ticks = 301;
    private const string Three = "bit-flip-3";
    private const string Nine = "bacon-shor-9";

    [Theory]
    [InlineData(Three, false)]
    [InlineData(Nine, false)]
    [InlineData(Nine, true)]
    public void Crosstalk_delay_quadrature_and_order_follow_their_definitions(string code, bool leaksAfterDelay)
    {
        var rig = Bench.RigOf(code);
        int count = rig.Code.ChannelCount;
        int[] all = rig.Code.AllChannels.Members;
        double Leak(int to, int from) => to == from ? 1 : 0.001 * (to + (3 * from) + 1);
        int Delay(int channel) => (channel + 1) % 5;
        var defects = new Defects
        {
            Crosstalk = [.. all.Select(to => PerChannel.From(from => Leak(to, from), count))],
            LeaksAfterDelay = leaksAfterDelay,
            DelayTicks = [.. all.Select(Delay)],
            IqAngle = PerChannel.From(channel => 0.2 * channel, count),
        };
        float[] clean = Shot(rig);
        float[] raw = Shot(rig with { Defects = defects, Channels = [.. all.Reverse()] });
        foreach (var (tick, to) in from tick in Enumerable.Range(5, Ticks - 5) from to in all select (tick, to))
        {
            int at = 2 * ((count * tick) + count - 1 - to);
            double Sent(int from) => clean[(count * (tick - Delay(leaksAfterDelay ? from : to))) + from];
            double measured = (raw[at] * Math.Cos(0.2 * to)) + (raw[at + 1] * Math.Sin(0.2 * to));
            Assert.Equal(all.Sum(from => Leak(to, from) * Sent(from)), measured, 1e-4);
        }
    }

    [Theory]
    [InlineData(Three)]
    [InlineData(Nine)]
    public void The_size_of_a_block_changes_no_sample(string code)
    {
        var rig = Bench.RigOf(code) with
        {
            Defects = new() { RingUp = 300e-9, Transient = 2, Bandwidth = 2e6, Drift = 0.3, DriftTime = 1e-4, IqAngle = 1 },
        };
        Assert.Equal(Shot(rig), Shot(rig, blockTicks: 7));
    }

    [Theory]
    [InlineData(Three, 300)]
    [InlineData(Three, 301)]
    [InlineData(Nine, 301)]
    public void Each_column_has_its_own_gain_and_offset(string code, int ticks)
    {
        var rig = Bench.RigOf(code) with { BlockTicks = Ticks };
        int count = rig.Code.ChannelCount;
        double[] gains = [.. Enumerable.Range(0, count).Select(column => 500.0 + (10 * column))];
        double[] offsets = [.. Enumerable.Range(0, count).Select(column => -100.0 * column)];
        float[] signals = Shot(rig)[..(count * ticks)];
        var digitizer = new Digitizer(rig with { Digitizer = new() { Gain = gains, Offset = offsets } });
        Assert.Equal(
            signals.Select((signal, at) => (short)Math.Round(offsets[at % count] + (gains[at % count] * signal))),
            MemoryMarshal.Cast<byte, short>(digitizer.Convert(signals)).ToArray());
    }

    // The channels count from 1 here, so that they can have a sign.
    [Theory]
    [InlineData(Three, "InvertedChannel", 0, new[] { -1, 2 })]
    [InlineData(Three, "SwappedChannels", 1, new[] { 2, 1 })]
    [InlineData(Three, "WrongInitial", 0, new[] { -1, -2 })]
    [InlineData(Nine, "InvertedGauge", 0, new[] { -1, -2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 })]
    [InlineData(Nine, "SwappedChannels", 8, new[] { 9, 2, 3, 4, 5, 6, 7, 8, 1, 10, 11, 12 })]
    [InlineData(Nine, "SwappedChannels", 1, new[] { 1, 12, 3, 4, 5, 6, 7, 8, 9, 10, 11, 2 })]
    [InlineData(Nine, "SwappedPairs", 0, new[] { 7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6 })]
    [InlineData(Nine, "RotatedColumns", 0, new[] { 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1 })]
    public void A_fault_of_the_setup_moves_or_inverts_its_channels(string code, string kind, int channel, int[] from)
    {
        float[] clean = Shot(Bench.RigOf(code));
        int count = from.Length;
        float Expected(int at) => Math.Sign(from[at % count]) * clean[(at / count * count) + Math.Abs(from[at % count]) - 1];
        var fault = new ShotFault(Enum.Parse<FaultKind>(kind), channel, Tick: 0);
        Assert.Equal(Enumerable.Range(0, clean.Length).Select(Expected), Shot(Bench.RigOf(code), fault: fault));
    }

    private static float[] Shot(RigSettings rig, int blockTicks = Ticks, ShotFault fault = default)
    {
        var signal = new ShotSignal(rig with { BlockTicks = blockTicks, StorageTicks = null });
        signal.Begin(3, fault);
        return [.. Enumerable.Range(0, Ticks / blockTicks).SelectMany(_ => signal.Next(blockTicks).ToArray())];
    }
}
