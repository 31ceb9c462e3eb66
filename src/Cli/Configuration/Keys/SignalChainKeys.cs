using SyndromeMonitor.Emulator;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The emulated rig's defects. Those that the monitor undoes come from [input], so that one file suits both.</summary>
internal static class SignalChainKeys
{
    public static readonly Key<double[]?> Bandwidth = Key.OptionalObject(
        "emulator.bandwidth", Values.PerChannel(Values.Frequency(1, 1e12)), [4e6, 4e6, 4e6, 4e6],
        "The corner frequency of each channel's amplifier, a one-pole low-pass. By default unlimited.");

    public static readonly Key<double> RingUp = Key.Of(
        "emulator.ring_up", Values.Time(0, 1), 0, "The time constant with which the signals grow at the start of a shot.");

    public static readonly Key<double[]> Transient = Key.Of(
        "emulator.transient", Values.PerChannel(Values.Number(-1e3, 1e3)), [0],
        "The offset that a shot starts with, in units of the signal. It dies away with ring_up.");

    public static readonly Key<double[]> Drift = Key.Of(
        "emulator.drift", Values.PerChannel(Values.Number(0, 1e3)), [0],
        "The root mean square of the offsets' slow drift, in units of the signal.");

    public static readonly Key<double> DriftTime = Key.Of(
        "emulator.drift_time", Values.Time(1e-9, 1e6), new Defects().DriftTime, "The typical period of the drift.");

    public static readonly Rule TransientNeedsRingUp = new(config =>
    {
        if (config.Get(RingUp) == 0 && config.Get(Transient).Any(size => size != 0))
        {
            throw config.Refuse(Transient, "it lasts as long as emulator.ring_up, which is 0; give that a time");
        }
    });

    public static Defects Defects(this Config config)
    {
        var input = config.Input();
        int channels = config.Code.ChannelCount;
        PerChannel Received(int channel) => PerChannel.From(source => input.Crosstalk[channel, source], channels);
        return new Defects
        {
            RingUp = config.Get(RingUp),
            Transient = config.ByChannel(Transient),
            Crosstalk = input.Crosstalk.Leaks ? [.. Enumerable.Range(0, channels).Select(Received)] : null,
            LeaksAfterDelay = input.Crosstalk.Stage == CrosstalkStage.AfterDelay,
            Bandwidth = config.Get(Bandwidth) is { } corners ? config.ByChannel(corners) : default(PerChannel?),
            DelayTicks = input.DelayTicks.Max() > 0 ? input.DelayTicks : null,
            Drift = config.ByChannel(Drift),
            DriftTime = config.Get(DriftTime),
            IqAngle = input.IqAngle,
        };
    }
}
