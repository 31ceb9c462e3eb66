using System.Runtime.InteropServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>Samples that come twice, within a shot and from one shot to the next.</summary>
public sealed class RepeatTests
{
    // No alarm ends a shot first.
    private static readonly MonitorSettings Tracking =
        Bench.Planned with { Shot = Bench.Planned.Shot with { OnSyndrome = SyndromePolicy.Track } };

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(16)]
    [InlineData(33)]
    [InlineData(100)]
    [InlineData(192)]
    [InlineData(256)]
    [InlineData(601)]
    public void A_stuck_buffer_of_any_size_ends_the_shot_within_two_health_windows(int buffer)
    {
        for (ulong seed = 0; seed < 20; seed++)
        {
            float[] record = Bench.Record(seed);
            int from = 700 + (13 * (int)seed);
            for (int index = 4 * from; index < 4 * Bench.Storage; index++)
            {
                record[index] = record[index - (4 * buffer)];
            }

            var verdict = new Bench(Tracking).Feed(record).Verdict;

            // A few ticks over and over are also an offset or a rail.
            Assert.Equal(TerminateReason.BadData, verdict.Reason);
            Assert.True(verdict.Cause == FaultCause.RepeatedSamples || buffer < 100, $"{verdict}");
            Assert.InRange(verdict.Tick, (ulong)from, (ulong)from + (2 * 192));
        }
    }

    [Fact]
    public void One_buffer_sent_again_is_found_a_million_ticks_later()
    {
        const int Ticks = 1_100_000;
        const int Buffer = 65_536;
        float[] record = Bench.Record(seed: 3, Ticks);
        record.AsSpan(0, 4 * Buffer).CopyTo(record.AsSpan(4 * 1_000_003));
        var bench = new Bench(Tracking with { Shot = Tracking.Shot with { Storage = null } });

        bench.Decoder.Accept(new Block { Type = SampleType.F32, Data = MemoryMarshal.AsBytes(record.AsSpan(0, 4 * Ticks)) });

        Assert.Equal(FaultCause.RepeatedSamples, bench.Verdict.Cause);
        Assert.InRange(bench.Verdict.Tick, 1_000_003UL, 1_000_003UL + Buffer);
    }

    [Fact]
    public void A_buffer_that_sticks_on_one_channel_is_found()
    {
        int found = 0;
        for (ulong seed = 0; seed < 40; seed++)
        {
            float[] record = Bench.Record(seed);
            for (int tick = 900; tick < Bench.Storage; tick++)
            {
                record[(4 * tick) + 1] = record[(4 * (tick - 256)) + 1];
            }

            found += new Bench(Tracking).Feed(record).Verdict.Cause == FaultCause.RepeatedSamples ? 1 : 0;
        }

        // That channel has a quarter of the landmarks, so it is a matter of chance.
        Assert.InRange(found, 38, 40);
    }

    [Theory]
    [InlineData(0.2f)]
    [InlineData(0.6f)]
    [InlineData(8)]
    public void A_coarse_digitizer_does_not_repeat_itself_by_chance(float countsPerSignal)
    {
        const int Ticks = 1_000_000;
        var storage = Bench.Record(seed: 5, Ticks).Take(4 * Ticks);
        float[] record = [.. storage.Select(sample => MathF.Round(sample * countsPerSignal))];
        var bench = new Bench(Tracking with
        {
            Input = new() { Gain = countsPerSignal },
            Health = new() { MaxClipped = 0 },
            Shot = Tracking.Shot with { Storage = null },
        });

        bench.Decoder.Accept(new Block { Type = SampleType.F32, Data = MemoryMarshal.AsBytes<float>(record), Last = true });

        Assert.Equal(CommandKind.Decode, bench.Verdict.Kind);
    }

    [Theory]
    [InlineData(IdenticalShotPolicy.Warn, CommandKind.Decode, 1)]
    [InlineData(IdenticalShotPolicy.Terminate, CommandKind.Terminate, 0)]
    [InlineData(IdenticalShotPolicy.Allow, CommandKind.Decode, 0)]
    public void An_identical_shot_gets_what_the_setting_says(IdenticalShotPolicy policy, CommandKind kind, int warnings)
    {
        var bench = new Bench(Bench.Planned with { Evidence = new() { IdenticalShots = policy } });
        ulong[] seeds = [1, 4, 4, 1];
        foreach (var (shot, seed) in seeds.Index())
        {
            bench.Feed(Bench.Record(seed), shot: (ulong)shot);
        }

        var verdicts = bench.Commands.Where(command => command.IsVerdict).ToList();
        Assert.Equal([CommandKind.Decode, CommandKind.Decode, kind, CommandKind.Decode], verdicts.Select(one => one.Kind));
        Assert.Equal(kind == CommandKind.Terminate ? FaultCause.IdenticalShot : FaultCause.None, verdicts[2].Cause);
        Assert.Equal(
            Enumerable.Repeat((2UL, FaultCause.IdenticalShot), warnings),
            bench.Notices.Select(one => (one.Shot, one.Cause)));
    }
}
