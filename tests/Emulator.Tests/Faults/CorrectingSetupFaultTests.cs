using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>Rigs of the correcting codes that apply their corrections, and whose every sample looks healthy.</summary>
public sealed class CorrectingSetupFaultTests
{
    [Theory]
    [InlineData("bit-flip-3", "NoSignal", FaultCause.NoSignal)]
    [InlineData("bit-flip-3", "InvertedChannel", FaultCause.WrongStart)]
    [InlineData("bit-flip-3", "WrongInitial", FaultCause.WrongStart)]
    [InlineData("bit-flip-3", "SwappedChannels", FaultCause.SwappedChannels)]
    [InlineData("bacon-shor-9", "NoReadout", FaultCause.ShiftedShots)]
    [InlineData("bacon-shor-9", "InvertedChannel", FaultCause.WrongStart)]
    [InlineData("bacon-shor-9", "SwappedChannels", FaultCause.SwappedChannels)]
    [InlineData("bacon-shor-9", "SwappedPairs", FaultCause.ShiftedShots)]
    [InlineData("bacon-shor-9", "RotatedColumns", null)]
    [InlineData("bacon-shor-9", "WrongLayout", FaultCause.NoSignal)]
    [InlineData("bacon-shor-9", "ShiftedShots", FaultCause.ShiftedShots)]
    public void A_fault_of_the_setup_soon_terminates_every_shot(string code, string kind, FaultCause? cause)
    {
        var rig = Active(code, Bench.Injecting(("X1", 20e-6))) with { Faults = [new(Enum.Parse<FaultKind>(kind))] };

        var results = new Bench(rig, Bench.MonitorOf(rig)).Run(70)[60..];

        Assert.All(results.Select(result => result.Verdict!.Value.Cause), found => Assert.True(
            found == (cause ?? found) && found.IsAcrossShots(), $"{found}"));
    }

    [Theory]
    [InlineData("bit-flip-3", 1500, 0)]
    [InlineData("bit-flip-3", 1500, 2)]
    [InlineData("bacon-shor-9", 150, 1)]
    public void A_right_rig_with_many_errors_and_pulses_is_never_blamed(string code, int shots, int delayBlocks)
    {
        int qubits = Bench.RigOf(code).Code.Qubits;
        var rig = Active(code, new NoiseModel { XRate = PerQubit.From(_ => 4e4 / qubits, qubits) }) with { BlockTicks = 20 };

        var results = new Bench(rig, Bench.MonitorOf(rig), delayBlocks).Run(shots);

        Assert.True(results.Sum(result => result.Corrections?.Pulses) > shots / 2);
        var causes = results.Select(result => result.Verdict!.Value.Cause);
        Assert.Empty(causes.Except([FaultCause.None, FaultCause.LogicalError, FaultCause.BadReadout]));
    }

    private static RigSettings Active(string code, NoiseModel noise) =>
        Bench.RigOf(code, noise) with { Correction = CorrectionMode.Active, StorageTicks = 800, FaultyShots = ShotRange.All };
}
