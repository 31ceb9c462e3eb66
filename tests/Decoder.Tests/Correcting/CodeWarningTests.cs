using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

public class CodeWarningTests
{
    [Theory]
    [InlineData("three", 10)]
    [InlineData("three", 0.25)]
    [InlineData("nine ideal", 0.2)]
    public void AWrongTauMIsWarnedOfWithTheRightOne(string name, double factor)
    {
        var rig = CodeRig.Named(name);
        var settings = rig.Settings with { Measurement = rig.Settings.Measurement with { TauM = factor * rig.TauM } };

        var bench = new CodeBench(settings).Feed(rig.Shots(seed: 1).Take(16));

        Assert.InRange(bench.Notices.Last(notice => notice.Cause == FaultCause.WrongTauM).Time!.Value / rig.TauM, 0.5, 1.5);
    }

    [Fact]
    public void AWrongGainIsWarnedOfOnItsChannel()
    {
        var rig = CodeRig.Named("nine ideal");

        var bench = new CodeBench(rig.Settings).Feed(rig.Shots(seed: 2, "gain X56 0.3").Take(16));

        Assert.Equal(FaultChannel.X56, bench.Notices.Last(notice => notice.Cause == FaultCause.WrongTauM).Channel);
    }

    [Theory]
    [InlineData("bacon-shor-4", "bit-flip-3")]
    [InlineData("bacon-shor-4", "bacon-shor-9")]
    [InlineData("bit-flip-3", "bacon-shor-4")]
    [InlineData("bacon-shor-9", "bacon-shor-4")]
    [InlineData("bacon-shor-9", "bit-flip-3")]
    public void AnotherCodesColumnsAreNamedInTheFirstShot(string sent, string expected)
    {
        var bench = new CodeBench(MonitorSettings.For(CodeBench.Named(expected)));
        var sender = new CodeBench(MonitorSettings.For(CodeBench.Named(sent)));
        float[] record = CodeBench.Still(CodeBench.Named(sent), 3, 400);

        for (int first = 0; first < 400; first += 100)
        {
            bench.Decoder.Accept(sender.Part(record, first, first + 100) with { Last = first == 300 });
        }

        Assert.Equal(CommandKind.Terminate, bench.Verdict.Kind);
        Assert.Contains(bench.Notices, notice => notice.Cause == FaultCause.WrongColumns);
    }

    [Theory]
    [InlineData("three")]
    [InlineData("nine ideal")]
    public void SamplesAndShotsThatComeTwiceAreFound(string name)
    {
        var rig = CodeRig.Named(name);
        float[] record = rig.Shots(seed: 4).First();
        int buffer = 300 * rig.Code.ChannelCount;
        float[] stuck = [.. record.Select((_, index) => record[index % buffer])];

        var bench = new CodeBench(rig.Settings).Feed([record, record, stuck]);

        Assert.Equal((FaultCause.IdenticalShot, 1ul), (bench.Notices[0].Cause, bench.Notices[0].Shot));
        Assert.Equal(FaultCause.RepeatedSamples, bench.Verdicts[2].Cause);
    }

    [Fact]
    public void AStorageShorterThanTheResponseIsWarnedOfAndTicksPastItAreNoReadout()
    {
        var rig = CodeRig.Named("three");
        var bench = new CodeBench((rig with { StorageTicks = 10 }).Settings);

        bench.Decoder.Accept(bench.Part(rig.Shots(seed: 5).First(), 0, 500) with { Last = true });

        Assert.Equal(FaultCause.ShortStorage, Assert.Single(bench.Notices).Cause);
    }

    [Fact]
    public void AReadoutThatIsTakenForStorageIsWarnedOf()
    {
        var rig = CodeRig.Named("nine ideal");

        var bench = new CodeBench(rig.Settings with { Shot = new() }).Feed(rig.Shots(seed: 6).Take(12));

        Assert.Contains(bench.Notices, notice => notice.Cause == FaultCause.UnplannedReadout);
    }
}
