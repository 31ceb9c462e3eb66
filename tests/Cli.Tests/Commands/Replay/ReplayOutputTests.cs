namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

/// <summary>No output of a replay destroys data, or is left half written.</summary>
public sealed class ReplayOutputTests : IDisposable
{
    private static readonly string Shots = QutipData.Path;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void No_output_overwrites_an_input_and_bad_input_leaves_an_earlier_result()
    {
        string copy = folder.PathOf("shots.npy");
        string earlier = folder.PathOf("verdicts.jsonl");
        File.Copy(Shots, copy);
        File.WriteAllText(earlier, "earlier");
        Assert.Equal(2, Tool.Run("replay", copy, "--correlators", copy).ExitCode);
        Assert.Equal(2, Tool.Run("export", copy, "--out", copy).ExitCode);
        Assert.Equal(2, Tool.Run("replay", copy, "--axes", "tick", "--verdicts", earlier).ExitCode);
        Assert.Equal(File.ReadAllBytes(Shots), File.ReadAllBytes(copy));
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void A_replay_that_fails_at_a_later_file_leaves_no_part_of_its_results()
    {
        string junk = folder.PathOf("junk");
        string earlier = folder.PathOf("verdicts.jsonl");
        File.WriteAllText(junk, "no samples");
        File.WriteAllText(earlier, "earlier");
        Assert.Equal(2, Tool.Run("replay", Shots, junk, "--verdicts", earlier, "--correlators", folder.PathOf("c.npy")).ExitCode);
        Assert.Equal([junk, earlier], Directory.GetFiles(folder.Root).Order());
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void A_read_only_file_is_not_replaced()
    {
        var kept = new FileInfo(folder.PathOf("kept.npy"));
        File.Copy(Shots, kept.FullName);
        kept.IsReadOnly = true;
        var refusal = Tool.Run("replay", Shots, "--correlators", kept.FullName);
        kept.IsReadOnly = false;
        Assert.Contains("kept.npy: it is read-only", refusal.Error, StringComparison.Ordinal);
        Assert.Equal(File.ReadAllBytes(Shots), File.ReadAllBytes(kept.FullName));
    }

    [Theory]
    [InlineData("--verdicts", 2)]
    [InlineData("--report", 2)]
    [InlineData("--correlators", 0)]
    public void An_input_outlives_an_output_that_is_a_hard_link_to_it(string option, int exitCode)
    {
        string copy = folder.PathOf("shots.npy");
        string link = folder.PathOf("link.npy");
        File.Copy(Shots, copy);
        QutipReplay.Python("os", "os.link(*paths)", copy, link);
        Assert.Equal(exitCode, Tool.Run("replay", copy, option, link).ExitCode);
        Assert.Equal(File.ReadAllBytes(Shots), File.ReadAllBytes(copy));
    }
}
