using Serilog.Core;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Pipeline.Startup;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Tests.Live;

public sealed class CorrectingTests
{
    [Theory]
    [InlineData("bit-flip-3", "X1 X2 X3")]
    [InlineData("bacon-shor-9", "X1 Y1 Z1 Z2 Z3 X4 X7")]
    public void The_rig_the_events_and_the_status_agree_on_the_corrections(string name, string operators)
    {
        var code = CorrectedShots.CodeOf(name);
        using var bench = Bench(code, DetectorKind.Bayes);
        using var events = bench.Subscribe();

        Command[] verdicts = [Play(bench, code, 0, pulses: false), Play(bench, code, 1, pulses: true)];
        var corrections = bench.Commands.Where(command => command.Kind == CommandKind.Correct).ToList();
        var published = corrections.Select(_ => LiveBench.NextEvent<CommandEvent>(events, sent => sent.Name == "correct"));
        Assert.Equal(corrections, published.Select(sent => sent.Command).ToList());
        var status = bench.Monitor.Stop();

        Assert.Equal([$"{CorrectedShots.Error(code)}", ""], verdicts.Select(verdict => verdict.Frame?.ToString()));
        Assert.Equal(name, status.CodeName);
        Assert.Equal(operators.Split(' '), status.Corrections!.Commands.Keys);
        Assert.All(status.Corrections.Commands, count =>
            Assert.Equal(corrections.Count(command => $"{command.Pauli}{command.Qubit}" == count.Key), count.Value));
        Assert.Equal((1, 1), (status.Corrections.Pulses, status.Corrections.Framed));
        Assert.Equal(verdicts.Sum(verdict => verdict.LogicalError), status.Corrections.LogicalErrors);
        Assert.Equal(code.Channels, status.Channels.Select(channel => channel.Name));
        Assert.All(status.Channels.Take(code.ZChannels.Count), channel => Assert.InRange(channel.Noise!.Value, 2.5, 4));
        Assert.Equal(code.Stabilizers.Length, status.Evidence!.Stabilizers!.Count(one => one.Correlation is not null));
    }

    [Theory]
    [InlineData("bit-flip-3", DetectorKind.Bayes, false)]
    [InlineData("bit-flip-3", DetectorKind.Correlator, true)]
    [InlineData("bacon-shor-9", DetectorKind.Bayes, true)]
    [InlineData("bacon-shor-9", DetectorKind.Correlator, false)]
    public void The_hot_loop_allocates_nothing_for_corrections_pulses_and_frames(string name, DetectorKind kind, bool ring)
    {
        var code = CorrectedShots.CodeOf(name);
        using var bench = Bench(code, kind, ring);
        using var events = bench.Subscribe();
        int shot = 0;

        Assert.Equal(PlayAndCount(2), PlayAndCount(6));
        Assert.InRange(bench.Commands.Count(command => command.Kind == CommandKind.Correct), shot, 4 * shot);

        long PlayAndCount(int shots)
        {
            for (int end = shot + shots; shot < end; shot++)
            {
                Assert.Equal(CommandKind.Decode, Play(bench, code, shot, pulses: shot % 2 == 1).Kind);
            }

            return bench.Control.Status().Runtime.HotAllocatedBytes;
        }
    }

    [Fact]
    public void A_correction_comes_with_a_waveform_of_each_stabilizer()
    {
        using var bench = Bench(Code.BitFlip3, DetectorKind.Bayes);
        using var events = bench.Subscribe();
        WaveformEvent? found = null;
        int shot = 0;
        LiveBench.Until(() =>
        {
            Play(bench, Code.BitFlip3, shot++, pulses: false);
            while (found is null && events.Receive(TimeSpan.FromMilliseconds(60)) is { } message)
            {
                found = message is WaveformEvent { Mark.Reason: "correct" } waveform ? waveform : null;
            }

            return found is not null;
        });

        Assert.Equal(["P(Z12 = +1)", "P(Z23 = +1)"], found!.Series.Select(series => series.Name));
        Assert.Contains(bench.Commands, command => (command.Shot, command.Tick) == (found.Shot, found.Mark!.Tick));
        Assert.InRange(found.Mark!.Values!.Min(), 0, found.Series[0].Threshold!.Value);
    }

    [Fact]
    public void An_operator_has_three_qubits_decoded_at_once()
    {
        using var bench = Bench(Code.BitFlip3, DetectorKind.Bayes);
        CorrectedShots.Frames(Code.BitFlip3, 0, pulses: false).Take(5).ToList().ForEach(bench.Send);
        LiveBench.Until(() => bench.Monitor.Status.Frames == 5);

        var reply = bench.Control.Send(OperatorRequest.Decode);
        var verdict = bench.NextVerdict();

        Assert.Equal((true, 0ul), (reply.Ok, reply.Shot));
        Assert.Equal((CommandKind.Decode, 999ul, "X2"), (verdict.Kind, verdict.Tick, $"{verdict.Frame}"));
    }

    [Theory]
    [InlineData("bit-flip-3", DetectorKind.Bayes)]
    [InlineData("bit-flip-3", DetectorKind.Correlator)]
    [InlineData("bacon-shor-9", DetectorKind.Bayes)]
    [InlineData("bacon-shor-9", DetectorKind.Correlator)]
    public void The_warm_up_meets_corrections_pulses_and_frames(string name, DetectorKind kind)
    {
        var settings = CorrectedShots.Settings(CorrectedShots.CodeOf(name), kind);
        var options = LiveBench.Options with { Monitor = settings, Tuning = new() { WarmUp = 0.05 } };
        MonitorStatus? seen = null;
        LiveBench.Until(() =>
        {
            options = options with { Tuning = new() { WarmUp = 2 * options.Tuning.WarmUp } };
            seen = WarmUp.Run(options, Logger.None, TestContext.Current.CancellationToken)!;
            return seen.Decoded + seen.Terminated >= 12;
        });

        Assert.True(seen is { Corrections: { Total: > 0, Pulses: > 0, Framed: > 0 } });
        Assert.Equal(0, seen.Evidence!.Trips);
    }

    private static LiveBench Bench(Code code, DetectorKind kind, bool ring = false) => new(options => options with
    {
        Monitor = CorrectedShots.Settings(code, kind),
        Link = options.Link with { Ring = ring ? Loopback.FreeRing() : null },
        Recording = new("", () => Stream.Null, "") { QueueBytes = 4 << 20 },
        OpenVerdicts = () => Stream.Null,
        OpenCorrections = () => Stream.Null,
    });

    private static Command Play(LiveBench bench, Code code, int shot, bool pulses)
    {
        CorrectedShots.Frames(code, shot, pulses).ToList().ForEach(bench.Send);
        return bench.NextVerdict();
    }
}
