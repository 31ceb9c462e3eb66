using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The monitor's own front end and detector, without the health checks, run on simulated records.</summary>
internal sealed class DetectorUnderTest(MonitorSettings settings)
{
    private readonly SignalProcessor processor = new(
        settings.Input, settings.Measurement, settings.Detector, settings.Health with { Enabled = false }, EvidencePlan.None);

    /// <summary>The ticks from the start up to and including the alarm, once there is one.</summary>
    public long? AlarmAfter { get; private set; }

    /// <summary>The ticks taken since the start, up to any alarm.</summary>
    public long Ticks { get; private set; }

    public void Start()
    {
        AlarmAfter = null;
        Ticks = 0;
        processor.BeginShot();
    }

    /// <summary>Takes interleaved ticks, unless it has raised its alarm.</summary>
    public void Feed(ReadOnlySpan<float> samples)
    {
        int position = 0;
        int ticks = samples.Length / 4;
        if (AlarmAfter is null)
        {
            var raw = new RawSamples(MemoryMarshal.AsBytes(samples), SampleType.F32, false, ticks);
            AlarmAfter = processor.TryFind(raw, ref position, ticks) ? (long)processor.Finding.Tick + 1 : null;
            Ticks = AlarmAfter ?? (Ticks + ticks);
        }
    }
}
