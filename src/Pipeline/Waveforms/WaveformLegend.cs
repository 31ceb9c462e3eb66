using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Waveforms;

/// <summary>Names the detector's rows and their thresholds, to make events of queued waveforms.</summary>
internal sealed class WaveformLegend(MonitorSettings settings)
{
    private readonly DetectorSummary detector = settings.Predict();
    private readonly float[] values = new float[WaveformQueue.MaxRows * WaveformQueue.MaxPoints];

    /// <summary>The event's values are valid until the next call.</summary>
    public WaveformEvent Describe(ReadOnlySpan<byte> record, double time)
    {
        var header = MemoryMarshal.Read<WaveformHeader>(record);
        MemoryMarshal.Cast<byte, float>(record[Unsafe.SizeOf<WaveformHeader>()..]).CopyTo(values);
        var series = new WaveformSeries[header.Rows];
        for (int row = 0; row < header.Rows; row++)
        {
            series[row] = new WaveformSeries(
                detector.RowNames[row], detector.Thresholds[row], values.AsMemory(row * header.Points, header.Points));
        }

        return new WaveformEvent
        {
            Time = time,
            Shot = header.Shot,
            First = header.First,
            Stride = header.Stride,
            SamplePeriod = settings.Input.SamplePeriod,
            Series = series,
            Mark = header.Mark is { } mark ? Describe(mark, header.Rows) : null,
        };
    }

    private static WaveformMark Describe(in ShotMark mark, int rows)
    {
        string reason = mark.IsCorrection ? WaveformMark.Correct : WireNames.Reasons[mark.Reason];
        string? syndrome = mark.Syndrome == Syndrome.None ? null : WireNames.Syndromes[mark.Syndrome];
        float[]? values = mark.HasValues ? mark.Values[..rows].ToArray() : null;
        return new WaveformMark(mark.Tick, reason, syndrome, values);
    }
}
