using System.Runtime.InteropServices;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Sweeps;

/// <summary>A rig with ideal electronics that runs one shot in each vector lane, each into its own decoder.</summary>
internal sealed class LaneRig
{
    private const int MaxStepTicks = 256;
    private readonly SweepCounts counts = new();
    private readonly Command?[] verdicts = new Command?[GaugeBatch.Lanes];
    private readonly long[] places = new long[GaugeBatch.Lanes];
    private readonly ScoredDecoder[] decoders;
    private readonly GaugeBatch engine;
    private readonly Batch batch;
    private readonly long storageEnd;
    private readonly long shotEnd;
    private long begun;
    private long ended;

    public LaneRig(SweepPoint point, Batch batch)
    {
        this.batch = batch;
        storageEnd = point.StorageTicks;
        shotEnd = point.StorageTicks + point.Rig.ReadoutTicks;
        engine = new GaugeBatch(point.Rig.Model, batch.Seed, MaxStepTicks);
        var lanes = Enumerable.Range(0, GaugeBatch.Lanes);
        decoders = [.. lanes.Select(lane => new ScoredDecoder(point, counts, command => KeepVerdict(lane, command)))];
    }

    // Lanes go on with uncounted shots at the end, so where the steps are cut, and so the rounding, does not depend on the
    // batch's length.
    public SweepCounts Run(CancellationToken cancellation)
    {
        for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
        {
            Begin(lane);
        }

        while (ended < batch.To)
        {
            cancellation.ThrowIfCancellationRequested();
            long ticks = MaxStepTicks;
            for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
            {
                ticks = Math.Min(ticks, (engine.Tick(lane) < storageEnd ? storageEnd : shotEnd) - engine.Tick(lane));
            }

            engine.Advance((int)ticks);
            for (int lane = 0; lane < GaugeBatch.Lanes; lane++)
            {
                Deliver(lane, ticks);
            }
        }

        return counts;
    }

    private void KeepVerdict(int lane, Command command) => verdicts[lane] ??= command.IsVerdict ? command : null;

    private void Deliver(int lane, long ticks)
    {
        long now = engine.Tick(lane);
        decoders[lane].Accept(new Block
        {
            Shot = (ulong)places[lane],
            First = (ulong)(now - ticks),
            Type = SampleType.F32,
            Data = MemoryMarshal.AsBytes(engine.Samples(lane)),
            Phase = now > storageEnd ? ShotPhase.Readout : ShotPhase.Storage,
            Last = now == shotEnd,
        });
        var verdict = verdicts[lane];
        if (verdict is not null || now == shotEnd)
        {
            var outcome = verdict?.Kind == CommandKind.Decode ? engine.Decode(lane, verdict?.Gauge == Gauge.MinusMinus) : default;
            var result = new ShotResult { Errors = engine.Errors(lane), Verdict = verdict, Outcome = outcome };
            decoders[lane].EndShot(result, counted: places[lane] >= batch.From && places[lane] < batch.To);
            ended += places[lane] < batch.To ? 1 : 0;
            Begin(lane);
        }
        else if (now == storageEnd)
        {
            engine.StartReadout(lane);
        }
    }

    private void Begin(int lane)
    {
        places[lane] = begun++;
        verdicts[lane] = null;
        engine.Begin(lane, (ulong)(batch.First + places[lane]));
    }
}
