using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Emulator.Tests;

/// <summary>
/// Frames as bytes, through the real parser and decoder, under settings that are drawn anew for each batch of shots.
/// </summary>
public sealed class RandomFaultTests
{
    private const int Batches = 200;
    private const int ShotsPerBatch = 500;
    private const int IntegrationTicks = 350;

    private static readonly DetectorSettings[] Detectors =
    [
        new() { Integration = IntegrationTicks * 100e-9 },
        new() { Integration = IntegrationTicks * 100e-9, Kernel = CorrelatorKernel.Rectangular },
        new() { Kind = DetectorKind.Bayes },
    ];

    [Fact]
    public void Of_100000_shots_with_random_faults_each_gets_one_verdict_and_no_damaged_one_is_decoded()
    {
        var random = new Random(2017);
        var shotsByFault = new Dictionary<FaultKind, int>();
        List<string> wrong = [];
        List<ShotResult> faultless = [];
        for (int batch = 0; batch < Batches; batch++)
        {
            var (rig, monitor) = Draw(random);
            int longestDelay = rig.Sequence == PulseSequence.Fixed ? 100 : 2;
            var bench = new Bench(rig, monitor, delayBlocks: Pick(random, 0, 0, 1, longestDelay));
            var results = bench.Run(ShotsPerBatch, Pick(random, 0UL, (1UL << 32) - 250, ulong.MaxValue - 250));
            Assert.Equal((ShotsPerBatch, 0), (results.DistinctBy(result => result.Shot).Count(), bench.Rig.StrayVerdicts));
            faultless.AddRange(results.Where(result => result.Fault.Kind == FaultKind.None));
            foreach (var result in results)
            {
                shotsByFault[result.Fault.Kind] = shotsByFault.GetValueOrDefault(result.Fault.Kind) + 1;
                bool missed = result.Judgement == Judgement.DecodedDamaged && !CameTooLateToShow(result, rig);
                if (missed || result.Judgement == Judgement.Unanswered)
                {
                    wrong.Add($"batch {batch}, {monitor.Detector.Kind}: {result.Fault} gave {result.Verdict}");
                }
            }
        }

        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong:\n{string.Join('\n', wrong.Take(20))}");

        // Each kind is planned for 0.7/24 of the shots, 2,917 ± 54. Some shots end before their fault is due.
        Assert.All(FaultKinds.Instant.Append(FaultKind.Silence), kind => Assert.InRange(shotsByFault[kind], 2000, 3160));

        // A monitor that terminated everything would pass so far. One shot's fault must not cost the next its verdict.
        static bool HasBadReadout(ShotResult result) => result.Verdict?.Cause == FaultCause.BadReadout;
        int decoded = faultless.Count(result => result.Verdict?.Kind == CommandKind.Decode);
        Assert.InRange(decoded, 0.8 * faultless.Count, faultless.Count);
        Assert.InRange(faultless.Count(result => result.Judgement == Judgement.Discarded && !HasBadReadout(result)), 0, 2);

        // Noise takes 5 in 10,000 readouts of 20 τm below the line: 3.5 standard errors, for both channels or for either.
        Assert.InRange(faultless.Count(HasBadReadout), 0, 0.001 * faultless.Count);
    }

    [Fact]
    public void Under_random_settings_a_rig_that_breaks_in_mid_run_is_stopped_and_decoded_again_once_repaired()
    {
        const int Breaks = 20;
        const int Repaired = 120;
        const int Settling = 20;
        var random = new Random(2026);
        foreach (var kind in Enum.GetValues<FaultKind>().Where(kind => kind.IsOfRig() && kind.Damages()))
        {
            int late = 0;
            int decoded = 0;
            for (int batch = 0; batch < 10; batch++)
            {
                var (rig, monitor) = Draw(random);

                // A shift of a few τm leaves the readout nearly whole, and passes.
                var fault = new FaultRequest(kind, Time: kind.Shifts() ? random.Next(64, 600) * 100e-9 : null);
                rig = rig with { Faults = [fault], FaultProbability = 1, FaultyShots = new(Breaks, Repaired - 1) };
                var results = new Bench(rig, monitor, delayBlocks: Pick(random, 0, 1, 2)).Run(Repaired + (2 * Settling));
                Assert.DoesNotContain(results, result => result.Verdict is null);
                var afterRepair = results.Where(result => result.Shot >= Repaired + Settling);
                Assert.DoesNotContain(afterRepair, result => result.Verdict!.Value.Cause.IsAcrossShots());
                late += Repaired - Breaks - Settling;
                decoded += results.Count(
                    result => result.Shot >= Breaks + Settling && result.Judgement == Judgement.DecodedDamaged);
            }

            Assert.True(decoded <= 0.02 * late, $"{kind}: {decoded} of {late} were decoded.");
        }
    }

    // A lasting fault takes an integration time to show. Only a readout brought forward by a syndrome can leave it less,
    // and that decode is marked.
    private static bool CameTooLateToShow(ShotResult result, RigSettings rig) =>
        result.Fault.Kind.Lasts() && result.Verdict is { Syndrome: not Syndrome.None } verdict
        && (long)verdict.Tick + 1 - rig.ReadoutTicks - result.Fault.Tick < IntegrationTicks;

    private static (RigSettings, MonitorSettings) Draw(Random random)
    {
        var type = Pick(random, Enum.GetValues<SampleType>());
        double gain = type switch { SampleType.I8 => 8, SampleType.F32 or SampleType.F64 => 0.01, _ => 1000 };
        double offset = type == SampleType.U16 ? 32768 : 0;
        int[] channels = [0, 1, 2, 3];
        random.Shuffle(channels);
        var rig = new RigSettings
        {
            Model = new(new MeasurementModel(), NoiseModel.Depolarising(200)),
            Seed = (ulong)random.Next(),
            Channels = channels,
            Digitizer = new()
            {
                Type = type,
                Layout = Pick(random, Enum.GetValues<SampleLayout>()),
                Gain = [gain, gain, gain, gain],
                Offset = [offset, offset, offset, offset],
            },
            BlockTicks = Pick(random, random.Next(20, 100), 256, random.Next(100, 1000)),
            StorageTicks = random.Next(700, 900),
            Sequence = Pick(random, PulseSequence.Fixed, PulseSequence.Fixed, PulseSequence.Commanded),
            Faults = [.. FaultKinds.Instant.Append(FaultKind.Silence).Select(kind => new FaultRequest(kind))],
            FaultProbability = 0.7,
        };
        var monitor = new MonitorSettings
        {
            Input = new() { Channels = [.. channels.Cast<Channel>()], Gain = gain, Offset = offset },
            Detector = Pick(random, Detectors),
            Shot = new() { Storage = rig.StorageTicks * 100e-9, OnSyndrome = Pick(random, Enum.GetValues<SyndromePolicy>()) },
        };
        return (rig, monitor);
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
