namespace SyndromeMonitor.Filters.Tests;

public class RepeatFinderTests
{
    private const int Ticks = 2000;

    [Theory]
    [InlineData("bit-flip-3", 0, 2, Ticks, true)]
    [InlineData("bacon-shor-9", 0, 12, Ticks, true)]
    [InlineData("bacon-shor-9", 0, 4, Ticks, true)]
    [InlineData("bacon-shor-9", 4, 8, Ticks, true)]
    [InlineData("bacon-shor-9", 8, 12, Ticks, true)]
    [InlineData("bacon-shor-9", 4, 6, 500, true)]
    [InlineData("bacon-shor-9", 6, 12, 500, false)]
    public void A_stale_buffer_is_found_on_the_measured_channels(string code, int first, int end, int readoutFrom, bool found)
    {
        var input = TestRig.Wiring(code);
        double[][] signals = TestRig.Healthy(input.Code, Ticks);
        Array.ForEach(signals[first..end], row => Array.Copy(row, 1003, row, 1500, 256));
        var raw = TestRig.Block(TestRig.Columns(input, signals));

        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            var fault = new ShotReader(input, width).Read(raw, readoutFrom: readoutFrom);
            Assert.Equal(found ? FaultCause.RepeatedSamples : FaultCause.None, fault.Cause);
        }
    }

    [Fact]
    public void Signals_that_stay_below_zero_have_landmarks_too()
    {
        var input = TestRig.Wiring("bit-flip-3");
        double[][] signals = TestRig.Healthy(input.Code, Ticks, tauMInTicks: 0.02);
        signals[0] = Array.ConvertAll(signals[0], sample => -sample);
        Array.ForEach(signals, row => Array.Copy(row, 1003, row, 1500, 256));

        var fault = new ShotReader(input, tauM: 0.02 * input.SamplePeriod).Read(TestRig.Block(TestRig.Columns(input, signals)));

        Assert.Equal(FaultCause.RepeatedSamples, fault.Cause);
    }

    [Theory]
    [InlineData("bit-flip-3")]
    [InlineData("bacon-shor-9")]
    public void Only_equal_shots_have_equal_fingerprints(string code)
    {
        var input = TestRig.Wiring(code);
        var reader = new ShotReader(input);
        ulong FingerprintOf(int seed)
        {
            Assert.Equal(default, reader.Read(TestRig.Block(TestRig.Columns(input, TestRig.Healthy(input.Code, 300, seed)))));
            return reader.Front.Health.Repeats!.ShotFingerprint;
        }

        Assert.Equal(FingerprintOf(1), FingerprintOf(1));
        Assert.NotEqual(FingerprintOf(1), FingerprintOf(2));
    }
}
