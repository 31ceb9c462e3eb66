namespace SyndromeMonitor.Emulator;

/// <summary>What the virtual rig can do wrong on purpose. The kinds come in three runs: frames, signals and links.</summary>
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
    /// <summary>The faults that cost no waiting: those of frames and signals.</summary>
    public static IEnumerable<FaultKind> Instant =>
        Enum.GetValues<FaultKind>().Where(kind => kind != FaultKind.None && !kind.IsOfLink());

    public static bool IsOfSignal(this FaultKind kind) => kind is >= FaultKind.Nan and <= FaultKind.ByteSwapped;

    public static bool IsOfLink(this FaultKind kind) => kind >= FaultKind.Silence;

    /// <summary>Whether it strikes one channel, or the pair of one.</summary>
    public static bool TakesChannel(this FaultKind kind) => kind.IsOfSignal() && kind != FaultKind.ByteSwapped;

    /// <summary>Whether a signal fault lasts to the end of the shot. The others are one sample.</summary>
    public static bool Lasts(this FaultKind kind) => kind is >= FaultKind.Dead and <= FaultKind.ByteSwapped;

    /// <summary>Whether the rig gives the shot up without ending it.</summary>
    public static bool Abandons(this FaultKind kind) => kind is FaultKind.NewShot or FaultKind.Restart or FaultKind.HalfOpen;

    /// <summary>Whether a third party connects to the monitor.</summary>
    public static bool Intrudes(this FaultKind kind) => kind >= FaultKind.SecondReceiver;

    /// <summary>Whether the shot must not be decoded. The rest leave its samples whole.</summary>
    public static bool Damages(this FaultKind kind) => kind is not FaultKind.None and < FaultKind.Deaf;
}

/// <summary>A fault as it is asked for. Whatever is null is drawn anew for each shot.</summary>
/// <param name="Kind">None stands for any of <see cref="FaultKinds.Instant"/>.</param>
/// <param name="Channel">X12, X34, Z13 and Z24 are 0 to 3.</param>
/// <param name="Time">Seconds from the start of the shot.</param>
internal readonly record struct FaultRequest(FaultKind Kind, int? Channel = null, double? Time = null);

/// <summary>The fault of one shot.</summary>
internal readonly record struct ShotFault(FaultKind Kind, int Channel, long Tick);
