using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>Nine-qubit shots that are made ahead, with what a readout would give after each tick.</summary>
internal sealed class GridGroup(MeasurementModel measurement, ulong seed, int ticks) : ShotGroup(GridBatch.Channels, ticks)
{
    private readonly Vector512<uint>[] negative = new Vector512<uint>[ticks];

    /// <summary>Once the group is complete, it stands where the ticks end.</summary>
    public GridBatch Batch { get; } = new(measurement);

    public ChannelSet NegativeAfter(int tick, int lane) => new(negative[tick][lane]);

    protected override void Start(ulong firstShot) => Batch.Begin(seed, firstShot);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Make(int first, int count)
    {
        for (int tick = first; tick < first + count; tick++)
        {
            Batch.Next();
            negative[tick] = Batch.Negative;
            for (int lane = 0; lane < Samples.Length; lane++)
            {
                Batch.CopyTo(lane, Samples[lane].AsSpan(GridBatch.Channels * tick));
            }
        }
    }
}
