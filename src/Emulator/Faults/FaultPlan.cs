using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>Draws each shot's fault from the seed and the shot's number alone.</summary>
internal sealed class FaultPlan(RigSettings settings)
{
    // Keeps these draws apart from the engine's.
    private const ulong SeedMask = 0xFA017;
    private const double OpenShotInTauM = 200;
    private static readonly FaultKind[] Instant = [.. FaultKinds.Instant];

    private readonly int[] allChannels = settings.Code.AllChannels.Members;
    private readonly int[] zChannels = settings.Code.ZChannels.Members;
    private readonly long storageTicks = settings.StorageTicks
        ?? (long)Math.Ceiling(OpenShotInTauM * settings.Model.Measurement.TauM[0] / settings.Model.Measurement.TickPeriod);

    public ShotFault For(ulong shot)
    {
        var random = SplitMix.For(settings.Seed ^ SeedMask, shot);
        if (settings.Faults.Count == 0 || !settings.FaultyShots.Contains(shot) || random.Uniform() > settings.FaultProbability)
        {
            return default;
        }

        var request = settings.Faults[(int)Below(ref random, settings.Faults.Count)];
        var kind = request.Kind == FaultKind.None ? Instant[Below(ref random, Instant.Length)] : request.Kind;

        long? asked = request.Time is { } time ? (long)Math.Round(time / settings.Model.Measurement.TickPeriod) : null;
        if (kind.IsOfRig())
        {
            return OfRig(kind, request.Channel, asked);
        }

        // A lasting fault is found by its statistics, so it gets half the storage in which to show.
        long readoutTicks = settings.ReadoutStart is null ? 0 : settings.ReadoutTicks;
        long span = kind.Lasts() ? storageTicks / 2 : storageTicks + readoutTicks;
        long tick = asked ?? Below(ref random, span);

        // Only the Z channels are measured during the readout.
        int[] measured = tick < storageTicks ? allChannels : zChannels;
        int channel = request.Channel ?? measured[Below(ref random, measured.Length)];
        return new ShotFault(kind, channel, Math.Max(tick, EarliestTick(kind)));
    }

    // Nothing is left to chance, since a rig is wrong in the same way from shot to shot.
    private ShotFault OfRig(FaultKind kind, int? channel, long? ticks) => kind switch
    {
        FaultKind.ShiftedShots when settings.Code.HasReadout => new(kind, 0, 0) { Shift = ticks ?? settings.ReadoutTicks },
        FaultKind.ShiftedShots or FaultKind.LostBuffer => new ShotFault(kind, 0, 0) { Shift = ticks ?? settings.BlockTicks },
        FaultKind.NoSignal => new ShotFault(kind, channel ?? ShotFault.EveryChannel, ticks ?? 0),
        FaultKind.NoReadout => new ShotFault(kind, 0, storageTicks),
        _ => new ShotFault(kind, channel ?? 1, ticks ?? 0),
    };

    private static long Below(ref SplitMix random, long limit) => (long)(random.Uniform() * limit);

    // Before its first block a shot is not open, and a block that starts at tick 0 again would rightly open another.
    private static long EarliestTick(FaultKind kind) => kind switch
    {
        FaultKind.OverlappingTicks or FaultKind.RepeatedSamples => 2,
        FaultKind.Lost or FaultKind.PartialTick or FaultKind.UnknownDtype or FaultKind.UnknownVersion => 0,
        _ => kind.IsOfSignal() ? 0 : 1,
    };
}
