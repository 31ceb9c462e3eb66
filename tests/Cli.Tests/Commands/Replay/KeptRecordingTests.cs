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

    [Fact]
    public void The_Python_example_reads_it_and_finds_its_way_past_damage()
    {
        string python = OutsideTool.Python("msgpack", "numpy");
        using var folder = new TempFolder();
        byte[] bytes = File.ReadAllBytes(Kept);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(folder.PathOf("damaged.smr"), bytes);

        string whole = ChildProcess.Run(python, Repository.PathOf("examples/read_recording.py"), Kept).Output;
        string damaged =
            ChildProcess.Run(python, Repository.PathOf("examples/read_recording.py"), folder.PathOf("damaged.smr")).Output;

        Assert.Contains("frame shot 100 first 0 ticks 200 sum -360\n", whole);
        Assert.Contains("action stall\n", whole);
        Assert.Equal((18, 0), (whole.Split(" frame ").Length - 1, whole.Split(" hole ").Length - 1));
        Assert.Equal((17, 1), (damaged.Split(" frame ").Length - 1, damaged.Split(" hole ").Length - 1));
    }
}
