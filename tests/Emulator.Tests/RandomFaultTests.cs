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
        var struck = new Dictionary<FaultKind, int>();
        var wrong = new List<string>();
        long whole = 0;
        long wholeDecoded = 0;
        long wholeDiscarded = 0;
        long badReadouts = 0;
        long tooLate = 0;
        for (int batch = 0; batch < Batches; batch++)
        {
            var (rig, monitor) = Draw(random);
            var bench = new Bench(rig, monitor, delayBlocks: Pick(random, 0, 0, 1, rig.Sequence == PulseSequence.Fixed ? 100 : 2));
            var results = bench.Run(ShotsPerBatch, Pick(random, 0UL, (1UL << 32) - 250, ulong.MaxValue - 250));
            Assert.Equal((ShotsPerBatch, 0), (results.DistinctBy(result => result.Shot).Count(), bench.Rig.StrayVerdicts));
            foreach (var result in results)
            {
                var kind = result.Fault.Kind;
                struck[kind] = struck.GetValueOrDefault(kind) + 1;
                bool excused = result.Judgement == Judgement.DecodedDamaged && CameTooLateToShow(result, rig);
                tooLate += excused ? 1 : 0;
                if (result.Judgement is Judgement.Unanswered or Judgement.DecodedDamaged && !excused)
                {
                    wrong.Add($"batch {batch}, {monitor.Detector.Kind}: {result.Fault} gave {result.Verdict}");
                }

                whole += kind == FaultKind.None ? 1 : 0;
                wholeDecoded += kind == FaultKind.None && result.Verdict?.Kind == CommandKind.Decode ? 1 : 0;
                bool badReadout = result.Verdict?.Cause == FaultCause.BadReadout;
                wholeDiscarded += kind == FaultKind.None && result.Judgement == Judgement.Discarded && !badReadout ? 1 : 0;
                badReadouts += kind == FaultKind.None && badReadout ? 1 : 0;
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{whole} whole shots: {wholeDecoded} decoded, {wholeDiscarded} discarded; {tooLate} excused.");
        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong:\n{string.Join('\n', wrong.Take(20))}");
        Assert.All(FaultKinds.Instant.Append(FaultKind.Silence), kind => Assert.InRange(struck[kind], 1000, int.MaxValue));

        // A monitor that terminated everything would pass so far. One shot's fault must not cost the next its verdict.
        Assert.InRange(wholeDecoded, 0.8 * whole, whole);
        Assert.InRange(wholeDiscarded, 0, 2);

        // Noise takes 5 in 10,000 readouts of 20 τm below the line: 3.5 standard errors, for both channels or for either.
        Assert.InRange(badReadouts, 0, 0.001 * whole);
    }

    [Fact]
    public void Under_random_settings_a_rig_that_breaks_in_mid_run_is_stopped_and_believed_again_once_mended()
    {
        const int Breaks = 20;
        const int Mended = 120;
        const int Grace = 20;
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
                rig = rig with { Faults = [fault], FaultProbability = 1, FaultyShots = new(Breaks, Mended - 1) };
                var results = new Bench(rig, monitor, delayBlocks: Pick(random, 0, 1, 2)).Run(Mended + (2 * Grace));
                Assert.DoesNotContain(results, result => result.Verdict is null);
                Assert.DoesNotContain(results, result => result.Shot >= Mended + Grace && result.Verdict!.Value.Cause.IsAcrossShots());
                late += Mended - Breaks - Grace;
                decoded += results.Count(result => result.Shot >= Breaks + Grace && result.Judgement == Judgement.DecodedDamaged);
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
