using System.Runtime.InteropServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Decoder.Tests;

public class BayesShotTests
{
    private static readonly MonitorSettings Bayes = Bench.Planned with { Detector = new() { Kind = DetectorKind.Bayes } };

    [Theory]
    [InlineData("X2", 1)]
    [InlineData("Y3", 1)]
    [InlineData("Z4", 1)]
    [InlineData("Y1", 2)]
    public void An_alarm_names_the_error_and_its_time(string error, int decimate)
    {
        var bench = new Bench(Bayes with { Input = new() { Decimate = decimate } }).Feed(Bench.Record(1, (error, 600)));
        var verdict = bench.Verdict;
        Assert.Equal((TerminateReason.Syndrome, error[..1]), (verdict.Reason, $"{verdict.Syndrome}"));
        Assert.InRange(verdict.Probability!.Value, 1 / 3.0, 1);
        Assert.InRange(verdict.ErrorTick!.Value, 500ul, Math.Min(700, verdict.Tick));
        Assert.Equal(verdict.Syndrome, Assert.Single(bench.Notices).Syndrome);
    }

    [Fact]
    public void Its_probabilities_are_calibrated_and_its_error_times_are_unbiased()
    {
        const double RatePerQubit = 1000;
        var rates = new PauliRates(RatePerQubit / 3, RatePerQubit / 3, RatePerQubit / 3);
        var settings = Bayes with { Detector = Bayes.Detector with { ErrorRates = [rates, rates, rates, rates] } };
        var engine = new SimulationModel(new(), NoiseModel.Depolarising(RatePerQubit)).CreateEngine(seed: 5);
        var bench = new Bench(settings);
        float[] record = new float[4 * (Bench.Storage + Bench.Readout)];
        List<(double Probability, bool Happened)> labels = [];
        List<(double Probability, bool Happened)> late = [];
        List<double> timeErrors = [];
        for (ulong shot = 0; shot < 3000; shot++)
        {
            engine.Begin(shot);
            engine.Fill(record.AsSpan(0, 4 * Bench.Storage));
            engine.StartReadout();
            engine.Fill(record.AsSpan(4 * Bench.Storage));
            bench.Commands.Clear();
            var verdict = bench.Feed(record, shot: shot).Verdict;
            var truth = engine.Errors;
            if (verdict.Kind == CommandKind.Decode)
            {
                late.Add((verdict.LateError!.Value, truth.Subspace != Syndrome.None));
            }
            else if (verdict.Reason == TerminateReason.Syndrome && truth.Count == 1 && truth.FirstTick <= (long)verdict.Tick)
            {
                labels.Add((verdict.Probability!.Value, verdict.Syndrome == truth.First.Kind));
                timeErrors.Add((double)verdict.ErrorTick!.Value - truth.FirstTick);
            }
        }

        AssertCalibrated(labels);
        AssertCalibrated(late.Where(shot => shot.Probability < 0.1));
        AssertCalibrated(late.Where(shot => shot.Probability >= 0.1));
        Assert.Equal(0, timeErrors.Average(), 4 * Math.Sqrt(timeErrors.Sum(error => error * error)) / timeErrors.Count);
    }

    [Theory]
    [InlineData(0, 1600, Syndrome.Z)]
    [InlineData(2, 1930, Syndrome.X)]
    public void A_late_error_is_reported_and_a_limit_terminates_for_it(int flippedChannel, int tick, Syndrome syndrome)
    {
        var limited =
            Bayes with { Detector = Bayes.Detector with { Threshold = 1e12 }, Shot = Bayes.Shot with { MaxLateError = 0.2 } };
        float[] record =
            [.. Bench.Record(2).Select((sample, index) => index >= 4 * tick && index % 4 == flippedChannel ? -sample : sample)];
        var decode = new Bench(limited with { Shot = Bayes.Shot }).Feed(record).Verdict;
        Assert.Equal(CommandKind.Decode, decode.Kind);
        Assert.InRange(decode.LateError!.Value, 0.2, 1);

        var terminate = new Bench(limited).Feed(record).Verdict;
        Assert.Equal(
            (TerminateReason.Syndrome, FaultCause.LateError, syndrome), (terminate.Reason, terminate.Cause, terminate.Syndrome));
        Assert.Equal((decode.Tick, decode.LateError), (terminate.Tick, terminate.LateError));
        Assert.Equal(CommandKind.Decode, new Bench(limited).Feed(Bench.Record(2)).Verdict.Kind);
    }

    [Fact]
    public void A_limit_on_late_errors_is_refused_for_the_correlator() =>
        Assert.Throws<ArgumentException>(() => new Bench(Bench.Planned with { Shot = new() { MaxLateError = 0.1 } }));

    [Fact]
    public void A_shot_without_readout_reports_late_errors_too()
    {
        var verdict = new Bench(Bayes).Feed(Bench.Record(2)[..(4 * Bench.Storage)], to: Bench.Storage).Verdict;
        Assert.Equal((CommandKind.Decode, Gauge.None), (verdict.Kind, verdict.Gauge));
        Assert.InRange(verdict.LateError!.Value, 1e-4, 0.2);
    }

