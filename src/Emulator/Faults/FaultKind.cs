namespace SyndromeMonitor.Emulator;

/// <summary>
/// What the virtual rig can do wrong on purpose. The names are the values of emulator.faults. The order matters, because
/// <see cref="FaultKinds"/> tests for ranges.
/// </summary>
internal enum FaultKind
{
    None,

    // Of a frame.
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

    // Of the samples. The first three are one sample, and the rest last to the end of the shot.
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

    // Of the rig's set-up.
    NoSignal,
    NoReadout,
    SwappedChannels,
    SwappedPairs,
    RotatedColumns,
    WrongLayout,
    ShiftedShots,
    LostBuffer,

    // Of the set-up too, but each shot looks like one of a sound rig.
    InvertedGauge,
    InvertedChannel,
    WrongInitial,
    UnreportedPulse,
    IdenticalShot,

    // Of the link.
    Silence,
    Restart,
    HalfOpen,
    Deaf,
    SecondReceiver,
    SecondRig,
    Browser,
}
