using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public sealed class ConditioningTests
{
    private const int Ticks = Bench.Storage + Bench.Readout;
    private const int LatestDelay = 5;

    private static readonly InputSettings Defective = new()
    {
        Channels = [Channel.Z13, Channel.X12, Channel.Z24, Channel.X34],
        Gain = new(100, -80, 120, 90),
        Offset = new(500, -300, 0, 2000),
        OffsetQ = new(-100, 700, 40, 0),
        IqAngle = new(0.7, -0.9, 2.3, 0.05),
        Delay = new(200e-9, 0, 500e-9, 100e-9),
        Crosstalk = new(new(1, 0.1, 0.05, 0), new(0.08, 1, 0, -0.04), new(-0.06, 0.02, 1, 0.12), new(0, 0.03, 0.09, 1)),
    };

    [Theory]
    [InlineData(CrosstalkStage.BeforeDelay, VectorWidth.Auto, false)]
    [InlineData(CrosstalkStage.BeforeDelay, VectorWidth.Scalar, true)]
    [InlineData(CrosstalkStage.AfterDelay, VectorWidth.Auto, true)]
    [InlineData(CrosstalkStage.AfterDelay, VectorWidth.Scalar, false)]
    public void The_front_end_recovers_the_record_from_under_the_defects(CrosstalkStage stage, VectorWidth width, bool planar)
    {
        var input = Defective with { Crosstalk = Defective.Crosstalk with { Stage = stage }, Blank = 700e-9 };
        float[] record = Bench.Record(1, 9000);
        float[] raw = AddDefects(record, input);
        int ticks = record.Length / 4;
        int step = 7;
        float[] sent = planar ? [.. Enumerable.Range(0, raw.Length).Select(at => raw[(8 * (at % ticks)) + (at / ticks)])] : raw;
        var front = new FrontEnd(input, new HealthSettings(), 1e-6, 20e-6, width);
        var random = new Random(1);
        front.BeginShot();
        for (int position = 0, count; position < ticks; position += count)
        {
            count = Math.Min(ticks - position, random.Next(1, 300));
            var steps = front.Read(
                new RawSamples(MemoryMarshal.AsBytes(sent.AsSpan()), SampleType.F32, planar, ticks), position, ref count, out _);
            front.TryEndWindow(out _);
            for (int n = 0; n < steps.Length; n++, step++)
            {
                Assert.True(Enumerable.Range(0, 4)
                    .All(channel => Math.Abs(record[(4 * step) + channel] - steps[channel][n]) < 1e-3), $"step {step}");
            }
        }

        Assert.Equal(ticks - LatestDelay, step);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(Ticks)]
    public void An_alarm_comes_at_the_rigs_tick_on_which_the_latest_channel_shows_it(int blockTicks)
    {
        float[] record = Bench.Record(2, ("X1", 500));
        var clean = new Bench().Feed(record).Verdict;
        var verdict = Verdict(Defective, AddDefects(record, Defective), blockTicks);
        Assert.Equal(clean with { Tick = clean.Tick + LatestDelay }, verdict);
    }

    [Fact]
    public void Blanked_ticks_are_ignored_and_still_counted()
    {
        float[] record = Bench.Record(3, ("Z2", 400));
        float[] late = [.. Enumerable.Repeat(float.NaN, 4 * 30), .. record[..^(4 * 30)]];
        var clean = new Bench().Feed(record).Verdict;
        Assert.Equal(clean with { Tick = clean.Tick + 30 }, Verdict(new InputSettings { Blank = 3e-6 }, late, 7));
    }

    [Theory]
    [InlineData(FaultCause.DeadChannel)]
    [InlineData(FaultCause.Clipping)]
    [InlineData(FaultCause.NotFinite)]
    public void A_fault_in_one_raw_column_is_seen_and_its_channel_named(FaultCause cause)
    {
        float[] raw = AddDefects(Bench.Record(4), Defective);
        for (int at = (8 * 600) + 3; at < raw.Length; at += 8)
        {
            raw[at] = cause switch
            {
                FaultCause.DeadChannel => -100,
                FaultCause.Clipping => Math.Clamp(raw[at], -400, 200),
                _ => float.NaN
            };
        }

        var verdict = Verdict(Defective with { OffsetTracking = 100e-6 }, raw, 64);
        Assert.Equal((TerminateReason.BadData, cause, FaultChannel.X12), (verdict.Reason, verdict.Cause, verdict.Channel));
        Assert.InRange(verdict.Tick, 600UL, 1000UL);
    }

    [Fact]
    public void Swapped_bytes_of_pairs_are_named_as_such()
    {
        float[] raw = AddDefects(Bench.Record(4), Defective);
        var bits = MemoryMarshal.Cast<float, int>(raw.AsSpan());
        System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(bits, bits);
        Assert.Equal(FaultCause.ByteSwapped, Verdict(Defective, raw, 64).Cause);
    }

    [Fact]
    public void What_the_X_columns_hold_during_readout_is_not_unmixed_into_Z()
    {
        float[] record = Bench.Record(5);
        float[] raw = AddDefects(record, Defective);
        for (int tick = Bench.Storage; tick < Ticks; tick++)
        {
            raw[(8 * tick) + 2] = float.NaN;
            raw[(8 * tick) + 7] = 1e30f;
        }

        var clean = new Bench().Feed(record).Verdict;
        Assert.Equal(CommandKind.Decode, clean.Kind);
        Assert.Equal(clean, Verdict(Defective, raw, 50));
    }

    [Fact]
    public void Tracking_brings_back_the_errors_that_a_common_offset_hides_however_blocks_are_cut()
    {
        float[][] shots = [.. Enumerable.Range(0, 12)
            .Select(seed => Bench.Record((ulong)seed, ("X1", 900)).Select(value => value + 1.1f).ToArray())];
        var tracked = new InputSettings { OffsetTracking = 400e-6 };
        var verdicts = Verdicts(tracked, shots, 13);
        Assert.All(verdicts[4..], verdict => Assert.Equal(TerminateReason.Syndrome, verdict.Reason));
        Assert.Equal(verdicts, Verdicts(tracked, shots, 1000));
        Assert.True(Verdicts(new InputSettings(), shots, 1000).Count(verdict => verdict.Reason == TerminateReason.Syndrome) < 6);
    }

    [Fact]
    public void Tracking_learns_neither_from_a_fault_nor_from_a_readout()
    {
        var input = new InputSettings { OffsetTracking = 100e-6 };
        var front = new FrontEnd(input, new HealthSettings(), 1e-6, 20e-6, VectorWidth.Auto);
        var random = new Random(6);
        (float Change, bool Faulty) Pass(float level)
        {
            float[] raw = [.. Enumerable.Range(0, 4 * 5000).Select(_ => level + (10 * (random.NextSingle() - 0.5f)))];
            var change = 0f;
            var faulty = false;
            for (int position = 0, count; position < 5000; position += count)
            {
                count = 5000 - position;
                var steps = front.Read(
                    new RawSamples(MemoryMarshal.AsBytes(raw.AsSpan()), SampleType.F32, false, 5000), position, ref count, out _);
                change = steps[2][0] - raw[(4 * position) + 2];
                faulty |= front.TryEndWindow(out var fault) && fault.Cause == FaultCause.Offset;
            }

            return (change, faulty);
        }

        front.BeginShot();
        Assert.Equal((0, true), Pass(level: 5));
        front.BeginShot();
        front.BeginReadout();
        Assert.Equal((0, false), Pass(level: 1));
        front.BeginShot();
        Assert.InRange(Pass(level: 1).Change, -1.3, -0.7);
    }

    [Fact]
    public void Conditioning_allocates_nothing()
    {
        var input = Defective with { OffsetTracking = 1e-3, Blank = 1e-6, Decimate = 2 };
        float[] raw = AddDefects(Bench.Record(5), input);
        var bench = new Bench(Bench.Planned with { Input = input });
        bench.Commands.Capacity = 100;
        bench.Notices.Capacity = 100;
        var marker = new PhaseSplitter(Bench.Planned, bench.Decoder);
        Send(marker, raw, 64);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int shot = 0; shot < 5; shot++)
        {
            Send(marker, raw, 61);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(6, bench.Commands.Count(command => command.Kind == CommandKind.Decode));
    }

    // The defects by their definitions, sample by sample.
    private static float[] AddDefects(float[] record, InputSettings input)
    {
        var random = new Random(9);
        List<float> raw = [];
        for (int tick = 0; tick < record.Length / 4; tick++)
        {
            foreach (int channel in input.Channels.Select(channel => (int)channel))
            {
                int Then(int source) => tick - (int)Math.Round(
                    input.Delay[input.Crosstalk.Stage == CrosstalkStage.BeforeDelay ? channel : source] / 100e-9);
                double signal = Enumerable.Range(0, 4)
                    .Sum(source => input.Crosstalk[channel, source] * record[(4 * Math.Abs(Then(source))) + source]);
                double across = 3.2 * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
                var (sin, cos) = Math.SinCos(input.IqAngle!.Value[channel]);
                raw.Add((float)(input.Offset[channel] + (input.Gain[channel] * ((signal * cos) - (across * sin)))));
                raw.Add((float)(input.OffsetQ!.Value[channel] + (input.Gain[channel] * ((signal * sin) + (across * cos)))));
            }
        }

        return [.. raw];
    }

    private static Command Verdict(InputSettings input, float[] raw, int blockTicks) =>
        Assert.Single(Verdicts(input, [raw], blockTicks));

    private static Command[] Verdicts(InputSettings input, float[][] shots, int blockTicks)
    {
        var bench = new Bench(Bench.Planned with { Input = input });
        var marker = new PhaseSplitter(Bench.Planned, bench.Decoder);
        Array.ForEach(shots, raw => Send(marker, raw, blockTicks));
        return [.. bench.Commands.Where(command => command.IsVerdict)];
    }

    private static void Send(PhaseSplitter marker, float[] raw, int blockTicks)
    {
        int columns = raw.Length / Ticks;
        for (int first = 0; first < Ticks; first += blockTicks)
        {
            int end = Math.Min(Ticks, first + blockTicks);
            var data = MemoryMarshal.AsBytes(raw.AsSpan((columns * first)..(columns * end)));
            marker.Accept(new Block { First = (ulong)first, Type = SampleType.F32, Data = data, Last = end == Ticks });
        }
    }
}
