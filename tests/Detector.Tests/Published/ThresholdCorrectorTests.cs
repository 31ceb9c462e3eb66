using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Detector.Tests;

/// <summary>Times are in units of τm, and steps are 0.1.</summary>
public class ThresholdCorrectorTests
{
    private static readonly PauliString X2 = PauliString.On(2, Syndrome.X);
    private static readonly PauliString Z3 = PauliString.On(3, Syndrome.Z);

    public static TheoryData<string> Codes => ["bit-flip-3", "bacon-shor-9"];

    [Theory]
    [MemberData(nameof(Codes))]
    public void Without_noise_each_error_is_undone_by_one_correction_after_the_response_time(string name)
    {
        Code code = PublishedBench.Named(name);
        var bench = Bench(code);
        List<double> delays = [];
        foreach (var error in code.Errors.Where(error => (error.Kind & ~code.Protects) == 0))
        {
            bench.Begin(0);
            bench.FeedQuiet(default, 100);
            bench.FeedQuiet(error.Operator, 900);

            Alarm alarm = Assert.Single(bench.Alarms);
            Assert.Equal(alarm.Correction, bench.Corrector.Frame);
            Assert.Equal(0, code.PatternOf(Syndrome.X, error.Operator * alarm.Correction));
            Assert.Equal(0, code.PatternOf(Syndrome.Z, error.Operator * alarm.Correction));
            delays.Add((alarm.Step + 1 - 100) * 0.1);
        }

        Assert.Equal(bench.Design.Summary.ResponseTime, delays.Average(), 0.1);
        Assert.Null(bench.Corrector.Doubt);
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void Neither_corrections_nor_waveforms_depend_on_the_chunks(string name)
    {
        var bench = Bench(PublishedBench.Named(name), integration: 2);
        float[] before = bench.Record(1500);
        float[] after = bench.Record(1500);
        (Alarm[] Alarms, float[] Latest) Run(int chunk)
        {
            bench.Begin(0);
            bench.Feed(before, chunk);
            bench.Corrector.Apply(X2);
            bench.Corrector.Load(default);
            Assert.False(bench.Corrector.TryFindAlarm(out _));
            bench.Feed(after, chunk);
            return ([.. bench.Alarms], bench.Latest);
        }

        var whole = Run(Signals.MaxChunk);

        Assert.NotEmpty(whole.Alarms);
        foreach (var cut in Enumerable.Range(1, 9).Select(Run))
        {
            Assert.Equal(whole.Alarms, cut.Alarms);
            Assert.Equal(whole.Latest, cut.Latest);
        }
    }

    [Theory]
    [InlineData("bit-flip-3", 0)]
    [InlineData("bit-flip-3", 20)]
    [InlineData("bacon-shor-9", 0)]
    [InlineData("bacon-shor-9", 20)]
    public void A_pulse_clears_the_frame_if_the_signals_follow_within_the_settling_time(string name, int lateSteps)
    {
        var bench = Bench(PublishedBench.Named(name));
        bench.FeedQuiet(X2, 1000);
        float[] before = bench.Latest;

        bench.Corrector.Apply(bench.Corrector.Frame);
        bench.FeedQuiet(X2, lateSteps);
        bench.FeedQuiet(default, 60 - lateSteps);

        Assert.Single(bench.Alarms);
        Assert.True(bench.Corrector.Frame.IsIdentity);
        Assert.All(bench.Latest, (value, row) => Assert.Equal(before[row], value, 0.005));
    }

    [Fact]
    public void A_pulse_that_the_signals_never_follow_is_asked_for_again()
    {
        var bench = Bench(Code.BitFlip3);
        bench.FeedQuiet(X2, 1000);

        bench.Corrector.Apply(X2);
        bench.FeedQuiet(X2, 1000);

        // It waits 2 τm, and then both parities fall from 1 to −0.39.
        Assert.Equal(1000 + 20 + (int)(100 * Math.Log(2 / 0.61)), bench.Alarms[1].Step);
        Assert.Equal(X2, bench.Corrector.Frame);
    }

    [Fact]
    public void A_pulse_leaves_the_other_side_running()
    {
        var bench = Bench(Code.BaconShor9);
        bench.FeedQuiet(Z3, 500);
        Alarm withoutPulse = Assert.Single(bench.Alarms);
        bench.Begin(1);

        bench.Corrector.Apply(X2);
        bench.FeedQuiet(X2 * Z3, 500);

        Assert.Equal(withoutPulse, Assert.Single(bench.Alarms));
        Assert.Equal(X2 * Z3, bench.Corrector.Frame);
    }

    [Fact]
    public void In_the_readout_the_Z_side_goes_on_while_an_X_correlator_stands_within_the_band()
    {
        var bench = Bench(Code.BaconShor9);
        bench.FeedQuiet(Z3, 90);
        float[] frozen = bench.Latest[2..];
        Assert.InRange(frozen[1], -0.1, 0.1);

        bench.Corrector.BeginReadout();
        float[] tick = [1, -1, 1, 1, 1, 1, .. Enumerable.Repeat(float.NaN, 6)];
        bench.Feed([.. Enumerable.Repeat(tick, 1200).SelectMany(samples => samples)]);

        Assert.Equal("X1", $"{Assert.Single(bench.Alarms).Correction}");
        Assert.Equal(frozen, bench.Latest[2..]);
        Assert.All(bench.Latest[..2], value => Assert.Equal(1, value, 1e-3));

        bench.Begin(1);
        bench.FeedQuiet(Z3, 500);
        Assert.Equal(Z3, Assert.Single(bench.Alarms).Correction);
    }

    [Fact]
    public void The_start_of_a_shot_does_not_pull_the_correlators_down()
    {
        // The engine starts with the Z channels at +1 and the X channels unknown. Without the wait the means would be under 0.9.
        const int Shots = 3000;
        var bench = Bench(Code.BaconShor9, integration: 2);
        double[] sums = new double[4];
        for (int shot = 0; shot < Shots; shot++)
        {
            bench.Begin(shot);
            bench.Corrector.Disarm();
            bench.Run(25);
            sums = [.. sums.Zip(bench.Latest, (sum, value) => sum + value)];
        }

        Assert.All(sums, sum => Assert.Equal(1, sum / Shots, 0.06));
    }

    [Fact]
    public void Once_disarmed_it_only_filters()
    {
        var bench = Bench(Code.BitFlip3);

        bench.Corrector.Disarm();
        bench.FeedQuiet(PauliString.On(3, Syndrome.X), 300);

        Assert.Empty(bench.Alarms);
        Assert.Equal(1, bench.Latest[0], 1e-6);
        Assert.Equal((2 * Math.Exp(-3)) - 1, bench.Latest[1], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_shot_allocates_nothing(string name)
    {
        var bench = new PublishedBench(
            PublishedBench.Setup(PublishedBench.Named(name), new() { Integration = 2 }), new NoiseModel { XRate = 0.01 });
        float[] record = bench.Record(2000);
        bench.Corrector.KeepsWaveform = true;
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            bench.Begin(0);
            bench.Feed(record);
            bench.Corrector.Apply(X2);
            bench.Corrector.BeginReadout();
            bench.Feed(record);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();

        Assert.Equal(0, Allocated());
        Assert.NotEmpty(bench.Alarms);
    }

    private static PublishedBench Bench(Code code, double integration = 10)
    {
        var bench = new PublishedBench(PublishedBench.Setup(code, new() { Integration = integration }));
        bench.Corrector.KeepsWaveform = true;
        return bench;
    }
}
