using System.Text.Json;

namespace SyndromeMonitor.Emulator;

/// <summary>The classes of faults. Most are ranges of <see cref="FaultKind"/>.</summary>
internal static class FaultKinds
{
    /// <summary>The faults that show in their own shot and cost no waiting: those of frames and signals.</summary>
    public static IEnumerable<FaultKind> Instant =>
        Enum.GetValues<FaultKind>().Where(kind => kind is not FaultKind.None and < FaultKind.NoSignal);

    /// <summary>As in emulator.faults.</summary>
    public static string Name(this FaultKind kind) =>
        kind == FaultKind.None ? "any" : JsonNamingPolicy.KebabCaseLower.ConvertName($"{kind}");

    public static bool IsOfSignal(this FaultKind kind) => kind is >= FaultKind.Nan and <= FaultKind.RepeatedSamples;

    /// <summary>Whether it is a rig set up wrongly, which shows only over several shots that all have it.</summary>
    public static bool IsOfRig(this FaultKind kind) => kind is >= FaultKind.NoSignal and <= FaultKind.IdenticalShot;

    public static bool IsOfLink(this FaultKind kind) => kind >= FaultKind.Silence;

    /// <summary>Whether it changes the samples of one channel, or those of its stabilizer.</summary>
    public static bool AffectsChannel(this FaultKind kind) => kind is >= FaultKind.Nan and <= FaultKind.Pickup;

    /// <summary>Whether a channel can be named with it.</summary>
    public static bool TakesChannel(this FaultKind kind) =>
        kind.AffectsChannel() || kind is FaultKind.NoSignal or FaultKind.SwappedChannels or FaultKind.InvertedChannel;

    /// <summary>Whether it means nothing for a code without X channels and gauge qubits.</summary>
    public static bool NeedsGauge(this FaultKind kind) =>
        kind is FaultKind.NoReadout or FaultKind.SwappedPairs or FaultKind.InvertedGauge;

    /// <summary>Whether it is in the signals before they become bytes, so that a file can hold it.</summary>
    public static bool FitsFile(this FaultKind kind) =>
        kind.AffectsChannel() || kind == FaultKind.RepeatedSamples || kind.IsOfRig();

    /// <summary>Whether its time is how far the cuts between shots have moved, and not when it begins.</summary>
    public static bool Shifts(this FaultKind kind) => kind is FaultKind.ShiftedShots or FaultKind.LostBuffer;

    /// <summary>Whether a signal fault lasts to the end of the shot. The others are one sample.</summary>
    public static bool Lasts(this FaultKind kind) => kind is >= FaultKind.Dead and <= FaultKind.IdenticalShot;

    /// <summary>Whether the rig gives the shot up without ending it.</summary>
    public static bool Abandons(this FaultKind kind) => kind is FaultKind.NewShot or FaultKind.Restart or FaultKind.HalfOpen;

    /// <summary>Whether a third party connects to the monitor.</summary>
    public static bool AddsPeer(this FaultKind kind) => kind >= FaultKind.SecondReceiver;

    /// <summary>Whether the shot must not be decoded. The rest leave its samples whole.</summary>
    public static bool Damages(this FaultKind kind) =>
        kind is not (FaultKind.None or (>= FaultKind.InvertedGauge and <= FaultKind.IdenticalShot)) and < FaultKind.Deaf;
}
