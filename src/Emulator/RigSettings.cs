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

/// <summary>How signals become samples: raw = offset + gain · signal. Lists have a value for each column.</summary>
internal sealed record DigitizerSettings
{
    /// <summary>Null takes a 16-bit integer where the gains and offsets suit one, else f32.</summary>
    public SampleType? Type { get; init; }

    public SampleLayout Layout { get; init; }

    public IReadOnlyList<double> Offset { get; init; } = [0, 0, 0, 0];

    public IReadOnlyList<double> Gain { get; init; } = [1, 1, 1, 1];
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

    /// <summary>The channel in each column of the stream, where X12, X34, Z13 and Z24 are 0 to 3.</summary>
    public IReadOnlyList<int> Channels { get; init; } = [0, 1, 2, 3];

    public Defects Defects { get; init; } = new();

    public DigitizerSettings Digitizer { get; init; } = new();

    public int BlockTicks { get; init; } = 256;

    /// <summary>Null stores until a command ends the phase.</summary>
    public long? StorageTicks { get; init; }

    public long ReadoutTicks { get; init; } = 200;

    public PulseSequence Sequence { get; init; }

    /// <summary>A faulty shot gets one of these, chosen at random.</summary>
    public IReadOnlyList<FaultRequest> Faults { get; init; } = [];

    public double FaultProbability { get; init; } = 1;

    /// <summary>Only these shots may get one.</summary>
    public ShotRange FaultyShots { get; init; } = ShotRange.All;

    /// <summary>The tick at which the rig starts the readout unasked.</summary>
    public long? ReadoutStart => Sequence == PulseSequence.Fixed ? StorageTicks : null;
}
