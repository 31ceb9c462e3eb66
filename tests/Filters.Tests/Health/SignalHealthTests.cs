using System.Buffers.Binary;

namespace SyndromeMonitor.Filters.Tests;

public class SignalHealthTests
{
    private const int Ticks = 4 * ShotReader.WindowTicks;
    private const int Onset = 2 * ShotReader.WindowTicks;

    [Theory]
    [InlineData(FaultCause.DeadChannel, "zero")]
    [InlineData(FaultCause.DeadChannel, "stuck")]
    [InlineData(FaultCause.DeadChannel, "faint")]
    [InlineData(FaultCause.Clipping, "clipped")]
    [InlineData(FaultCause.ExcessNoise, "loud")]
    [InlineData(FaultCause.Offset, "shifted")]
    [InlineData(FaultCause.NotFinite, "nan")]
    [InlineData(FaultCause.OutOfRange, "spike")]
    public void A_fault_is_named_with_its_channel_within_a_window(FaultCause cause, string damage)
    {
        foreach (var (input, channel, width) in EachChannel())
        {
            double[][] signals = TestRig.Healthy(input.Code, Ticks, seed: channel);
            Damage(signals[channel], damage);
            var reader = new ShotReader(input, width);

            Assert.Equal(SignalFault.On(cause, channel), reader.Read(TestRig.Block(TestRig.Columns(input, signals))));
            Assert.Equal(damage is "nan" or "spike" ? Onset : Onset + ShotReader.WindowTicks, reader.Ticks);
        }
    }

    [Fact]
    public void Swapped_bytes_are_named_with_their_channel()
    {
        foreach (var (input, channel, width) in EachChannel())
        {
            double[][] columns = TestRig.Columns(input, TestRig.Healthy(input.Code, Ticks));
            int column = Array.IndexOf(input.Order, channel);
            columns[column] = [.. columns[column].Select(raw => (double)BinaryPrimitives.ReverseEndianness((short)raw))];

            var fault = new ShotReader(input, width).Read(TestRig.Block(columns, SampleType.I16));

            Assert.Equal(SignalFault.On(FaultCause.ByteSwapped, channel), fault);
        }
    }

    [Fact]
    public void A_dead_column_does_not_hide_behind_its_other_quadrature()
    {
        foreach (var (input, channel, width) in EachChannel(iq: true))
        {
            double[][] columns = TestRig.Columns(input, TestRig.Healthy(input.Code, Ticks));
            Damage(columns[(2 * Array.IndexOf(input.Order, channel)) + (channel % 2)], "zero");

            var fault = new ShotReader(input, width).Read(TestRig.Block(columns));

            Assert.Equal(SignalFault.On(FaultCause.DeadChannel, channel), fault);
        }
    }

    [Fact]
    public void In_a_readout_only_the_Z_channels_are_checked()
    {
        var input = TestRig.Wiring("bacon-shor-9");
        foreach (var (channel, name) in input.Code.Channels.Index())
        {
            double[][] signals = TestRig.Healthy(input.Code, Ticks);
            Damage(signals[channel], "stuck");
            var reader = new ShotReader(input);

            var fault = reader.Read(TestRig.Block(TestRig.Columns(input, signals)), readoutFrom: Onset);

            var expected = name[0] == 'Z' ? SignalFault.On(FaultCause.DeadChannel, channel) : default;
            Assert.Equal(expected, fault);
            Assert.Equal(expected, reader.Front.CheckAlarm(0, out _));
        }
    }

    [Fact]
    public void A_dead_channel_is_named_before_an_earlier_one_with_an_offset()
    {
        var input = TestRig.Wiring("bacon-shor-9");
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        Damage(signals[1], "shifted");
        Damage(signals[9], "faint");

        var fault = new ShotReader(input).Read(TestRig.Block(TestRig.Columns(input, signals)));

        Assert.Equal(SignalFault.On(FaultCause.DeadChannel, 9), fault);
    }

    [Fact]
    public void A_fault_just_before_an_alarm_is_named_with_its_channel()
    {
        foreach (var (input, channel, width) in EachChannel())
        {
            double[][] signals = TestRig.Healthy(input.Code, Onset + 10);
            Damage(signals[channel], "stuck");
            var reader = new ShotReader(input, width);
            reader.Read(TestRig.Block(TestRig.Columns(input, signals)));

            Assert.Equal(SignalFault.On(FaultCause.DeadChannel, channel), reader.Front.CheckAlarm(0, out _));
        }
    }

    [Theory]
    [InlineData("bit-flip-3", 0, 10)]
    [InlineData("bit-flip-3", 0.6, 16)]
    [InlineData("bit-flip-3", 0.8, 16)]
    [InlineData("bit-flip-3", 0, 0.005)]
    [InlineData("bacon-shor-9", 0.8, 16)]
    public void A_right_rig_does_not_trip_and_shows_its_levels(string code, double colour, double tauMInTicks)
    {
        var input = TestRig.Wiring(code);
        int windows = 3000 / input.Columns;
        double[][] signals = TestRig.Healthy(input.Code, windows * ShotReader.WindowTicks, seed: 1, colour, tauMInTicks);
        var reader = new ShotReader(input, tauM: tauMInTicks * input.SamplePeriod);

        Assert.Equal(default, reader.Read(TestRig.Block(TestRig.Columns(input, signals))));

        foreach (var (channel, row) in signals.Index())
        {
            double[] window = row[^ShotReader.WindowTicks..];
            double mean = window.Average();
            var level = reader.Front.Health.Level(channel);
            Assert.Equal(mean, level.Mean, 1e-4);
            Assert.Equal(Math.Sqrt(window.Average(sample => Math.Pow(sample - mean, 2))), level.Noise, 1e-4);
        }
    }

    // The widths take turns.
    private static IEnumerable<(InputSettings Input, int Channel, VectorWidth Width)> EachChannel(bool iq = false) =>
        from input in new[] { TestRig.Wiring("bit-flip-3", iq), TestRig.Wiring("bacon-shor-9", iq) }
        from channel in Enumerable.Range(0, input.Code.ChannelCount)
        select (input, channel, (VectorWidth)(channel % 5));

    private static void Damage(double[] row, string damage)
    {
        for (int n = Onset; n < row.Length; n++)
        {
            row[n] = damage switch
            {
                "zero" => 0,
                "stuck" => 5,
                "faint" => row[n] / 30,
                "clipped" => Math.Clamp(row[n], -3, 3),
                "loud" => row[n] * 5,
                "shifted" => row[n] + 6,
                "nan" => double.NaN,
                _ => 120,
            };
        }
    }
}
