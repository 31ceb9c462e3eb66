using System.Diagnostics;
using System.Text.Json.Nodes;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Run;

public sealed class StreamTests
{
    private const int TickBytes = QutipData.BytesPerTick;
    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(10);

    [Theory]
    [InlineData("raw", "direct", 999)]
    [InlineData("gnuradio-tags", "netmq", 333 * TickBytes)]
    public void QuTiP_shots_sent_as_one_stream_get_the_reference_verdicts(string framing, string engine, int frameBytes)
    {
        var link = new LinkSettings
        {
            Samples = Endpoint.Loopback(Loopback.FreePort()),
            Commands = Endpoint.Loopback(Loopback.FreePort()),
        };
        string[] settings =
        [
            "shot.storage=180us", "detector.integration=35us", "link.stall_timeout=60s", "link.events=\"\"", "link.control=\"\"",
            $"link.samples={link.Samples}", $"link.commands={link.Commands}", $"link.framing={framing}", $"link.engine={engine}",
            "input.dtype=f32", "host.warm_up=0s",
        ];
        using var monitor = Tool.Start(["run", .. Tool.Set(settings)]);
        monitor.WaitFor("Ready");
        using var rig = new RigLink(link);
        string[] expected = QutipData.ReadVerdicts();
        byte[] samples = QutipData.ReadSamples();

        Next(rig, command => command.Kind == CommandKind.Heartbeat);
        foreach (var (index, chunk) in samples.Chunk(frameBytes).Index())
        {
            byte[] header = [0xF0, 0x5F, 1, .. BitConverter.GetBytes((long)index * frameBytes / TickBytes), .. new byte[8]];
            Assert.True(rig.TrySend(framing == "raw" ? chunk : [.. header, .. chunk], TimeSpan.FromMinutes(1)));
        }

        Assert.All(expected.Select(line => JsonNode.Parse(line)!), verdict =>
        {
            var command = Next(rig, command => command.IsVerdict);
            Assert.Equal(
                ((ulong)verdict["shot"]!, (string?)verdict["cmd"], (ulong)verdict["tick"]!),
                (command.Shot, WireNames.Kinds[command.Kind], command.Tick));
        });
    }

    private static Command Next(RigLink rig, Func<Command, bool> wanted)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromMinutes(1);)
        {
            if (rig.TryReceive(PollTime, out var command) && wanted(command))
            {
                return command;
            }
        }

        throw new TimeoutException("The monitor sent no such command.");
    }
}
