using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator;

/// <summary>Who ends the storage phase.</summary>
internal enum PulseSequence
{
    /// <summary>The rig starts the readout by itself at the storage time, or sooner if it is told to.</summary>
    Fixed,

    /// <summary>The rig stores until the readout command arrives, however late.</summary>
    Commanded,
}

/// <summary>What the rig does with a correct command.</summary>
internal enum CorrectionMode
{
    /// <summary>It keeps count, and leaves the qubits alone until the decode.</summary>
    Count,

    /// <summary>It applies a pulse, and reports it in a block.</summary>
    Active,
}

/// <summary>How signals become samples: raw = offset + gain · signal. Lists have a value for each column.</summary>
internal sealed record DigitizerSettings
{
    /// <summary>Null takes a 16-bit integer where the gains and offsets suit one, else f32.</summary>
    public SampleType? Type { get; init; }

    public SampleLayout Layout { get; init; }

    /// <summary>Null is 0 for all.</summary>
    public IReadOnlyList<double>? Offset { get; init; }

    /// <summary>Null is 1 for all.</summary>
    public IReadOnlyList<double>? Gain { get; init; }
}

/// <summary>The shots numbered from <paramref name="First"/> to <paramref name="Last"/>, both included.</summary>
internal readonly record struct ShotRange(ulong First, ulong Last)
{
    public static ShotRange All { get; } = new(0, ulong.MaxValue);

    public bool Contains(ulong shot) => shot >= First && shot <= Last;
}

/// <summary>Everything that decides what the virtual rig sends.</summary>
internal sealed record RigSettings
{
    public SimulationModel Model { get; init; } = new(new MeasurementModel(), new NoiseModel());

    public ulong Seed { get; init; }

    public Code Code => Model.Code;

    /// <summary>The channels in the stream's order, each by its place in the code. By default the code's own order.</summary>
    public IReadOnlyList<int> Channels { get => field ?? Code.AllChannels.Members; init; }

    public int ColumnsPerChannel => Defects.IqAngle is null ? 1 : 2;

    public Defects Defects { get; init; } = new();

    public DigitizerSettings Digitizer { get; init; } = new();

    public int BlockTicks { get; init; } = 256;

    /// <summary>Null stores until a command ends the phase.</summary>
    public long? StorageTicks { get; init; }

    /// <summary>Always 0 for a code without a readout phase.</summary>
    public long ReadoutTicks { get => Code.HasReadout ? field : 0; init; } = 200;

    public CorrectionMode Correction { get; init; }

    /// <summary>From the end of a correction's tick to its pulse, at least.</summary>
    public long PulseDelayTicks { get; init; }

    /// <summary>Corrections of errors from this tick on are not timed: only the quick ones come before the shot ends.</summary>
    public long TimedTicks { get; init; } = long.MaxValue;

    public PulseSequence Sequence { get; init; }

    /// <summary>A faulty shot gets one of these, chosen at random.</summary>
    public IReadOnlyList<FaultRequest> Faults { get; init; } = [];

    public double FaultProbability { get; init; } = 1;

    /// <summary>Only these shots may get one.</summary>
    public ShotRange FaultyShots { get; init; } = ShotRange.All;

    /// <summary>The tick at which the rig starts the readout unasked, or ends a shot that has none.</summary>
    public long? ReadoutStart => Sequence == PulseSequence.Fixed ? StorageTicks : null;
}
