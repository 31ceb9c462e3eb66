using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>Rigs whose every sample looks healthy, and which break in mid-run and are repaired.</summary>
public sealed class SetupFaultTests
{
    private const int Breaks = 30;
    private const int Broken = 200;
    private const int After = 40;
    private const int Settling = 20;

    private static readonly Case[] Cases =
    [
        new(new(FaultKind.NoSignal), FaultCause.NoSignal, FaultChannel.None),
        new(new(FaultKind.NoSignal, Channel: 0), FaultCause.NoSignal, FaultChannel.X12),
        new(new(FaultKind.NoSignal, Channel: 1), FaultCause.NoSignal, FaultChannel.X34),
        new(new(FaultKind.NoSignal, Channel: 2), FaultCause.NoSignal, FaultChannel.Z13),
        new(new(FaultKind.NoSignal, Channel: 3), FaultCause.NoSignal, FaultChannel.Z24),
        new(new(FaultKind.SwappedChannels, Channel: 0), FaultCause.SwappedChannels, FaultChannel.X12AndZ13),
        new(new(FaultKind.SwappedChannels, Channel: 1), FaultCause.SwappedChannels, FaultChannel.X34AndZ13),
        new(new(FaultKind.SwappedChannels, Channel: 3), FaultCause.SwappedChannels, FaultChannel.X34AndZ24),
        new(new(FaultKind.SwappedPairs), FaultCause.SwappedPairs, FaultChannel.None),
        new(new(FaultKind.RotatedColumns), FaultCause.SwappedChannels, null),
        new(new(FaultKind.WrongLayout), FaultCause.WrongLayout, FaultChannel.None),
        new(new(FaultKind.ShiftedShots), FaultCause.ShiftedShots, FaultChannel.None),
        new(new(FaultKind.LostBuffer), FaultCause.ShiftedShots, FaultChannel.None),
        new(new(FaultKind.LostBuffer, Time: 6.4e-6), FaultCause.ShiftedShots, FaultChannel.None),
        new(new(FaultKind.NoReadout), FaultCause.ShiftedShots, FaultChannel.None),
    ];

    [Fact]
    public void Each_is_terminated_with_its_cause_until_it_is_repaired_whatever_the_detector_and_the_blocks()
    {
        var random = new Random(11);
        foreach (var (fault, cause, channel) in Cases)
        {
            List<Command> broken = [];
            foreach (var kind in Enum.GetValues<DetectorKind>())
            {
                foreach (var policy in Enum.GetValues<SyndromePolicy>())
                {
                    var rig = Rig(fault, (ulong)random.Next()) with { BlockTicks = 4 * random.Next(16, 128) };
                    var monitor = new MonitorSettings
                    {
                        Detector = new() { Kind = kind },
                        Shot = new() { Storage = 60e-6, OnSyndrome = policy },
                    };
                    var verdicts = Verdicts(new Bench(rig, monitor, delayBlocks: random.Next(2)));
                    broken.AddRange(verdicts[(Breaks + Settling)..(Breaks + Broken)]);
                    Assert.DoesNotContain(verdicts[..Breaks].Concat(verdicts[^(After - Settling)..]), BlamesRig);
                }
            }

            int named = broken.Count(verdict => verdict.Cause == cause && verdict.Channel == (channel ?? verdict.Channel));
            int decoded = broken.Count(verdict => verdict.Kind == CommandKind.Decode);
            Assert.True(named > 0.9 * broken.Count, $"{fault}: {named} of {broken.Count} were named.");
            Assert.True(decoded <= 0.02 * broken.Count, $"{fault}: {decoded} of {broken.Count} were decoded.");
        }
    }

    [Theory]
    [InlineData(DetectorKind.Correlator)]
    [InlineData(DetectorKind.Bayes)]
    public void A_repaired_rig_is_trusted_within_20_shots_though_nearly_each_has_an_error(DetectorKind kind)
    {
        var noise = new NoiseModel { Relaxation = 1 / 20e-6, Dephasing = 1 / 40e-6 };
        var measurement = new MeasurementModel { TauM = 0.6e-6, Efficiency = 0.35, TickPeriod = 64e-9 };
        var monitor = new MonitorSettings
        {
            Input = new() { SamplePeriod = 64e-9 },
            Measurement = new() { TauM = 0.6e-6, Efficiency = 0.35 },
            Detector = new() { Kind = kind, FalseAlarmRate = 1e4 },
            Shot = new() { Storage = 32e-6, Readout = 12e-6 },
        };
        for (ulong seed = 0; seed < 5; seed++)
        {
            var rig = Rig(new(FaultKind.NoSignal), seed) with
            {
                Model = new(measurement, noise),
                StorageTicks = 500,
                ReadoutTicks = 188,
            };
            var verdicts = Verdicts(new Bench(rig, monitor));

            Assert.True(BlamesRig(verdicts[Breaks + Broken - 1]));
            Assert.DoesNotContain(verdicts[^(After - Settling)..], BlamesRig);
        }
    }

