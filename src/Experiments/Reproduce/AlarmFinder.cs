using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Reproduce;

/// <summary>The monitor's own decoder on simulated shots, with the paper's threshold test as its only check.</summary>
internal sealed class AlarmFinder : IDecoderSink
{
    private readonly ShotDecoder decoder;
    private ulong shot;
    private ulong nextTick;

    public AlarmFinder(Setting setting)
    {
        var settings = new MonitorSettings
        {
            Input = new() { SamplePeriod = Paper.Tick },
            Measurement = new() { TauM = 1, Efficiency = 1 },
            Detector = new() { Kernel = setting.Kernel, Integration = setting.Integration },
            Health = new() { Enabled = false },
        };
        decoder = new ShotDecoder(settings, this);
    }

    /// <summary>The tick of this shot's alarm, if it has had one.</summary>
    public long? Alarm { get; private set; }

    public void Begin()
    {
        decoder.Interrupt(TerminateReason.Operator);
        shot++;
        nextTick = 0;
        Alarm = null;
    }

    public void Feed(ReadOnlySpan<float> samples)
    {
        if (Alarm is null)
        {
            decoder.Accept(
                new Block { Shot = shot, First = nextTick, Type = SampleType.F32, Data = MemoryMarshal.AsBytes(samples) });
            nextTick += (ulong)samples.Length / 4;
        }
    }

    /// <summary>The alarm of a whole shot.</summary>
    public long? FindIn(ReadOnlySpan<float> samples)
    {
        Begin();
        Feed(samples);
        return Alarm;
    }

    void IDecoderSink.Send(in Command command) => Alarm = command.Reason is TerminateReason.Syndrome or TerminateReason.Operator
        ? (long)command.Tick
        : throw new InvalidOperationException($"A simulated shot got {command}.");

    void IDecoderSink.Note(in Notice notice)
    {
        // The label that an alarm settles on plays no part in the paper's rates.
    }
}
