using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>
/// The monitor's own front end and detector, without the health checks, listening to one simulated record after another.
/// </summary>
internal sealed class Contender(MonitorSettings settings)
{
    private readonly SignalProcessor watch =
        new(settings.Input, settings.Measurement, settings.Detector, settings.Health with { Enabled = false }, EvidencePlan.None);

    /// <summary>The ticks from the start up to and with the alarm, once there is one.</summary>
    public long? AlarmAfter { get; private set; }

    /// <summary>The ticks heard since the start, up to any alarm.</summary>
    public long Heard { get; private set; }

    public void Start()
    {
        AlarmAfter = null;
        Heard = 0;
        watch.BeginShot();
    }

    /// <summary>Takes interleaved ticks, unless it has raised its alarm.</summary>
    public void Listen(ReadOnlySpan<float> samples)
    {
        int position = 0;
        int ticks = samples.Length / 4;
        if (AlarmAfter is null)
        {
            var raw = new RawSamples(MemoryMarshal.AsBytes(samples), SampleType.F32, false, ticks);
            AlarmAfter = watch.TryFind(raw, ref position, ticks) ? (long)watch.Finding.Tick + 1 : null;
            Heard = AlarmAfter ?? (Heard + ticks);
        }
    }
}
