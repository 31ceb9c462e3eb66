namespace SyndromeMonitor.Protocol;

/// <summary>What was wrong with a frame, a stream, a signal or a setting.</summary>
public enum FaultCause
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>The frame is not one whole MessagePack map with string keys.</summary>
    NotAMessage,

    /// <summary>The protocol version is not 1.</summary>
    UnknownVersion,

    /// <summary>One of <c>v</c>, <c>shot</c>, <c>first</c>, <c>dtype</c> and <c>data</c> is absent.</summary>
    MissingKey,

    /// <summary>A key is repeated, or its value is of the wrong kind.</summary>
    BadValue,

    /// <summary>The dtype is not one of the six.</summary>
    UnknownDtype,

    /// <summary>The frame is past the limit on size or nesting.</summary>
    TooLarge,

    /// <summary>The frames are not of the configured framing.</summary>
    WrongFraming,

    /// <summary>The data is no whole number of ticks.</summary>
    PartialTick,

    /// <summary>A block began after the tick that was due.</summary>
    MissingTicks,

    /// <summary>A block began before the tick that was due.</summary>
    RepeatedTicks,

    /// <summary>The shot's first block was never seen.</summary>
    JoinedLate,

    /// <summary>The rig marked a block <c>lost</c>.</summary>
    Lost,

    /// <summary>Another shot began before this one ended.</summary>
    NewShot,

    /// <summary>The shot ended short of its storage or readout time.</summary>
    EndedEarly,

    /// <summary>A storage block came after a readout block.</summary>
    PhaseOrder,

    /// <summary>The connection broke, or a second rig joined, so frames cannot be trusted to be whole and one rig's.</summary>
    LinkFault,

    /// <summary>A sample is NaN or infinite.</summary>
    NotFinite,

    /// <summary>A sample is absurdly large.</summary>
    OutOfRange,

    /// <summary>A channel is constant, or far quieter than it must be.</summary>
    DeadChannel,

    /// <summary>A channel is far noisier than it should be.</summary>
    ExcessNoise,

    /// <summary>A channel keeps hitting a rail.</summary>
    Clipping,

    /// <summary>A channel's mean is beyond what any state gives.</summary>
    Offset,

    /// <summary>A correlator is far above its mean.</summary>
    CommonPickup,

    /// <summary>The samples make sense with their bytes reversed.</summary>
    ByteSwapped,

    /// <summary>A late error is likelier than the configured limit.</summary>
    LateError,

    /// <summary>The shot's readout does not read +1 or −1.</summary>
    BadReadout,

    /// <summary>Samples repeat earlier ones of the shot.</summary>
    RepeatedSamples,

    /// <summary>The latest shots show no signal on a channel, on a pair, or at all.</summary>
    NoSignal,

    /// <summary>The latest shots show two channels in each other's place.</summary>
    SwappedChannels,

    /// <summary>The latest shots are read out on the X pair, and not on the Z pair.</summary>
    SwappedPairs,

    /// <summary>In the latest shots the columns share one signal.</summary>
    WrongLayout,

    /// <summary>The latest shots show the code, but their readout phase is no readout.</summary>
    ShiftedShots,

    /// <summary>The shot has the samples of the one before.</summary>
    IdenticalShot,

    /// <summary>A warning: Z13 and Z24 begin the shots at −1, so every gauge is inverted.</summary>
    InvertedGauge,

    /// <summary>A warning: the detector takes longer to see an error than the storage lasts.</summary>
    ShortStorage,

    /// <summary>A warning: the noise does not fit τm.</summary>
    WrongTauM,

    /// <summary>A warning: a shot ran past its storage time by a readout's length, and no block was marked readout.</summary>
    UnmarkedReadout,

    /// <summary>A warning: the shots end in a readout phase that neither a mark nor the storage time tells of.</summary>
    UnplannedReadout,

    /// <summary>A warning: the rig sends another number of columns than the settings expect.</summary>
    WrongColumns,

    /// <summary>A pulse was reported too late, out of order, among too many, or on a qubit that takes none.</summary>
    BadPulse,

    /// <summary>A logical error is likelier than the configured limit.</summary>
    LogicalError,

    /// <summary>The latest shots begin with a stabilizer at the wrong sign.</summary>
    WrongStart,

    /// <summary>In the latest shots a channel has a mean that the code cannot give, and that hides errors.</summary>
    WrongLevel,
}
