using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests.Waveforms;

public sealed class WaveformSamplerTests : IDecoderSink
{
    private const int ShotTicks = 2000;

    [Theory]
    [InlineData(1e5, 1, 1)]
    [InlineData(1e7, 0.015, 0.04)]
    public void A_subscriber_gets_twenty_waveforms_a_second_and_only_a_slow_rig_is_captured_throughout(
        double rate, double least, double most)
    {
        const double Seconds = 2;

        // Two shots over and over are not the statistics of the code.
        var settings = QutipShots.Settings with { Evidence = new() { Enabled = false } };
        var decoder = new ShotDecoder(settings, this);
        var waveforms = new WaveformQueue { Wanted = true };
        var sampler = new WaveformSampler(decoder, waveforms, settings);
        byte[][][] healthy = [.. Enumerable.Range(0, 2).Select(Frames)];
        int shots = (int)(Seconds * rate / ShotTicks);
        int captured = 0;
        for (int shot = 0; shot < shots; shot++)
        {
            long now = RunClock.ToSpan(100 + (shot * ShotTicks / rate));
            sampler.Update(now);
            captured += decoder.WaveformSink is null ? 0 : 1;
            foreach (byte[] frame in healthy[shot % 2])
            {
                decoder.Accept(frame);
                sampler.AfterFrame(now);
            }
        }

        int posted = 0;
        for (; waveforms.Queue.TryPeek(out _, out _); waveforms.Queue.Release())
        {
            posted++;
        }

        Assert.InRange((double)captured / shots, least, most);
        Assert.InRange(posted, 33, 41);
    }

    void IDecoderSink.Send(in Command command) => Assert.NotEqual(CommandKind.Terminate, command.Kind);

    void IDecoderSink.Note(in Notice notice)
    {
    }

    private static byte[][] Frames(int index) =>
        [.. Enumerable.Range(0, QutipShots.Blocks).Select(block => QutipShots.Frame(2 * index, block))];
}
