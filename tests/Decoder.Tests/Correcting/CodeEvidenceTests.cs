using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using static SyndromeMonitor.Decoder.Tests.CodeBench;

namespace SyndromeMonitor.Decoder.Tests;

public class CodeEvidenceTests
{
    private static readonly CodeRig Three = CodeRig.Named("three");

    [Theory]
    [InlineData("three", "off", 6, FaultCause.NoSignal, FaultChannel.None)]
    [InlineData("three", "off Z12", 8, FaultCause.NoSignal, FaultChannel.Z12)]
    [InlineData("three", "gain Z23 -1", 20, FaultCause.WrongStart, FaultChannel.Z23)]
    [InlineData("three", "copy Z12 Z23", 4, FaultCause.WrongLayout, FaultChannel.None)]
    [InlineData("three from 100", "swap Z12 Z23", 20, FaultCause.WrongStart, FaultChannel.Z12AndZ23)]
    [InlineData("three from 100", "planar", 8, FaultCause.NoSignal, FaultChannel.Z12)]
    [InlineData("three short", "off", 100, FaultCause.NoSignal, FaultChannel.None)]
    [InlineData("three short", "offset Z12 1", 50, FaultCause.WrongLevel, FaultChannel.Z12)]
    [InlineData("three short", "copy Z12 Z23", 80, FaultCause.WrongLayout, FaultChannel.None)]
    [InlineData("nine ideal", "off", 6, FaultCause.NoSignal, FaultChannel.None)]
    [InlineData("nine ideal", "off X45", 70, FaultCause.NoSignal, FaultChannel.X45)]
    [InlineData("nine ideal", "gain Z58 -1", 30, FaultCause.WrongStart, FaultChannel.LowerZTriple)]
    [InlineData("nine ideal", "swap Z25 Z58", 30, FaultCause.SwappedChannels, FaultChannel.None)]
    [InlineData("nine ideal", "swap Z14 X12 Z25 X45 Z36 X78", 15, FaultCause.SwappedChannels, FaultChannel.UpperZTriple)]
    [InlineData("nine ideal", "hum 0.8", 5, FaultCause.WrongLevel, FaultChannel.None)]
    [InlineData("nine ideal", "no-readout", 5, FaultCause.ShiftedShots, FaultChannel.None)]
    [InlineData("nine ideal", "late 60", 15, FaultCause.ShiftedShots, FaultChannel.None)]
    public void AFaultIsNamedAndTerminatesEveryShotUntilItIsMended(
        string name, string fault, int shots, FaultCause cause, FaultChannel channel)
    {
        var rig = CodeRig.Named(name);
        var bench = new CodeBench(rig.Settings).Feed(rig.Shots(seed: 1, fault).Take(shots + 3));
        Assert.All(bench.Verdicts[^3..], verdict => Assert.Equal((cause, channel), (verdict.Cause, verdict.Channel)));

        bench.Feed(rig.Shots(seed: 2).TakeWhile(_ => bench.Verdicts[^1].Kind != CommandKind.Decode).Take(shots + 10));

        Assert.Equal((CommandKind.Decode, 1), (bench.Verdicts[^1].Kind, bench.Decoder.Evidence.Trips));
    }

    [Theory]
    [InlineData("three transmons", 1000)]
    [InlineData("three short", 3000)]
    [InlineData("three short, flipped", 3000)]
    [InlineData("nine transmons", 100)]
    public void ARightRigPasses(string name, int shots)
    {
        var rig = CodeRig.Named(name);

        var bench = new CodeBench(rig.Settings).Feed(rig.Shots(seed: 3).Take(shots));

        Assert.Equal((shots, 0), (bench.Decoder.Evidence.Weighed, bench.Decoder.Evidence.Trips));
        Assert.DoesNotContain(bench.Notices, notice => notice.Cause != FaultCause.ShortStorage);
    }

