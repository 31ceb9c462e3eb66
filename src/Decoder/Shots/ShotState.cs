namespace SyndromeMonitor.Decoder;

/// <summary>Where a shot stands.</summary>
/// <remarks>
/// <code>
/// Closed ─ first block ─▶ Storage ─ storage time, operator or policy ─▶ ReadoutRequested
///                            │                                                │
///                            ├◀───────────────────────────────────────────────┘
///                            ├─ readout block ─▶ Readout ─ readout time: verdict ─▶ Closed
///                            ├─ last block: verdict without a gauge ──────────────▶ Closed
///                            └─ terminated for an alarm ─▶ Settling ─ 2 Tc ───────▶ Closed
/// </code>
/// A fault closes a shot in any state, and terminates it unless it has its verdict. Where the waveform is wanted, a shot that is
/// terminated in storage passes through <see cref="WaveformOnly"/> before it closes. A code without a readout phase
/// gets its verdict in place of the request for one.
/// </remarks>
internal enum ShotState
{
    /// <summary>The shot has its verdict, or there is no shot yet. Samples are ignored.</summary>
    Closed,

    /// <summary>The Z channels are summed to read the gauge.</summary>
    Readout,

    /// <summary>All channels go through the detector.</summary>
    Storage,

    /// <summary>As <see cref="Storage"/>, after the readout command and until the rig obeys it.</summary>
    ReadoutRequested,

    /// <summary>Terminated, and still filtered until the alarm's label is sure: a Y error often shows first as X or Z.</summary>
    Settling,

    /// <summary>Terminated, and still filtered to the end of the storage, for the waveform alone.</summary>
    WaveformOnly,
}
