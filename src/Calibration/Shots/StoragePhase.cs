using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>Where the storage phase of the recorded shots ends. Files carry no mark for it.</summary>
internal static class StoragePhase
{
    // Lengths in units of 1/γ.
    private const double ReadoutMargin = 2;
    private const double UnseenReadout = 80;

    private const double UsualReadoutInTauM = 20;

    /// <summary>The part of each shot that is surely storage.</summary>
    public static Stretch[] Of(TraceSource source, MonitorSettings given, Stretch[] shots, ReadoutEdge? readout, double decay)
    {
        long dropped = DroppedTicks(given, shots.Length, readout, decay);
        var storage = shots.Cut(shot => (0, Math.Min((long?)given.StorageTicks ?? shot.End, shot.End - dropped)));
        return storage.Length > 0 ? storage : throw Refusals.TooLittleStorage(source, 0);
    }

    /// <summary>The storage and readout times with which the file replays rightly: those given, unless it shows others.</summary>
    public static ShotSettings Times(
        TraceSource source, MonitorSettings given, Stretch[] shots, ReadoutEdge? readout, double decay, double tauM)
    {
        long finiteTicks = shots[0].End;
        bool endsInNaN =
            shots.Length >= ReadoutEdge.FewestShots && shots.All(shot => shot.End == finiteTicks) && finiteTicks < source.Ticks;
        if (given.StorageTicks is not null || source.Ragged || (readout is null && !endsInNaN))
        {
            return given.Shot;
        }

        double period = given.Input.SamplePeriod;
        double uncertainty = readout is null ? 0 : period / decay;
        long storageTicks = (source.Ticks - readout?.Ticks) ?? finiteTicks;
        double storage = Roundest(storageTicks * period, uncertainty + (period / 2));

        // Waiting for more readout than the rig gives would end every shot as truncated.
        double remaining = (source.Ticks * period) - storage - (3 * uncertainty);
        double longest = Math.Max(period, Math.Floor(remaining / period) * period);
        double usual = Significant.Round(UsualReadoutInTauM * tauM, 2);
        return given.Shot with { Storage = storage, Readout = given.Shot.Readout ?? Math.Min(longest, usual) };
    }

    private static long DroppedTicks(MonitorSettings given, int shots, ReadoutEdge? readout, double decay)
    {
        if (readout is not null)
        {
            return (long)(readout.Ticks + (ReadoutMargin / decay));
        }

        // A few long shots cannot show whether they end in a readout, and can spare its usual length.
        bool mayEndInReadout = given.StorageTicks is null && shots < 2 * ReadoutEdge.FewestShots;
        return mayEndInReadout ? (long)(UnseenReadout / decay) : 0;
    }

    // Pulse sequences have round times.
    private static double Roundest(double time, double tolerance) => Enumerable.Range(1, 9)
        .Select(digits => Significant.Round(time, digits))
        .First(rounded => Math.Abs(rounded - time) <= tolerance);
}
