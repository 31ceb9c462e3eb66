using SyndromeMonitor.Acquisition.Traces.Writers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Writes the storage phase of shots to a .npy file, as normalised float32 (shot, tick, channel).</summary>
internal sealed class StorageFile(RigSettings settings, long ticks)
{
    private readonly ShotSignal signal = new(settings);
    private readonly FaultPlan plan = new(settings with { StorageTicks = ticks, Sequence = PulseSequence.Commanded });

    public long BytesPerShot => ticks * signal.Columns * sizeof(float);

    /// <summary>Gives the number of whole shots in the file, which is less than was asked for after a cancellation.</summary>
    public ulong Write(string path, ulong shots, IProgress<double> shotsDone, CancellationToken cancellation)
    {
        using var writer = new NpyWriter(path, SampleType.F32, ticks, signal.Columns);
        var damage = new SignalDamage(settings, signal.Columns);
        for (ulong shot = 0; shot < shots; shot++)
        {
            signal.Begin(shot);
            var fault = plan.For(shot);
            for (long tick = 0; tick < ticks; tick += settings.BlockTicks)
            {
                if (cancellation.IsCancellationRequested)
                {
                    return shot;
                }

                var signals = signal.Next((int)Math.Min(settings.BlockTicks, ticks - tick));
                if (fault.Kind.TakesChannel() && fault.Tick < signal.Engine.Tick)
                {
                    damage.Apply(fault, tick, signals);
                }

                writer.Write<float>(signals);
                shotsDone.Report(shot + (double)tick / ticks);
            }
        }

        return shots;
    }
}
