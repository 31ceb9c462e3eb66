using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Live;

/// <summary>Names the detector's rows and their thresholds, to make events of queued traces.</summary>
internal sealed class TraceLegend
{
    private readonly (string Name, double? Threshold)[] rows;
    private readonly double samplePeriod;
    private readonly float[] values = new float[TraceQueue.MaxRows * TraceQueue.MaxPoints];

    public TraceLegend(MonitorSettings settings)
    {
        var summary = DetectorSummary.Of(settings.Measurement, settings.Detector, settings.Input.StepPeriod);
        rows = [.. summary.TraceNames.Zip(summary.Thresholds)];
        samplePeriod = settings.Input.SamplePeriod;
    }

    /// <summary>The event's values are valid until the next call.</summary>
    public TraceEvent Describe(ReadOnlySpan<byte> record, double time)
    {
        var head = MemoryMarshal.Read<TraceHead>(record);
        MemoryMarshal.Cast<byte, float>(record[Unsafe.SizeOf<TraceHead>()..]).CopyTo(values);
        var series = new TraceSeries[head.Rows];
        for (int row = 0; row < head.Rows; row++)
        {
            series[row] = new TraceSeries(rows[row].Name, rows[row].Threshold, values.AsMemory(row * head.Points, head.Points));
        }

        return new TraceEvent
        {
            Time = time,
            Shot = head.Shot,
            First = head.First,
            Stride = head.Stride,
            SamplePeriod = samplePeriod,
            Series = series,
            Mark = head.Mark is not { } mark ? null : new TraceMark(
                mark.Tick, WireNames.Reasons[mark.Reason], mark.Syndrome == Syndrome.None ? null : WireNames.Syndromes[mark.Syndrome],
                mark.HasValues ? mark.Values[..head.Rows].ToArray() : null),
        };
    }
}
