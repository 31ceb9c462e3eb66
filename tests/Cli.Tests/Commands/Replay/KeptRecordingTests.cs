namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

/// <summary>A recording of format version 1 that a pyzmq rig once caused. Every release must read it.</summary>
public sealed class KeptRecordingTests
{
    private static readonly string Kept = Repository.PathOf("tests/data/recording-v1.smr");

    [Fact]
    public void It_replays_to_its_live_verdicts_without_a_configuration()
    {
        var result = Tool.Run("replay", Kept, "--verdicts", "-");

        // The kept lines end before the time, and the keys after it.
        var commands = result.Output.TrimEnd().Split('\n').Select(line => line.Split(",\"time\"")[0] + "}");
        Assert.Equal(File.ReadLines(Repository.PathOf("tests/data/recording-v1.verdicts.jsonl")), commands);
    }
}
