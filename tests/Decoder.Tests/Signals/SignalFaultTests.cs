using System.Runtime.InteropServices;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Decoder.Tests;

public class SignalFaultTests
{
    private const int Integration = 350;

    // Over one health window, slow pickup and an offset on both channels of a pair look alike.
    private static readonly FaultCause[] OffsetOrPickup = [FaultCause.Offset, FaultCause.CommonPickup];

    private static readonly Dictionary<string, Fault> Faults = new()
    {
        ["NaN"] = new((_, _) => float.NaN, [1], [FaultCause.NotFinite]),
        ["infinity"] = new((_, _) => float.NegativeInfinity, [3], [FaultCause.NotFinite]),
        ["absurd"] = new((_, _) => 1e30f, [0], [FaultCause.OutOfRange]),
        ["dead"] = new((_, _) => 0, [2], [FaultCause.DeadChannel]),
        ["two dead"] = new((_, _) => 0, [0, 1], [FaultCause.DeadChannel]),
        ["amplifier off"] = new((sample, _) => sample / 50, [2], [FaultCause.DeadChannel]),
        ["stuck"] = new((_, _) => 4.5f, [1], [FaultCause.DeadChannel]),
        ["clipped"] = new((sample, _) => Math.Clamp(sample, -3.5f, 3.5f), [3], [FaultCause.Clipping]),
        ["clipped above"] = new((sample, _) => Math.Min(sample, 2), [0], [FaultCause.Clipping]),
        ["offset"] = new((sample, _) => sample + 3, [2, 3], OffsetOrPickup),
        ["pickup"] = new((sample, tick) => sample + (4 * MathF.Sin(tick / 20f)), [0, 1], OffsetOrPickup),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_is_named_with_its_channel_within_about_one_integration_time(string name)
    {
        var (damage, channels, causes) = Faults[name];
        ChannelSet[] named = [.. channels.Select(ChannelSet.Of), ChannelSet.OfPair(channels[0] / 2)];
        List<Command> verdicts = [];
        for (int seed = 1; seed <= 40; seed++)
        {
            int onset = 200 + (23 * seed);
            float[] record = [.. Bench.Record((ulong)seed)
                .Select((sample, i) => i / 4 >= onset && channels.Contains(i % 4) ? damage(sample, i / 4) : sample)];

            var verdict = new Bench().Feed(record).Verdict;

            Assert.Equal(CommandKind.Terminate, verdict.Kind);
            Assert.InRange((int)verdict.Tick, onset, onset + (1.25 * Integration));
            verdicts.Add(verdict);
        }

        // A weakened channel lowers its correlator, so now and then the threshold is met first.
        int right = verdicts.Count(
            verdict => causes.Contains(verdict.Cause) && named.Contains(Code.BaconShor4.ChannelsOf(verdict.Channel)));
        Assert.InRange(right, 38, 40);
    }

    [Fact]
    public void An_impossible_sample_is_reported_at_its_tick_even_with_the_checks_off()
    {
        float[] record = Bench.Record(seed: 1);
        record[(4 * 1901) + 2] = float.NaN;

        var verdict = new Bench(Bench.Planned with { Health = new() { Enabled = false } }).Feed(record).Verdict;

        Assert.Equal((TerminateReason.BadData, FaultChannel.Z13, 1901UL), (verdict.Reason, verdict.Channel, verdict.Tick));
    }

    [Theory]
    [InlineData(1760, 1)]
    [InlineData(1800, 2)]
    [InlineData(1960, 3)]
    public void A_channel_that_dies_in_the_last_ticks_of_a_phase_is_not_decoded(int onset, int channel)
    {
        float[] record = [.. Bench.Record(seed: 1).Select((sample, i) => i / 4 >= onset && i % 4 == channel ? 0 : sample)];

        Assert.Equal(FaultCause.DeadChannel, new Bench().Feed(record).Verdict.Cause);
    }

    [Fact]
    public void A_lost_buffer_filled_with_zeros_is_not_decoded_wherever_it_falls()
    {
        float[] clean = Bench.Record(seed: 1);
        for (int onset = 0; onset + 96 <= 2000; onset += 7)
        {
            float[] record = [.. clean];
            record.AsSpan(4 * onset, 4 * 96).Clear();

            Assert.Equal(FaultCause.DeadChannel, new Bench().Feed(record).Verdict.Cause);
        }
    }

    [Fact]
    public void A_small_lasting_offset_that_would_hide_errors_is_found_in_a_long_shot()
    {
        float[] record = [.. Bench.Record(seed: 1, storage: 20_000).Select((sample, i) => i % 4 < 2 ? sample + 0.95f : sample)];
        var bench = new Bench(Bench.Planned with { Shot = new() });

        bench.Decoder.Accept(Bench.Part(record, 0, 20_000));

        Assert.Equal((TerminateReason.BadData, FaultChannel.XPair), (bench.Verdict.Reason, bench.Verdict.Channel));
    }

    [Theory]
    [InlineData(SampleType.I16, 200)]
    [InlineData(SampleType.I16, 1024)]
    [InlineData(SampleType.I16, 1800)]
    [InlineData(SampleType.F32, 1)]
    public void Swapped_bytes_are_named_as_such(SampleType type, int gain)
    {
        for (ulong seed = 1; seed <= 20; seed++)
        {
            float[] record = Bench.Record(seed);
            byte[] data = type == SampleType.F32
                ? MemoryMarshal.AsBytes<float>(record).ToArray()
                : MemoryMarshal.AsBytes<short>([.. record.Select(sample => (short)(sample * gain))]).ToArray();
            for (int start = 0; start < data.Length; start += type.Size())
            {
                Array.Reverse(data, start, type.Size());
            }

            var bench = new Bench(Bench.Planned with { Input = new() { Gain = gain } });

            bench.Decoder.Accept(new Block { Type = type, Data = data });

            Assert.Equal(FaultCause.ByteSwapped, bench.Verdict.Cause);
            Assert.InRange((int)bench.Verdict.Tick, 0, 1.25 * Integration);
        }
    }

    [Fact]
    public void A_check_can_be_turned_off_alone()
    {
        float[] record = [.. Bench.Record(seed: 1).Select(sample => Math.Clamp(sample, -4.5f, 4.5f))];

        Assert.Equal(FaultCause.Clipping, new Bench().Feed(record).Verdict.Cause);
        Assert.Equal(
            CommandKind.Decode, new Bench(Bench.Planned with { Health = new() { MaxClipped = 0 } }).Feed(record).Verdict.Kind);
    }

    /// <param name="memory">The noise's correlation from one tick to the next, as an amplifier of finite bandwidth gives.</param>
    [Theory]
    [InlineData(0, 1, CorrelatorKernel.Exponential)]
    [InlineData(0.65, 0.5, CorrelatorKernel.Exponential)]
    [InlineData(0.65, 1, CorrelatorKernel.Rectangular)]
    public void On_healthy_signals_the_checks_add_under_one_percent_to_the_false_alarms(
        float memory, double efficiency, CorrelatorKernel kernel)
    {
        var bench = new Bench(new MonitorSettings
        {
            Input = new() { Gain = 8 },
            Measurement = new() { Efficiency = efficiency },
            Detector = new() { FalseAlarmRate = 400, Kernel = kernel },
        });
        var model = new SimulationModel(new MeasurementModel { Efficiency = efficiency }, new NoiseModel());
        var engine = model.CreateEngine(seed: 5);
        float[] record = new float[4 * 1500];
        float[] filtered = new float[4];
        sbyte[] counts = new sbyte[record.Length];
        for (ulong shot = 0; shot < 10_000; shot++)
        {
            engine.Begin(shot);
            engine.Fill(record);
            for (int i = 0; i < record.Length; i++)
            {
                filtered[i & 3] = (memory * filtered[i & 3]) + ((1 - memory) * record[i]);
                counts[i] = (sbyte)Math.Clamp(MathF.Round(8 * filtered[i & 3]), -128, 127);
            }

            bench.Decoder.Accept(
                new Block { Shot = shot, Type = SampleType.I8, Data = MemoryMarshal.AsBytes<sbyte>(counts), Last = true });
        }

        long falseAlarms = bench.Decoder.Counters.TerminatedFor(TerminateReason.Syndrome);

        // 400/s for 1.5 s are 600 ± 25 in white noise. An amplifier's filter leaves fewer, but enough to count a hundredth of.
        Assert.InRange(falseAlarms, memory == 0 ? 500 : 300, 700);
        Assert.InRange(bench.Decoder.Counters.TerminatedFor(TerminateReason.BadData), 0, falseAlarms / 100);
    }

    private sealed record Fault(Func<float, int, float> Damage, int[] Channels, FaultCause[] Causes);
}
