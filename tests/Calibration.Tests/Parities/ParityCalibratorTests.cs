using SyndromeMonitor.Filters;
using static SyndromeMonitor.Calibration.Tests.MeasuredAssert;
using static SyndromeMonitor.Calibration.Tests.ParityRecord;

namespace SyndromeMonitor.Calibration.Tests;

public sealed class ParityCalibratorTests
{
    [Fact]
    public void Levels_colour_ring_up_and_each_qubits_rate_come_from_unlabelled_shots()
    {
        var record = new ParityRecord(200, 500)
        {
            Initial = _ => 0b001,
            Flips = [5e-4, 1e-3, 2e-3],
            Gain = [-300, 200],
            Offset = [2000, 900],
            Pole = 0.6,
            RingUp = 5,
        };
        var found = record.Calibrate(Settings with { Shot = new() { Initial = "100" } });
        for (int channel = 0; channel < 2; channel++)
        {
            Covers(record.Gain[channel], found.Channels[channel].Gain, 4);
            Covers(record.Offset[channel], found.Channels[channel].Offset, 4);
            Covers(10 * Tick, found.Channels[channel].TauM, 0.4 * Tick);
            Assert.Equal(0.6, found.Settings.Detector.Whitening![channel][0], 0.012);
        }

        Assert.All(
            found.Rates.Each.Zip(record.Flips),
            one => Covers(one.Second / Tick, one.First.Rate, 0.25 * one.Second / Tick));

        // The ring-up starts at 7.7 times the signal. Whitening leaves 2/3 of that, which is down to 0.15 after 17.7 ticks.
        Assert.InRange(found.Settings.Input.BlankTicks, 18, 40);
        Assert.Empty(new ParityReport(found).Warnings);
    }

    [Fact]
    public void Relaxation_from_111_is_told_from_flips_and_not_taken_for_an_injection()
    {
        var record = new ParityRecord(400, 400) { Initial = _ => 0b111, Decays = [4e-3, 2e-3, 1e-3] };
        var found = record.Calibrate(Settings with { Shot = new() { Initial = "111" } });
        Assert.All(
            found.Rates.Each.Zip(record.Decays),
            one => Covers(Tick / one.Second, one.First.T1!.Value, 0.16 * Tick / one.Second));
        Assert.Equal((null, null, 0), (found.InjectedAt, found.Settings.Detector.Whitening, found.Settings.Input.Blank));
    }

    [Fact]
    public void Pulses_pass_for_errors_and_get_a_warning_whichever_file_holds_them()
    {
        var found = new ParityRecord(40, 300) { Injected = shot => 0b010 }.Calibrate();
        var active = MemoryTrace.Of(columns: 2, [[0, 0], [0, 0], [0, 0]]);
        active.Pulses = [new(Protocol.Syndrome.X, Qubit: 2, Tick: 150)];

        Assert.DoesNotContain(new ParityReport(found).Warnings, warning => warning.Contains("pulse", StringComparison.Ordinal));
        AssertWarns(found with { Source = ChainedTraces.Of([found.Source, active]) }, "applied 3 pulse(s)");
    }

    [Fact]
    public void Given_crosstalk_is_not_undone_in_the_fit_and_gets_a_warning()
    {
        var input = Settings.Input with { Crosstalk = Crosstalk.Of([[1, 0.2], [0.2, 1]]) };
        var found = new ParityRecord(40, 300) { Injected = shot => 0b010 }.Calibrate(Settings with { Input = input });

        AssertWarns(found, "without undoing it");
    }

    [Fact]
    public void A_level_that_is_held_for_under_a_hundredth_of_the_time_is_found()
    {
        var found = new ParityRecord(300, 400) { Injected = shot => shot % 75 == 0 ? 0b010 : 0, Offset = [3, 3] }.Calibrate();

        // The odd level is held for 80 τm.
        Assert.All(found.Channels, channel => Covers(1, channel.Gain, 0.07));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Short_shots_from_all_states_keep_the_given_sign_and_show_their_injected_flips(int sign)
    {
        var record = new ParityRecord(160, 140, TauM: 28)
        {
            Initial = shot => shot % 8,
            Injected = shot => (1 << (shot / 8 % 4)) >> 1,
            Pole = 0.7,
        };
        var found = record.Calibrate(Settings with { Input = Settings.Input with { Gain = sign } }, gain: true);
        Assert.All(found.Channels, channel => Covers(sign, channel.Gain, 0.06));
        Assert.Equal(70 * Tick, found.InjectedAt!.Value, 8 * Tick);
        Assert.All(found.Rates.Each, qubit => Assert.Equal(0.25 / 140 / Tick, qubit.Injected, 0.08 / 140 / Tick));
        Assert.All(found.Rates.Each, qubit => Covers(0, qubit.Rate, 0.15 / 140 / Tick));
        AssertWarns(found, "input.gain were kept");
    }

    [Fact]
    public void A_channel_with_one_level_is_refused_unless_its_gain_or_its_offset_is_given()
    {
        var record = new ParityRecord(60, 200) { Injected = shot => shot % 2, Gain = [2, -3], Offset = [0, 5] };
        var refusal = Assert.Throws<InputException>(() => record.Calibrate());
        Assert.Contains("Z23 shows no second level", refusal.Message, StringComparison.Ordinal);

        var input = Settings.Input with { Gain = PerChannel.Of(1, -3) };
        var withGain = record.Calibrate(Settings with { Input = input }, gain: true);
        Covers(2, withGain.Channels[0].Gain, 0.1);
        Covers(5, withGain.Channels[1].Offset, 0.11);
        AssertWarns(withGain, "Z23 shows only one level");

        var withOffset = record.Calibrate(Settings with { Input = Settings.Input with { Offset = 5 } }, offset: true);
        Assert.Equal(-3, withOffset.Channels[1].Gain.Value, 0.3);
    }

    [Fact]
    public void I_and_Q_give_the_axis_and_the_point_midway_between_the_levels()
    {
        var random = new Random(2);
        float[] Turned(float[] tick) => [.. tick.SelectMany(signal =>
        {
            double across = 11 * (random.NextDouble() - 0.5);
            return new[] { (float)(7 + (0.6 * signal) - (0.8 * across)), (float)(-4 + (0.8 * signal) + (0.6 * across)) };
        })];
        var plain = new ParityRecord(100, 400) { Flips = [3e-4, 3e-4, 3e-4] }.Trace();
        var trace = MemoryTrace.Of(4, [.. plain.Samples.Select(shot => shot.Chunk(2).SelectMany(Turned).ToArray())]);
        var found = new ParityCalibrator(trace, Settings, TestContext.Current.CancellationToken).Run();
        Assert.All(found.Channels, channel => Covers(Math.Atan2(0.8, 0.6), channel.Angle!.Value, 0.035));
        Assert.All(found.Channels, channel => Covers(7, channel.Offset, 0.035));
        Assert.Equal(-4, found.Settings.Input.OffsetQ!.Value[1], 0.1);
    }

    private static void AssertWarns(ParityCalibration found, string words) =>
        Assert.Contains(new ParityReport(found).Warnings, text => text.Contains(words, StringComparison.Ordinal));
}
