using System.Runtime.CompilerServices;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Waveforms;

/// <summary>
/// Carries thinned waveforms from the hot thread. A record is a <see cref="WaveformHeader"/>, then its values row after row.
/// </summary>
internal sealed class WaveformQueue
{
    public const int MaxRows = 8;
    public const int MaxPoints = 512;

    /// <summary>Whether anyone is listening. If not, the detector keeps no waveform at all.</summary>
    public volatile bool Wanted;

    public RecordQueue Queue { get; } = new(512 << 10);

    public long Lost { get; set; }
}

internal readonly record struct WaveformHeader(ulong Shot, ulong First, ulong Stride, int Rows, int Points, ShotMark? Mark);

/// <summary>An alarm, a correction or a termination that a waveform is wanted around.</summary>
internal struct ShotMark
{
    public ulong Tick;
    public TerminateReason Reason;
    public Syndrome Syndrome;
    public bool IsCorrection;

    /// <summary>Whether <see cref="Values"/> holds each row at <see cref="Tick"/>, which thinning would mostly miss.</summary>
    public bool HasValues;
    public RowValues Values;

    [InlineArray(WaveformQueue.MaxRows)]
    public struct RowValues
    {
        private float first;
    }
}