    [Theory]
    [InlineData(1e5, null, DetectorKind.Correlator)]
    [InlineData(1e5, null, DetectorKind.Bayes)]
    [InlineData(0, "Y1", DetectorKind.Correlator)]
    [InlineData(0, "Y1", DetectorKind.Bayes)]
    [InlineData(0, "X2", DetectorKind.Bayes)]
    public void Qubit_errors_are_not_blamed_on_the_rig(double depolarising, string? inEveryShot, DetectorKind kind)
    {
        var noise = inEveryShot is null ? NoiseModel.Depolarising(depolarising) : Bench.Injecting((inEveryShot, 1e-6));
        var monitor = new MonitorSettings { Detector = new() { Kind = kind }, Shot = new() { Storage = 60e-6 } };

        var results = new Bench(Bench.UsualRig(noise) with { StorageTicks = 600 }, monitor).Run(3000);

        Assert.DoesNotContain(results, result => BlamesRig(result.Verdict!.Value));
    }

    [Fact]
    public void Errors_every_tau_m_are_not_blamed_on_the_rig_once_they_are_configured()
    {
        var rates = Enumerable.Repeat(new PauliRates(1e5, 1e5, 1e5), 4).ToArray();
        var monitor = new MonitorSettings { Detector = new() { ErrorRates = rates }, Shot = new() { Storage = 60e-6 } };

        var results = new Bench(Bench.UsualRig(NoiseModel.Depolarising(3e5)) with { StorageTicks = 600 }, monitor).Run(3000);

        Assert.DoesNotContain(results, result => BlamesRig(result.Verdict!.Value));
    }

    [Theory]
    [InlineData("InvertedGauge", FaultCause.InvertedGauge)]
    [InlineData("IdenticalShot", FaultCause.IdenticalShot)]
    public void A_fault_that_may_be_meant_is_decoded_with_a_warning(string kind, FaultCause cause)
    {
        var rig = Rig(new(Enum.Parse<FaultKind>(kind)), seed: 1) with { FaultyShots = ShotRange.All };
        var bench = new Bench(rig, Bench.UsualMonitor with { Shot = new() { Storage = 60e-6 } });

        Assert.InRange(bench.Run(200).Count(result => result.Verdict?.Kind == CommandKind.Decode), 197, 200);
        Assert.Equal([cause], bench.Warnings.Select(warning => warning.Cause).Distinct());
        Assert.Equal(199UL, bench.Warnings[^1].Shot);
    }

    [Fact]
    public void Crosstalk_of_a_few_percent_that_nobody_undid_is_no_wrong_layout()
    {
        static PerChannel LeaksInto(int channel) => PerChannel.From(source => channel == source ? 1 : 0.05);
        PerChannel[] leaks = [.. Enumerable.Range(0, 4).Select(LeaksInto)];
        var rig = Bench.UsualRig() with { StorageTicks = 600, Defects = new() { Crosstalk = leaks } };

        var results = new Bench(rig, Bench.UsualMonitor with { Shot = new() { Storage = 60e-6 } }).Run(3000);

        Assert.DoesNotContain(results, result => BlamesRig(result.Verdict!.Value));
    }

    private static bool BlamesRig(Command verdict) => verdict.Cause.IsAcrossShots();

    private static RigSettings Rig(FaultRequest fault, ulong seed) => Bench.UsualRig() with
    {
        StorageTicks = 600,
        Seed = seed,
        Faults = [fault],
        FaultyShots = new(Breaks, Breaks + Broken - 1),
    };

    private static Command[] Verdicts(Bench bench) =>
        [.. bench.Run(Breaks + Broken + After).OrderBy(result => result.Shot).Select(result => result.Verdict!.Value)];

    /// <summary>A null channel takes any.</summary>
    private sealed record Case(FaultRequest Fault, FaultCause Cause, FaultChannel? Channel);
}
