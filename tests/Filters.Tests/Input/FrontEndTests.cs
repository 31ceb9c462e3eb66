namespace SyndromeMonitor.Filters.Tests;

public class FrontEndTests
{
    private const int Ticks = 1000;
    private const int BlankTicks = 9;

    [Theory]
    [InlineData("bit-flip-3", false, CrosstalkStage.BeforeDelay, 1)]
    [InlineData("bit-flip-3", true, CrosstalkStage.AfterDelay, 3)]
    [InlineData("bacon-shor-9", true, CrosstalkStage.BeforeDelay, 5)]
    [InlineData("bacon-shor-9", false, CrosstalkStage.AfterDelay, 13)]
    public void Every_width_undoes_the_wiring_the_leaks_and_the_delays(string code, bool iq, CrosstalkStage stage, int decimate)
    {
        var input = Conditioned(code, iq, stage) with { Decimate = decimate };
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        var raw = TestRig.Block(TestRig.Columns(input, Received(input, signals)));
        int lag = input.DelayTicks.Max();

        // A leak after the delays reaches back that far again, into what was blanked.
        int firstSound = stage == CrosstalkStage.AfterDelay ? lag : 0;
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            var reader = new ShotReader(input, width);
            Assert.Equal(default, reader.Read(raw));
            foreach (var (sent, steps) in signals.Zip(reader.Steps))
            {
                AssertClose(Means(sent[BlankTicks..^lag], decimate)[firstSound..], steps[firstSound..]);
            }
        }
    }

    [Theory]
    [InlineData(1, 500)]
    [InlineData(7, 500)]
    [InlineData(7, 4)]
    public void Steps_go_on_through_the_readout_with_the_Z_channels_alone(int decimate, int readoutFrom)
    {
        var input = Conditioned("bacon-shor-9", iq: false, CrosstalkStage.BeforeDelay) with { Decimate = decimate, Delay = 0 };
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        Array.ForEach(signals[6..], row => row.AsSpan(readoutFrom).Clear());
        double[][] received = Received(input, signals);
        Array.ForEach(received[6..], row => row.AsSpan(readoutFrom).Fill(double.NaN));
        var reader = new ShotReader(input);

        Assert.Equal(default, reader.Read(TestRig.Block(TestRig.Columns(input, received)), readoutFrom: readoutFrom));

        Assert.All(signals, (sent, channel) => AssertClose(Means(sent[BlankTicks..], decimate), reader.Steps[channel]));
    }

    [Theory]
    [InlineData("bit-flip-3", false, SampleType.I16, false)]
    [InlineData("bit-flip-3", true, SampleType.F32, false)]
    [InlineData("bacon-shor-9", false, SampleType.F32, true)]
    [InlineData("bacon-shor-9", false, SampleType.I16, false)]
    [InlineData("bacon-shor-9", true, SampleType.I16, false)]
    public void Nothing_depends_on_where_the_blocks_are_cut(string code, bool iq, SampleType type, bool planar)
    {
        var input = Conditioned(code, iq, CrosstalkStage.BeforeDelay);
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        signals[^1].AsSpan(700).Clear();
        var raw = TestRig.Block(TestRig.Columns(input, signals), type, planar);
        var whole = new ShotReader(input);
        var fault = whole.Read(raw, Ticks);
        Assert.Equal(SignalFault.On(FaultCause.DeadChannel, signals.Length - 1), fault);

        foreach (int blockTicks in new[] { 1, 7, 64, 333 })
        {
            var cut = new ShotReader(input);
            Assert.Equal(fault, cut.Read(raw, blockTicks));
            Assert.Equal(whole.Steps, cut.Steps);
            Assert.Equal(whole.Front.Health.Repeats!.ShotFingerprint, cut.Front.Health.Repeats!.ShotFingerprint);
        }
    }

    [Fact]
    public void Each_of_twelve_offsets_is_tracked()
    {
        var input = TestRig.Wiring("bacon-shor-9") with { OffsetTracking = 2e-3 };
        double[][] signals = TestRig.Healthy(input.Code, 20_000);
        double[][] drifted =
            [.. signals.Select((row, channel) => Array.ConvertAll(row, x => x - TestRig.Level(channel) + (0.2 * channel) - 1.1))];
        var reader = new ShotReader(input);

        Assert.Equal(default, reader.Read(TestRig.Block(TestRig.Columns(input, drifted))));

        // What was taken off the last tick has a standard error of 0.022, and starts from 0 with a weight of 1/17.
        Assert.All(drifted, (row, channel) => Assert.Equal((0.2 * channel) - 1.1, row[^1] - reader.Steps[channel][^1], 0.14));
    }

    [Theory]
    [InlineData("bit-flip-3", false)]
    [InlineData("bit-flip-3", true)]
    [InlineData("bacon-shor-9", false)]
    [InlineData("bacon-shor-9", true)]
    public void A_shot_and_its_fault_allocate_nothing(string code, bool iq)
    {
        var input = Conditioned(code, iq, CrosstalkStage.BeforeDelay) with { Decimate = 3 };
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        signals[1].AsSpan(900).Clear();
        var raw = TestRig.Block(TestRig.Columns(input, signals), SampleType.I16);
        var reader = new ShotReader(input);
        reader.Read(raw, readoutFrom: 600);
        reader.Front.CheckAlarm(0, out _);

        long before = GC.GetAllocatedBytesForCurrentThread();
        var fault = reader.Read(raw, readoutFrom: 600);
        reader.Front.CheckAlarm(0, out _);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(fault.Found);
    }

    private static InputSettings Conditioned(string code, bool iq, CrosstalkStage stage)
    {
        var input = TestRig.Wiring(code, iq);
        int count = input.Code.ChannelCount;
        static double Leak(int channel, int source) => channel == source ? 1 : 0.06 * Math.Cos(channel + (3 * source));
        return input with
        {
            Blank = BlankTicks * input.SamplePeriod,
            Delay = PerChannel.From(channel => 3 * channel % 7 * input.SamplePeriod, count),
            Crosstalk = Crosstalk.From(Leak, count) with { Stage = stage },
        };
    }

    private static double[][] Received(InputSettings input, double[][] signals)
    {
        int[] delays = input.DelayTicks;
        double Leak(int channel, int source, int tick)
        {
            int sent = tick - delays[input.Crosstalk.Stage == CrosstalkStage.BeforeDelay ? channel : source];
            return sent < 0 ? 0 : input.Crosstalk[channel, source] * signals[source][sent];
        }

        var channels = Enumerable.Range(0, signals.Length);
        double Sample(int channel, int tick) => channels.Sum(source => Leak(channel, source, tick));
        double[] Row(int channel) => [.. Enumerable.Range(0, Ticks).Select(tick => Sample(channel, tick))];
        return [.. channels.Select(Row)];
    }

    private static double[] Means(double[] ticks, int decimate) =>
        [.. ticks.Chunk(decimate).Where(run => run.Length == decimate).Select(run => run.Average())];

    private static void AssertClose(double[] expected, List<float> actual) =>
        Assert.Equal(expected, actual.Select(step => (double)step), (e, a) => Math.Abs(e - a) < 1e-4);
}
