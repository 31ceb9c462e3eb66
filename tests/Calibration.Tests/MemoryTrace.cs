using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration.Tests;

/// <summary>Shots of interleaved columns, held in memory.</summary>
internal sealed class MemoryTrace(float[][] shots) : TraceSource
{
    public float[][] Samples => shots;

    /// <summary>What the rig is said to have applied in each shot.</summary>
    public Pulse[] Pulses { get; set; } = [];

    public Stretch[] WholeShots => [.. shots.Select((shot, index) => new Stretch(index, 0, shot.Length / Columns))];

    public StretchReader Reader => field ??= new StretchReader(this, TestContext.Current.CancellationToken);

    public RawLevels Levels => field ??= new RawLevels(Reader, WholeShots);

    public IEnumerable<(bool Starts, Signals Steps)> Steps => Reader.Steps(new InputSettings(), WholeShots);

    public static MemoryTrace Of(float[] shot) => Of(columns: 4, [shot]);

    public static MemoryTrace Of(int columns, float[][] shots) => new(shots)
    {
        Name = "memory",
        Reading = "",
        Shots = shots.Length,
        Ticks = shots.Max(shot => shot.Length / columns),
        Columns = columns,
        Type = SampleType.F32,
    };

    /// <summary>The same shots with each sample made anew from its tick, and its column in that.</summary>
    public MemoryTrace Changed(Func<int, float[], int, double> sample) => Of(Columns,
    [
        .. shots.Select(shot => shot.Chunk(Columns)
            .SelectMany((values, tick) => Enumerable.Range(0, Columns).Select(column => (float)sample(tick, values, column)))
            .ToArray()),
    ]);

    public override Pulse[] PulsesOf(long shot) => Pulses;

    public override TraceReader OpenReader() => new ShotReader(shots, Columns);

    public override void Dispose()
    {
    }

    private sealed class ShotReader(float[][] shots, int columns) : TraceReader
    {
        private const int BlockSamples = 4000;

        public override Block Read(long shot, long first)
        {
            var rest = shots[shot].AsSpan(columns * (int)first);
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
