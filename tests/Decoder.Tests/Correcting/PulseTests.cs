using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using static SyndromeMonitor.Decoder.Tests.CodeBench;

namespace SyndromeMonitor.Decoder.Tests;

public class PulseTests
{
    private static readonly Code Three = Code.BitFlip3;
    private static readonly MonitorSettings Planned = MonitorSettings.For(Three) with { Shot = new() { Storage = 100e-6 } };

    [Theory]
    [InlineData(DetectorKind.Bayes)]
    [InlineData(DetectorKind.Correlator)]
    public void APulseTakesItsCorrectionOutOfTheFrame(DetectorKind kind)
    {
        var bench = new CodeBench(Planned with { Detector = new() { Kind = kind } });

        bench.Feed(Still(Three, 1, 1000, ("X1", 100), ("X1", 555)), new Pulse(Syndrome.X, 1, 555));

        Assert.Equal(1, Assert.Single(bench.Corrections).Qubit);
        Assert.Equal((CommandKind.Decode, default(PauliString)), (bench.Verdict.Kind, bench.Verdict.Frame));
        Assert.Equal(1, bench.Decoder.Counters.Pulses);
    }

    // Z23 comes 200 ticks late. A pulse that was taken so much too soon would pass for an error.
    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(1000)]
    public void APulseIsTakenWhereItShowsAfterBlankingDelayAndDecimation(int blockTicks)
    {
        var input = Planned.Input with { Blank = 3e-6, Delay = PerChannel.Of(0, 20e-6), Decimate = 3 };
        var bench = new CodeBench(Planned with { Input = input }) { BlockTicks = blockTicks };
        float[] record = Still(Three, 2, 1000, ("X1", 10), ("X3", 210), ("X1", 400), ("X3", 600));

        bench.Feed(record, new(Syndrome.X, 2, 10), new(Syndrome.X, 2, 400), new(Syndrome.X, 3, 999));

        Assert.Equal(Pauli("X3"), Assert.Single(bench.Commands).Frame);
    }

    [Fact]
    public void APulseAfterTheVerdictsTickIsNotInItsFrame()
    {
        var bench = new CodeBench(Planned);

        bench.Decoder.Accept(bench.Part(Still(Three, 3, 1100), 0, 1100) with { Applied = [new(Syndrome.X, 1, 1000)] });

        Assert.Equal(default(PauliString), bench.Verdict.Frame);
    }

    [Theory]
    [InlineData("late")]
    [InlineData("out of order")]
    [InlineData("too many")]
    [InlineData("no such qubit")]
    [InlineData("no Pauli")]
    public void APulseThatCannotBeFollowedTerminatesItsShotAlone(string fault)
    {
        Pulse[] pulses = fault switch
        {
            "late" => [new(Syndrome.X, 1, 99)],
            "out of order" => [new(Syndrome.X, 1, 500), new(Syndrome.X, 1, 499)],
            "too many" => [.. Enumerable.Repeat(new Pulse(Syndrome.X, 1, ulong.MaxValue), 257)],
            "no such qubit" => [new(Syndrome.X, 4, 100)],
            _ => [new(Syndrome.None, 1, 100)],
        };
        var bench = new CodeBench(Planned);
        float[] record = Still(Three, 4, 1000);

        bench.Decoder.Accept(bench.Part(record, 0, 100));
        bench.Decoder.Accept(bench.Part(record, 100, 200) with { Applied = pulses });
        Assert.Equal((TerminateReason.BadData, FaultCause.BadPulse), (bench.Verdict.Reason, bench.Verdict.Cause));

        Assert.Equal(default(PauliString), bench.Feed(record).Commands[1].Frame);
    }

    [Fact]
    public void TheFourQubitCodeTakesNoPulse()
    {
        var bench = new CodeBench(Bench.Planned).Feed(Bench.Record(1), new Pulse(Syndrome.X, 1, 150));

        Assert.Equal((FaultCause.BadPulse, 100ul), (bench.Verdict.Cause, bench.Verdict.Tick));
    }
}
