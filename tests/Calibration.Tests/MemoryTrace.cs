using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration.Tests;

/// <summary>Shots of four interleaved channels, held in memory.</summary>
internal sealed class MemoryTrace(float[][] shots) : TraceSource
{
    public Stretch[] WholeShots => [.. shots.Select((shot, index) => new Stretch(index, 0, shot.Length / 4))];

    public StretchReader Reader => field ??= new StretchReader(this, TestContext.Current.CancellationToken);

    public RawLevels Levels => field ??= new RawLevels(Reader, WholeShots);

    public IEnumerable<(bool Starts, Signals Steps)> Steps => Reader.Steps(new InputSettings(), WholeShots);

    public static MemoryTrace Of(params float[][] shots) => new(shots)
    {
        Name = "memory",
        Reading = "",
        Shots = shots.Length,
        Ticks = shots.Max(shot => shot.Length / 4),
        Columns = 4,
        Type = SampleType.F32,
    };

    /// <summary>The same shots with each sample made anew from its tick, and its column in that.</summary>
    public MemoryTrace Changed(Func<int, float[], int, double> sample) => Of(
    [
        .. shots.Select(shot => shot.Chunk(4)
            .SelectMany((values, tick) => Enumerable.Range(0, 4).Select(column => (float)sample(tick, values, column)))
            .ToArray()),
    ]);

    public override TraceReader OpenReader() => new ShotReader(shots);

    public override void Dispose()
    {
    }

    private sealed class ShotReader(float[][] shots) : TraceReader
    {
        private const int BlockSamples = 4000;

        public override Block Read(long shot, long first)
        {
            var rest = shots[shot].AsSpan(4 * (int)first);
            return new Block
            {
                Shot = (ulong)shot,
                First = (ulong)first,
                Type = SampleType.F32,
                Data = MemoryMarshal.AsBytes(rest[..Math.Min(rest.Length, BlockSamples)]),
                Last = rest.Length <= BlockSamples,
            };
        }
    }
}