    [Theory]
    [InlineData("three from 100", 100)]
    [InlineData("nine ideal", 40)]
    public void TheStatusShowsEachStabilizerAtItsConfiguredSize(string name, int shots)
    {
        var rig = CodeRig.Named(name);

        var state = new CodeBench(rig.Settings).Feed(rig.Shots(seed: 4).Take(shots)).Decoder.Evidence;

        for (int stabilizer = 0; stabilizer < rig.Code.Stabilizers.Length; stabilizer++)
        {
            Assert.InRange(state[stabilizer].StandardError, 0.05, 0.2);
            Assert.Equal(1, state[stabilizer].Share, 3 * state[stabilizer].StandardError);
        }
    }

    [Fact]
    public void AFailingGateSendsNoCorrections()
    {
        var bench = new CodeBench(Three.Settings).Feed(Three.Shots(seed: 5, "gain Z12 -1").Take(25));

        var overruled = bench.Verdicts.Where(verdict => verdict.Cause == FaultCause.WrongStart).Select(verdict => verdict.Shot);
        var corrected = bench.Corrections.Select(command => command.Shot).Distinct();
        Assert.Equal(bench.Verdicts.Select(verdict => verdict.Shot).Except(overruled), corrected);
        Assert.InRange(overruled.Count(), 5, 22);
        Assert.Equal(bench.Corrections.Count, bench.Decoder.Counters.Corrections);
    }

    [Fact]
    public void AnEndlessShotEndsSomeStretchesAfterItsSignalDies()
    {
        var rig = Three with { StorageTicks = 20_000, Noise = new() { XRate = PerQubit.From(_ => 3e3, 3) } };
        var bench = new CodeBench(rig.Settings with { Shot = new() });

        bench.Feed([.. rig.Shots(seed: 6).First(), .. rig.Shots(seed: 7, "off Z23").First()]);

        Assert.Equal((FaultCause.NoSignal, FaultChannel.Z23), (bench.Verdict.Cause, bench.Verdict.Channel));
        Assert.InRange(bench.Verdict.Tick, 20_000ul, 35_000ul);
    }

    [Fact]
    public void AnOffsetThatWouldHideFlipsTerminatesTheFirstShot()
    {
        var verdict = new CodeBench(Three.Settings).Feed(Three.Shots(seed: 8, "offset Z23 1.2").First()).Verdict;

        Assert.Equal((FaultCause.Offset, FaultChannel.Z23), (verdict.Cause, verdict.Channel));
    }

    // The rig sends X1 and X3 in turn, and reports each. With equal parities nothing else shows which cable is which.
    [Theory]
    [InlineData(1, 3, FaultCause.None)]
    [InlineData(3, 1, FaultCause.SwappedChannels)]
    public void PulsesShowExchangedCables(int seenFirst, int seenSecond, FaultCause cause)
    {
        var bench = new CodeBench(Three.Settings);
        for (int shot = 0; shot < 15; shot++)
        {
            float[] record = Still(Three.Code, shot, 1800, ($"X{seenFirst}", 500), ($"X{seenSecond}", 1000));
            bench.Feed(record, new Pulse(Syndrome.X, 1, 500), new Pulse(Syndrome.X, 3, 1000));
        }

        Assert.Equal(cause, bench.Verdicts[^1].Cause);
        Assert.Equal(cause != FaultCause.None, bench.Corrections.Exists(command => command.Shot == 14));
    }

    [Fact]
    public void WithTheTestAcrossShotsOffNoiseIsDecoded()
    {
        var settings = Three.Settings with { Evidence = new EvidenceSettings { AcrossShots = false } };

        var bench = new CodeBench(settings).Feed(Three.Shots(seed: 9, "off").Take(10));

        Assert.DoesNotContain(bench.Verdicts, verdict => verdict.Cause == FaultCause.NoSignal);
        Assert.Contains(bench.Corrections, command => command.Shot == 9);
    }
}
