using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;
using static SyndromeMonitor.Decoder.Tests.CodeBench;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>After a storage of one tick, so that the channels may stand still throughout.</summary>
public class NineQubitReadoutTests
{
    private static readonly Code Nine = Code.BaconShor9;

    private static MonitorSettings Reading(double time, DetectorKind kind = DetectorKind.Bayes) =>
        MonitorSettings.For(Nine) with { Detector = new() { Kind = kind }, Shot = new() { Storage = 0.1e-6, Readout = time } };

    // X4X5 and X8X9 are gauge operators. The first flips Z14, Z25, Z47 and Z58, and the second Z58 and Z69.
    [Theory]
    [InlineData(DetectorKind.Bayes)]
    [InlineData(DetectorKind.Correlator)]
    public void TheDecodeHasTheSixSignsWhateverTheXColumnsHold(DetectorKind kind)
    {
        float[] record = Still(Nine, 1, 201, ("X4 X5 X8 X9", 0));
        for (int tick = 1; tick < 201; tick++)
        {
            record.AsSpan((12 * tick) + 6, 6).Fill(float.NaN);
        }

        var bench = new CodeBench(Reading(20e-6, kind)).Feed(record);

        Assert.Equal([CommandKind.Readout, CommandKind.Decode], bench.Commands.Select(command => command.Kind));
        Assert.Equal(("--+-+-", default(PauliString)), ($"{bench.Verdict.Signs}", bench.Verdict.Frame));
        Assert.Equal(200ul, bench.Verdict.Tick);
    }

    [Fact]
    public void AnErrorLateInTheReadoutIsCorrectedAndTheSignsAreThoseAfterIt()
    {
        var bench = new CodeBench(Reading(100e-6)).Feed(Still(Nine, 2, 1001, ("X5", 700)));

        Assert.InRange(bench.Corrections[^1].Tick, 700ul, 1000ul);
        Assert.Equal(("+-++-+", Pauli("X4")), ($"{bench.Verdict.Signs}", bench.Verdict.Frame));
    }

    [Fact]
    public void SignsThatContradictTheFrameTerminateTheShot()
    {
        var bench = new CodeBench(Reading(40e-6, DetectorKind.Correlator)).Feed(Still(Nine, 3, 401, ("X3", 300)));

        Assert.Empty(bench.Corrections);
        Assert.Equal(TerminateReason.Parity, bench.Verdict.Reason);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(200)]
    public void APulseInTheReadoutChangesItsSigns(int tick)
    {
        var bench = new CodeBench(Reading(20e-6)).Feed(Still(Nine, 4, 201, ("X7", tick)), new Pulse(Syndrome.X, 7, (ulong)tick));

        Assert.Equal(("+++-++", Pauli("X7")), ($"{bench.Verdict.Signs}", bench.Verdict.Frame));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2.5)]
    public void AReadoutOfTheWrongSizeIsBad(float level)
    {
        float[] record = Array.ConvertAll(Still(Nine, 5, 201), sample => sample - 1 + level);
        var settings = Reading(20e-6) with { Health = new() { MaxOffset = 0 } };

        Assert.Equal(FaultCause.BadReadout, new CodeBench(settings).Feed(record).Verdict.Cause);
    }
}
