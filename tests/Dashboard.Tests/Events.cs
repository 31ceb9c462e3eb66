using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>Events as a monitor would publish them.</summary>
internal static class Events
{
    public static MonitorStatus Status(double time = 0, double started = 1.7e9) => new()
    {
        Time = time,
        Started = started,
        State = "running",
        Healthy = true,
        Detector = "correlator",
        Ticks = 2_000_000,
        Decoded = 750,
        Terminated = 250,
        Reasons = new() { ["syndrome"] = 240, ["gap"] = 10 },
        Syndromes = new() { ["X"] = 140, ["Z"] = 100 },
        Channels = [new("X12", -0.5, 4.47, 0.02), new("X34", null, null, null)],
        Evidence = new("failing", "no-signal", "X12", 900, 2, 5, 800, [new("C12", 0.02, 0.05, 0.67)]),
        Latency = new(1000, 12e-6, 20e-6, 45e-6, 1.5e-3, 0.25) { Histogram = new([0.25, 0.5], [998, 0, 2], [124.75, 0, 3]) },
        Link = new("netmq", true, true, 0, 0, 0, 0, 0),
        Losses = new(0, 3, 0, 0, 0, 0),
    };

    public static CommandEvent Terminate(double time, ulong shot, ulong tick, TerminateReason reason = TerminateReason.Syndrome)
    {
        var syndrome = reason == TerminateReason.Syndrome ? Syndrome.X : Syndrome.None;
        var command = new Command { Kind = CommandKind.Terminate, Shot = shot, Tick = tick, Reason = reason };
        return new(command with { Syndrome = syndrome }, Latency: 1e-5) { Time = time };
    }

    public static MonitorStatus NineQubitStatus(double time = 0) => Status(time) with
    {
        CodeName = "bacon-shor-9",
        Detector = "bayes",
        Channels = [.. Code.BaconShor9.Channels.Select(name => new ChannelStatus(name, 0.25, 3.5, 0))],
        Corrections = new(new() { ["X4"] = 300, ["Z2"] = 20 }, Pulses: 310, Framed: 9, LogicalErrors: 1.5),
        Evidence = new("passing", null, null, 900, 0, 0, 800, []) { Stabilizers = [new("Z14·Z25·Z36", 0.5, 0.05, 0.625)] },
    };

    public static CommandEvent Correct(double time, ulong shot, ulong tick, Syndrome pauli, int qubit) =>
        new(new() { Kind = CommandKind.Correct, Shot = shot, Tick = tick, Pauli = pauli, Qubit = qubit }, 1e-5) { Time = time };

    public static CommandEvent Decode(double time, ulong shot, PauliString frame) =>
        new(new() { Kind = CommandKind.Decode, Shot = shot, Tick = 9000, Frame = frame, LogicalError = 0.02 }, 0) { Time = time };

    /// <summary>Ticks 0 to 5110, with a NaN and an infinity among the values.</summary>
    public static WaveformEvent Waveform(double time, ulong shot, ulong? markTick = null)
    {
        float[] values = [.. Enumerable.Range(0, 512).Select(point => 0.6f - (point / 700f))];
        values[20] = float.NaN;
        values[21] = float.PositiveInfinity;
        return new()
        {
            Time = time,
            Shot = shot,
            Stride = 10,
            SamplePeriod = 1e-7,
            Series = [new("C12", 0, values), new("C34", 0, values)],
            Mark = markTick is { } tick ? new(tick, "syndrome", "X", [0.5f, -0.01f]) : null,
        };
    }
}
