using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Simulation;

/// <summary>Four-qubit shots that are made ahead, with the gauge qubit after each tick.</summary>
internal sealed class GaugeGroup(MeasurementModel measurement, ulong seed, int ticks) : ShotGroup(channels: 4, ticks)
{
    private readonly GaugeBatch batch = new(new SimulationModel(measurement, new NoiseModel()), seed, TicksPerStep);
    private readonly Vector512<float>[] gauges = new Vector512<float>[2 * ticks];

    public (float X, float Z) GaugeAfter(int tick, int lane) => (gauges[2 * tick][lane], gauges[(2 * tick) + 1][lane]);

    protected override void Start(ulong firstShot)
    {
        for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
        {
            batch.Begin(lane, firstShot + (ulong)lane);
        }
    }

    protected override void Make(int first, int count)
    {
        batch.Advance(count, gauges.AsSpan(2 * first, 2 * count));
        for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
        {
            batch.Samples(lane).CopyTo(Samples[lane].AsSpan(Channels * first));
        }
    }
}
