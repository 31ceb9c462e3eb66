namespace SyndromeMonitor.Emulator;

/// <summary>What the virtual rig can do wrong on purpose. The kinds come in four runs: frames, signals, rigs, links.</summary>
internal enum FaultKind
{
    None,

    MissingTicks,
    RepeatedTicks,
    OverlappingTicks,
    JoinedLate,
    Lost,
    NewShot,
    EndedEarly,
    PartialTick,
    UnknownDtype,
    UnknownVersion,
    ForeignFrame,
    CutFrame,
    CounterJump,

    Nan,
    Infinity,
    Absurd,
    Dead,
    Stuck,
    Clipping,
    Offset,
    Pickup,
    ByteSwapped,
    RepeatedSamples,

    NoSignal,
    NoReadout,
    SwappedChannels,
    SwappedPairs,
    RotatedColumns,
    WrongLayout,
    ShiftedShots,
    LostBuffer,
    InvertedGauge,
    IdenticalShot,

    Silence,
    Restart,
    HalfOpen,
    Deaf,
    SecondReceiver,
    SecondRig,
    Browser,
}

internal static class FaultKinds
{
    /// <summary>The faults that show in their own shot and cost no waiting: those of frames and signals.</summary>
    public static IEnumerable<FaultKind> Instant =>
        Enum.GetValues<FaultKind>().Where(kind => kind is not FaultKind.None and < FaultKind.NoSignal);

    public static bool IsOfSignal(this FaultKind kind) => kind is >= FaultKind.Nan and <= FaultKind.RepeatedSamples;

    /// <summary>Whether it is a rig set up wrongly, which shows only over several shots that all have it.</summary>
    public static bool IsOfRig(this FaultKind kind) => kind is >= FaultKind.NoSignal and <= FaultKind.IdenticalShot;

    public static bool IsOfLink(this FaultKind kind) => kind >= FaultKind.Silence;

    /// <summary>Whether it changes the samples of one channel, or of the pair of one.</summary>
    public static bool StrikesChannel(this FaultKind kind) => kind is >= FaultKind.Nan and <= FaultKind.Pickup;

    /// <summary>Whether a channel can be named with it.</summary>
    public static bool TakesChannel(this FaultKind kind) =>
        kind.StrikesChannel() || kind is FaultKind.NoSignal or FaultKind.SwappedChannels;

    /// <summary>Whether it is in the signals before they become bytes, so that a file can hold it.</summary>
    public static bool FitsFile(this FaultKind kind) => kind.StrikesChannel() || kind == FaultKind.RepeatedSamples || kind.IsOfRig();

    /// <summary>Whether its time is how far the cuts between shots have moved, and not when it begins.</summary>
    public static bool Shifts(this FaultKind kind) => kind is FaultKind.ShiftedShots or FaultKind.LostBuffer;

    /// <summary>Whether a signal fault lasts to the end of the shot. The others are one sample.</summary>
    public static bool Lasts(this FaultKind kind) => kind is >= FaultKind.Dead and <= FaultKind.IdenticalShot;

    /// <summary>Whether the rig gives the shot up without ending it.</summary>
    public static bool Abandons(this FaultKind kind) => kind is FaultKind.NewShot or FaultKind.Restart or FaultKind.HalfOpen;

    /// <summary>Whether a third party connects to the monitor.</summary>
    public static bool Intrudes(this FaultKind kind) => kind >= FaultKind.SecondReceiver;

    /// <summary>Whether the shot must not be decoded. The rest leave its samples whole.</summary>
    public static bool Damages(this FaultKind kind) =>
        kind is not (FaultKind.None or FaultKind.InvertedGauge or FaultKind.IdenticalShot) and < FaultKind.Deaf;
}

/// <summary>A fault as it is asked for. Whatever is null is drawn anew for each shot.</summary>
/// <param name="Kind">None stands for any of <see cref="FaultKinds.Instant"/>.</param>
/// <param name="Channel">X12, X34, Z13 and Z24 are 0 to 3.</param>
/// <param name="Time">Seconds from the start of the shot.</param>
internal readonly record struct FaultRequest(FaultKind Kind, int? Channel = null, double? Time = null);

/// <summary>The fault of one shot.</summary>
internal readonly record struct ShotFault(FaultKind Kind, int Channel, long Tick)
{
    public const int EveryChannel = -1;

    /// <summary>The ticks by which the cuts between shots have moved.</summary>
    public long Shift { get; init; }
}
