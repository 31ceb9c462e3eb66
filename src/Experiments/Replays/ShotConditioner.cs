using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>
/// Runs whole shots through the monitor's own front end, whatever their verdicts, and gives the signals at every tick.
/// </summary>
internal sealed class ShotConditioner
{
    private readonly FrontEnd front;
    private readonly TickSink sink;
    private readonly int columns;
    private readonly int lagTicks;
    private long storageTicks;
    private long firstSoundTick;

    public ShotConditioner(MonitorSettings settings, TickSink sink)
    {
        this.sink = sink;
        var input = settings.Input with { Decimate = 1 };

        // Offset tracking learns from the healthy windows alone. A large sample is to be shown, not refused.
        double window = SignalProcessor.HealthWindow(settings.Input, settings.Measurement, settings.Detector);
        front = new FrontEnd(input, settings.Health with { MaxSample = 0 }, settings.Measurement.TauM, window, VectorWidth.Auto);
        columns = input.Columns;
        lagTicks = input.LagTicks.Max();
    }

    /// <summary>Takes consecutive ticks. Those that are blanked, or spoilt by an impossible sample, never come.</summary>
    public delegate void TickSink(long firstTick, Signals signals);

    /// <inheritdoc cref="FrontEnd.SkippedTicks"/>
    public long SkippedTicks => (long)front.SkippedTicks;

    /// <summary>The ticks of this shot that were added.</summary>
    public long Ticks { get; private set; }

    /// <param name="readoutFrom">The first tick of the readout phase, if there is one.</param>
    public void BeginShot(long? readoutFrom)
    {
        front.BeginShot();
        storageTicks = readoutFrom ?? long.MaxValue;
        firstSoundTick = SkippedTicks;
        Ticks = 0;
    }

    public void Add(in Block block)
    {
        int ticks = block.Data.Length / (columns * block.Type.Size());
        var raw = new RawSamples(block.Data, block.Type, block.Layout == SampleLayout.Planar, ticks);
        long first = Ticks;
        while (Ticks < first + ticks)
        {
            if (Ticks == storageTicks)
            {
                front.CheckRest();
                front.BeginReadout();
            }

            long end = Ticks < storageTicks ? Math.Min(storageTicks, first + ticks) : first + ticks;
            int count = (int)(end - Ticks);
            var signals = front.Read(raw, (int)(Ticks - first), ref count, out var fault);
            Ticks += count;
            int sound = (int)Math.Clamp(Ticks - firstSoundTick, 0, signals.Length);
            sink(Ticks - sound, signals.Slice(signals.Length - sound, sound));
            front.TryEndWindow(out _);

            // The front end stops before an impossible sample. Leaving it out puts the delayed channels out of step for a while.
            if (fault.Found)
            {
                Ticks++;
                firstSoundTick = Math.Max(firstSoundTick, Ticks + lagTicks);
            }
        }

        if (block.Last)
        {
            front.CheckRest();
        }
    }
}
