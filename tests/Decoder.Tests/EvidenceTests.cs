using System.Runtime.InteropServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>Each shot's readout, the test across shots, and the warnings. The emulator's tests have each kind of wrong rig.</summary>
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

        var verdict = new Bench().Feed(record).Verdict;

        Assert.Equal((TerminateReason.BadData, FaultCause.BadReadout, 1999UL), (verdict.Reason, verdict.Cause, verdict.Tick));
        Assert.Equal(Gauge.PlusPlus, new Bench(Bench.Planned with { Evidence = new() { Readout = false } }).Feed(record).Verdict.Gauge);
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
        float[] record = [.. Bench.Record(seed: 2, Alive).Take(4 * Alive), .. Noise(new Random(2), Alive)];
        List<Command> Run(int block)
        {
            var bench = new Bench(new() { Detector = new() { Kind = kind }, Shot = new() { OnSyndrome = SyndromePolicy.Track } });
            for (int first = 0; first < 2 * Alive; first += block)
            {
                bench.Decoder.Accept(Storage(record, first, first + block));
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
            bench.Feed(Noise(random, ShotTicks), to: 1000, shot: shot);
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
            float[] record = [.. Noise(random, 600).Select(sample => (float)(strength * sample) + 0.5f)];
            bench.Decoder.Accept(Storage(record, 0, 600) with { Shot = shot, Last = true });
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
                bench.Decoder.Accept(Storage(record, first, first + 200) with { Shot = shot, Layout = SampleLayout.Planar, Phase = phase });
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
            ? Noise(random, ShotTicks) : Bench.Record((ulong)shot / 2))];
        var decoder = new ShotDecoder(Bench.Planned, new Deaf());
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

    [Theory]
    [InlineData(1e-3, 1)]
    [InlineData(2e-5, 2)]
    [InlineData(1.2e-7, 6)]
    public void A_tau_m_far_from_the_noise_is_named_within_the_first_shots(double configured, int shots)
    {
        var bench = new Bench(Bench.Planned with { Measurement = new() { TauM = configured }, Detector = new() });
        for (ulong shot = 0; shot < (ulong)shots; shot++)
        {
            bench.Feed(Bench.Record(shot), shot: shot);
        }

        // The signal's share makes it 0.67 to 1.33 µs, and 48 differences leave three standard errors of 20% each way.
        Assert.InRange(bench.Notices.First(notice => notice.Cause == FaultCause.WrongTauM).Time!.Value, 0.4e-6, 2.2e-6);
    }

    [Fact]
    public void A_storage_shorter_than_the_response_is_named_whoever_ends_it()
    {
        float[] record = Bench.Record(seed: 1);
        var planned = new Bench(Bench.Planned with { Shot = new() { Storage = 20e-6 } }).Feed(record, to: 100);
        var byRig = new Bench(Unplanned);
        byRig.Decoder.Accept(Storage(record, 0, 200) with { Last = true });

        foreach (var bench in new[] { planned, byRig })
        {
            var warning = Assert.Single(bench.Notices);
            Assert.Equal(FaultCause.ShortStorage, warning.Cause);
            Assert.Equal(35e-6 * Math.Log(2), warning.Time!.Value, 1e-12);
        }
    }

    [Theory]
    [InlineData(ShotTicks, true)]
    [InlineData(Bench.Storage + 50, false)]
    public void A_whole_shot_in_one_unmarked_block_keeps_its_verdict_and_is_named(int ticks, bool named)
    {
        var bench = new Bench();

        bench.Decoder.Accept(Storage(Bench.Record(seed: 1), 0, ticks) with { Last = true });

        Assert.Equal((CommandKind.Decode, Gauge.None), (bench.Verdict.Kind, bench.Verdict.Gauge));
        Assert.Equal(named ? [FaultCause.UnmarkedReadout] : [], bench.Notices.Select(notice => notice.Cause));
    }

    [Theory]
    [InlineData(ShotTicks, true)]
    [InlineData(Bench.Storage, false)]
    public void A_readout_that_nothing_tells_of_is_named_within_eight_shots(int ticks, bool named)
    {
        var bench = new Bench(Unplanned);
        for (ulong shot = 0; shot < (named ? 8UL : 50); shot++)
        {
            bench.Decoder.Accept(Storage(Bench.Record(shot), 0, ticks) with { Shot = shot, Last = true });
        }

        Assert.Equal(named ? [FaultCause.UnplannedReadout] : [], bench.Notices.Select(notice => notice.Cause).Distinct());
    }

    [Theory]
    [InlineData(100)]
    [InlineData(Bench.Storage)]
    [InlineData(ShotTicks)]
    public void Four_columns_where_IQ_needs_eight_are_named_in_the_first_shot(int blockTicks)
    {
        var bench = new Bench(Bench.Planned with { Input = new() { IqAngle = 0.3 } });
        float[] record = Bench.Record(seed: 1);
        for (int first = 0; first < ShotTicks; first += blockTicks)
        {
            bench.Decoder.Accept(Bench.Part(record, first, Math.Min(ShotTicks, first + blockTicks)));
        }

        Assert.Equal(CommandKind.Terminate, bench.Verdict.Kind);
        Assert.Contains(bench.Notices, notice => notice is { Kind: NoticeKind.Warning, Cause: FaultCause.WrongColumns });
    }

    [Fact]
    public void One_lost_block_is_no_sign_of_wrong_columns()
    {
        float[] record = Bench.Record(seed: 1);
        var bench = new Bench(Bench.Planned with { Input = new() { IqAngle = 0 } });
        foreach (int first in new[] { 0, 200, 300, 400 })
        {
            bench.Decoder.Accept(Storage(record, 2 * first, 2 * (first + 100)) with { First = (ulong)first });
        }

        Assert.DoesNotContain(bench.Notices, notice => notice.Cause == FaultCause.WrongColumns);
    }

    private static Block Storage(float[] record, int from, int to) =>
        new() { First = (ulong)from, Type = SampleType.F32, Data = MemoryMarshal.AsBytes(record.AsSpan((4 * from)..(4 * to))) };

    private static float[] Noise(Random random, int ticks) => [.. Enumerable.Range(0, 4 * ticks)
        .Select(_ => (float)(Math.Sqrt(-20 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble())))];

    // Noise that sums to nothing over every two ticks, so that the readout's means are exactly the levels.
    private static float[] WithReadout(float[] record, Func<int, (float Z13, float Z24)> levels)
    {
        float[] noise = Noise(new Random(1), Bench.Readout);
        for (int tick = 0; tick < Bench.Readout; tick++)
        {
            int at = 4 * (Bench.Storage + tick);
            int sign = tick % 2 == 0 ? 1 : -1;
            record[at + 2] = levels(tick).Z13 + (sign * noise[4 * (tick / 2)]);
            record[at + 3] = levels(tick).Z24 + (sign * noise[(4 * (tick / 2)) + 1]);
        }

        return record;
    }

    private sealed class Deaf : IDecoderSink
    {
        public void Send(in Command command)
        {
        }

        public void Note(in Notice notice)
        {
        }
    }
}