    [Fact]
    public void Tracking_follows_one_error_after_another()
    {
        var bench = new Bench(With(SyndromePolicy.Track)).Feed(Bench.Record(4, ("Y2", 300), ("Z1", 800), ("Z3", 1300)));
        Assert.Equal([Syndrome.Y, Syndrome.Z, Syndrome.Z], bench.Notices.Select(notice => notice.Syndrome));
        Assert.All(bench.Notices.Zip([300.0, 800, 1300]), pair => Assert.Equal(pair.Second, pair.First.ErrorTick!.Value, 120.0));
        Assert.Equal((CommandKind.Decode, Syndrome.Y), (bench.Verdict.Kind, bench.Verdict.Syndrome));
        Assert.Equal(bench.Notices[0].ErrorTick, bench.Verdict.ErrorTick);
        Assert.InRange(bench.Verdict.LateError!.Value, 0, 0.2);
    }

    [Fact]
    public void The_decode_policy_reads_out_at_the_alarm_and_marks_the_shot()
    {
        var bench = new Bench(With(SyndromePolicy.Decode)).Feed(Bench.Record(4, ("X3", 900)));
        Assert.Equal((CommandKind.Readout, bench.Notices[0].Tick), (bench.Commands[0].Kind, bench.Commands[0].Tick));
        Assert.Equal((CommandKind.Decode, Syndrome.X), (bench.Verdict.Kind, bench.Verdict.Syndrome));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Neither_earlier_shots_nor_the_X_columns_of_the_readout_change_a_verdict(int decimate)
    {
        var whitened = Bayes.Detector with { Whitening = [[0.1], [0.1], [0.1], [0.1]] };
        var settings = Bayes with { Input = new() { Decimate = decimate }, Detector = whitened };
        float[] record = Bench.Record(6);
        float[] withNaN =
            [.. record.Select((sample, index) => index >= 4 * Bench.Storage && index % 4 < 2 ? float.NaN : sample)];
        float[] loud = [.. Bench.Record(7, ("Y1", 1500)).Select(sample => 1.3f * sample)];
        var used = new Bench(settings).Feed(loud).Feed(withNaN, shot: 1).Feed(withNaN, shot: 2);
        var fresh = new Bench(settings).Feed(record, shot: 2).Verdict;
        Assert.Equal((CommandKind.Decode, fresh), (fresh.Kind, used.Commands[^1]));
    }

    [Fact]
    public void Common_pickup_is_still_a_fault()
    {
        float[] record =
            [.. Bench.Record(8).Select((sample, index) => sample + (index % 4 < 2 ? 2.5f * MathF.Sin(index / 4 * 0.1f) : 0))];
        var verdict = new Bench(Bayes with { Detector = Bayes.Detector with { Threshold = 1e18 } }).Feed(record).Verdict;
        Assert.Equal((TerminateReason.BadData, FaultCause.CommonPickup), (verdict.Reason, verdict.Cause));
    }

    [Theory]
    [InlineData(SyndromePolicy.Terminate)]
    [InlineData(SyndromePolicy.Track)]
    public void It_allocates_nothing(SyndromePolicy policy)
    {
        var bench = new Bench(With(policy) with { Input = new() { Decimate = 2 } });
        bench.Commands.Capacity = 100;
        bench.Notices.Capacity = 100;
        float[] clean = Bench.Record(1);
        float[] withError = Bench.Record(1, ("Y1", 500));
        bench.Feed(clean).Feed(withError, shot: 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        bench.Feed(clean, shot: 2).Feed(withError, shot: 3);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void After_ten_million_quiet_ticks_it_answers_as_at_the_start() => AssertNoDrift(1e7);

    [Fact(Explicit = true)]
    public void After_ten_billion_quiet_ticks_it_answers_as_at_the_start() => AssertNoDrift(1e10);

    // One shot gets the same error-free loop again and again, and then an error. At efficiency 1 rounding matters most.
    private static void AssertNoDrift(double ticks)
    {
        const int Loop = 1 << 18;
        var engine = new SimulationModel(new() { Efficiency = 1 }, new()).CreateEngine(seed: 9);
        float[] loop = new float[4 * Loop];
        float[] ending = new float[4 * 1000];
        engine.Fill(loop);
        engine.Inject(new(Syndrome.X, 2));
        engine.Fill(ending);
        Command AfterLoops(ulong loops)
        {
            var bench = new Bench(new()
            {
                Measurement = new() { Efficiency = 1 },
                Detector = Bayes.Detector with { Threshold = 1e8 },
                Evidence = new() { Repeats = false },
            });
            for (ulong done = 0; done <= loops; done++)
            {
                var data = MemoryMarshal.AsBytes<float>(done < loops ? loop : ending);
                bench.Decoder.Accept(new Block { First = done * Loop, Type = SampleType.F32, Data = data });
            }

            var verdict = bench.Verdict;
            return verdict with { Tick = verdict.Tick - (loops * Loop), ErrorTick = verdict.ErrorTick + Loop - (loops * Loop) };
        }

        var fresh = AfterLoops(1);
        Assert.Equal(Syndrome.X, fresh.Syndrome);
        Assert.Equal(fresh, AfterLoops((ulong)Math.Ceiling(ticks / Loop)));
    }

    private static MonitorSettings With(SyndromePolicy policy) => Bayes with { Shot = Bayes.Shot with { OnSyndrome = policy } };

    private static void AssertCalibrated(IEnumerable<(double Probability, bool Happened)> cases)
    {
        int happened = cases.Count(item => item.Happened);
        double expected = cases.Sum(item => item.Probability);
        double deviation = Math.Sqrt(cases.Sum(item => item.Probability * (1 - item.Probability)));

        Assert.True(happened >= 15, $"{happened} cases are too few to tell.");
        Assert.Equal(expected, happened, 4 * deviation);
    }
}
