using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>Each shot's readout, and the test across shots. The emulator's tests have each kind of wrong rig.</summary>
public sealed class EvidenceTests
{
    private const int ShotTicks = Bench.Storage + Bench.Readout;
    private static readonly MonitorSettings Unplanned = Bench.Planned with { Shot = new() };

    [Theory]
    [InlineData(0.2f, 0.2f)]
    [InlineData(1, 0.05f)]
    [InlineData(2.3f, 2.3f)]
    public void A_readout_of_the_wrong_size_is_bad_data_unless_that_check_is_off(float z13, float z24)
    {
        float[] record = WithReadout(Bench.Record(seed: 1), _ => (z13, z24));
        var checkOff = Bench.Planned with { Evidence = new() { Readout = false } };

        var verdict = new Bench().Feed(record).Verdict;

        Assert.Equal((TerminateReason.BadData, FaultCause.BadReadout, 1999UL), (verdict.Reason, verdict.Cause, verdict.Tick));
        Assert.Equal(Gauge.PlusPlus, new Bench(checkOff).Feed(record).Verdict.Gauge);
    }

    [Fact]
    public void A_qubit_that_flips_in_mid_readout_is_a_parity_failure_and_not_the_rigs_fault()
    {
        float[] record = WithReadout(Bench.Record(seed: 1), tick => (tick < 108 ? 1 : -1, 1));

        Assert.Equal(TerminateReason.Parity, new Bench().Feed(record).Verdict.Reason);
    }

    [Theory]
    [InlineData(DetectorKind.Correlator)]
    [InlineData(DetectorKind.Bayes)]
    public void An_endless_tracked_shot_is_ended_once_its_stretches_hold_only_noise(DetectorKind kind)
    {
        const int Alive = 50_000;
        float[] record = [.. Bench.Record(seed: 2, Alive).Take(4 * Alive), .. Bench.Noise(new Random(2), Alive)];
        List<Command> Run(int block)
        {
            var bench = new Bench(new() { Detector = new() { Kind = kind }, Shot = new() { OnSyndrome = SyndromePolicy.Track } });
            for (int first = 0; first < 2 * Alive; first += block)
            {
                bench.Decoder.Accept(Bench.Unmarked(record, first, first + block));
            }

            return bench.Commands;
        }

        var verdict = Assert.Single(Run(block: 100));

        // A stretch is 256 τm.
        Assert.Equal((TerminateReason.BadData, FaultCause.NoSignal), (verdict.Reason, verdict.Cause));
        Assert.InRange(verdict.Tick, Alive + 2560UL, Alive + (8 * 2560UL));
        Assert.Equal([verdict], Run(block: 12_500));
    }

    [Fact]
    public void Shots_that_end_for_another_fault_do_not_count()
    {
        var bench = new Bench(Bench.Planned with { Detector = new() { Integration = 1 } });
        var random = new Random(3);
        for (ulong shot = 0; shot < 100; shot++)
        {
            bench.Feed(Bench.Noise(random, ShotTicks), to: 1000, shot: shot);
            bench.Decoder.Interrupt(TerminateReason.Stall);
        }

        Assert.All(bench.Commands, verdict => Assert.Equal(TerminateReason.Stall, verdict.Reason));
        Assert.Equal((0, FaultCause.None), (bench.Decoder.Evidence.Weighed, bench.Decoder.Evidence.Cause));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1.3)]
    [InlineData(2)]
    public void Noise_of_any_strength_and_offset_is_no_signal_without_a_readout_too(double strength)
    {
        var bench = new Bench(Unplanned);
        var random = new Random(4);
        for (ulong shot = 0; shot < 220; shot++)
        {
            float[] record = [.. Bench.Noise(random, 600).Select(sample => (float)(strength * sample) + 0.5f)];
            bench.Decoder.Accept(Bench.Unmarked(record, 0, 600) with { Shot = shot, Last = true });
        }

        Assert.InRange(bench.Commands.Skip(20).Count(verdict => verdict.Kind == CommandKind.Decode), 0, 4);
        Assert.Equal(FaultCause.NoSignal, bench.Decoder.Evidence.Cause);
    }

    [Fact]
    public void Interleaved_blocks_that_are_labelled_planar_are_named()
    {
        var bench = new Bench(Bench.Planned with { Shot = new() { Storage = 60e-6 } });
        for (ulong shot = 0; shot < 220; shot++)
        {
            float[] record = Bench.Record(shot, storage: 600);
            for (int first = 0; first < 800; first += 200)
            {
                var phase = first < 600 ? ShotPhase.Storage : ShotPhase.Readout;
                var block = Bench.Unmarked(record, first, first + 200);
                bench.Decoder.Accept(block with { Shot = shot, Layout = SampleLayout.Planar, Phase = phase });
            }
        }

        var late = bench.Commands.Where(command => command.IsVerdict).Skip(20).ToList();
        Assert.InRange(late.Count(verdict => verdict.Kind == CommandKind.Decode), 0, 4);
        Assert.Equal(FaultCause.WrongLayout, late.CountBy(verdict => verdict.Cause).MaxBy(count => count.Value).Key);
    }

    [Fact]
    public void A_rig_that_fails_warns_and_is_mended_allocates_nothing()
    {
        var random = new Random(5);
        float[][] shots = [.. Enumerable.Range(0, 120).Select(shot => shot % 60 is >= 10 and < 40
            ? Bench.Noise(random, ShotTicks) : Bench.Record((ulong)shot / 2))];
        var decoder = new ShotDecoder(Bench.Planned, new NullSink());
        long before = 0;
        for (int shot = 0; shot < shots.Length; shot++)
        {
            before = shot == 60 ? GC.GetAllocatedBytesForCurrentThread() : before;
            decoder.Interrupt(TerminateReason.Truncated);
            decoder.Accept(Bench.Part(shots[shot], 0, Bench.Storage, (ulong)shot));
            decoder.Accept(Bench.Part(shots[shot], Bench.Storage, ShotTicks, (ulong)shot));
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal((2, FaultCause.None), (decoder.Evidence.Trips, decoder.Evidence.Cause));
    }

    // Noise that sums to nothing over every two ticks, so that the readout's means are exactly the levels.
    private static float[] WithReadout(float[] record, Func<int, (float Z13, float Z24)> levels)
    {
        float[] noise = Bench.Noise(new Random(1), Bench.Readout);
        for (int tick = 0; tick < Bench.Readout; tick++)
        {
            int at = 4 * (Bench.Storage + tick);
            int sign = tick % 2 == 0 ? 1 : -1;
            record[at + 2] = levels(tick).Z13 + (sign * noise[4 * (tick / 2)]);
            record[at + 3] = levels(tick).Z24 + (sign * noise[(4 * (tick / 2)) + 1]);
        }

        return record;
    }

    private sealed class NullSink : IDecoderSink
    {
        public void Send(in Command command)
        {
        }

        public void Note(in Notice notice)
        {
        }
    }
}
