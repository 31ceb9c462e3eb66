using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using static SyndromeMonitor.Decoder.Tests.CodeBench;

namespace SyndromeMonitor.Decoder.Tests;

public class ThreeQubitShotTests
{
    private static readonly Code Three = Code.BitFlip3;
    private static readonly MonitorSettings Open = MonitorSettings.For(Three);
    private static readonly MonitorSettings Planned = Open with { Shot = new() { Storage = 100e-6 } };

    [Theory]
    [InlineData(DetectorKind.Bayes)]
    [InlineData(DetectorKind.Correlator)]
    public void EachFlipIsCorrectedAndTheFrameIsTheirProduct(DetectorKind kind)
    {
        var bench = new CodeBench(Planned with { Detector = new() { Kind = kind } });

        bench.Feed(Still(Three, 1, 1000, ("X2", 200), ("X3", 600)));

        Assert.Equal([(Syndrome.X, 2), (Syndrome.X, 3)], bench.Corrections.Select(command => (command.Pauli, command.Qubit)));
        Assert.InRange(bench.Corrections[0].Tick, 200ul, 400ul);
        Assert.Equal((CommandKind.Decode, 999ul, Pauli("X2 X3")), (bench.Verdict.Kind, bench.Verdict.Tick, bench.Verdict.Frame));
        Assert.Equal(kind == DetectorKind.Bayes, bench.Verdict is { LateError: < 0.1, LogicalError: < 0.1 });
        Assert.Equal(3, bench.Commands.Count);
        Assert.True(bench.Decoder.Counters is { Corrections: 2, Decoded: 1, Marked: 0 });
    }

    [Fact]
    public void AShotStartsInTheInitialBits()
    {
        var bench = new CodeBench(Planned with { Shot = Planned.Shot with { Initial = "110" } });

        bench.Feed(Still(Three, 2, 1000, ("X1 X2", 0)));

        Assert.Equal((CommandKind.Decode, default(PauliString)), (Assert.Single(bench.Commands).Kind, bench.Verdict.Frame));
    }

    [Theory]
    [InlineData("last")]
    [InlineData("readout")]
    [InlineData("operator")]
    public void WithoutAStorageTimeTheRigOrTheOperatorEndsTheShot(string how)
    {
        var bench = new CodeBench(Open);
        float[] record = Still(Three, 3, 500);

        bench.Decoder.Accept(bench.Part(record, 0, 400) with { Last = how == "last" });
        Assert.Equal(how == "operator", how == "operator" && bench.Decoder.RequestReadout());
        bench.Decoder.Accept(bench.Part(record, 400, 500) with { Phase = ShotPhase.Readout });

        Assert.Equal((CommandKind.Decode, 399ul), (Assert.Single(bench.Commands).Kind, bench.Verdict.Tick));
        Assert.False(bench.Decoder.RequestReadout());
    }

    [Fact]
    public void AShotThatIsShortOrEmptyIsNotDecoded()
    {
        var bench = new CodeBench(Planned).Feed(Still(Three, 4, 999));
        bench.Decoder.Accept(bench.Part([], 0, 0));
        bench.Decoder.RequestReadout();

        Assert.Equal([FaultCause.EndedEarly, FaultCause.EndedEarly], bench.Commands.Select(command => command.Cause));
    }

    [Fact]
    public void AFrameThatIsACoinTossIsTerminatedByDefault()
    {
        var hopeless = new Detector.PauliRates(1e6, 0, 0);
        var settings = Planned with { Detector = Planned.Detector with { ErrorRates = [.. Enumerable.Repeat(hopeless, 3)] } };

        var verdict = new CodeBench(settings).Feed(Still(Three, 5, 1000)).Verdict;

        Assert.Equal((CommandKind.Terminate, FaultCause.LogicalError), (verdict.Kind, verdict.Cause));
    }

    // Two flips at once leave the syndrome of the third, and two that are close leave the tracker unsure of which it was.
    [Fact]
    public void ADoubtfulShotIsTerminatedWithItsDoubt()
    {
        float[] record = Still(Three, 5, 1000, ("X1", 500), ("X3", 530));
        var decode = new CodeBench(Planned).Feed(record).Verdict;
        var strict = Planned with { Shot = Planned.Shot with { MaxLogicalError = decode.LogicalError!.Value / 2 } };
        var late = Planned with { Shot = Planned.Shot with { MaxLateError = decode.LateError!.Value / 2 } };

        var terminate = decode with { Kind = CommandKind.Terminate, Reason = TerminateReason.Syndrome, Frame = null };
        Assert.Equal(terminate with { Cause = FaultCause.LogicalError }, new CodeBench(strict).Feed(record).Verdict);
        Assert.Equal(terminate with { Cause = FaultCause.LateError }, new CodeBench(late).Feed(record).Verdict);
    }

    [Fact]
    public void ADeadChannelIsNamed()
    {
        float[] record = Still(Three, 6, 1000);
        for (int tick = 300; tick < 1000; tick++)
        {
            record[(2 * tick) + 1] = 0;
        }

        var verdict = new CodeBench(Planned).Feed(record).Verdict;

        Assert.Equal((FaultCause.DeadChannel, FaultChannel.Z23), (verdict.Cause, verdict.Channel));
    }

    [Fact]
    public void SettingsThatDoNotFitTheCodeAreRefused()
    {
        static string Refusal(Code code, ShotSettings shot) =>
            Assert.Throws<ArgumentException>(() => new CodeBench(MonitorSettings.For(code) with { Shot = shot })).Message;

        Assert.Contains("no readout phase", Refusal(Three, new() { Readout = 1e-6 }));
        Assert.Contains("no syndrome policy", Refusal(Three, new() { OnSyndrome = SyndromePolicy.Track }));
        Assert.Contains("not \"01\"", Refusal(Three, new() { Initial = "01" }));
        Assert.Contains("not \"012\"", Refusal(Three, new() { Initial = "012" }));
        Assert.Contains("takes no bits", Refusal(Code.BaconShor9, new() { Initial = "010" }));
        Assert.Contains("logical errors", Refusal(Three, new() { MaxLogicalError = double.NaN }));
        Assert.Contains("logical errors", Refusal(Code.BaconShor4, new() { MaxLogicalError = 0.1 }));
    }
}
