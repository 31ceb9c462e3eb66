namespace SyndromeMonitor.Cli.Tests.Commands.Run;

public sealed class VerdictCsvTests : IDisposable
{
    private const string JsonLine = "{\"shot\":0,\"cmd\":\"decode\",\"tick\":249}\n";
    private static readonly string Kept = File.ReadAllText(Repository.PathOf("tests/Cli.Tests/Data/verdicts-version-1.csv"));
    private readonly RunFixture monitor = new();

    private string Table => monitor.Folder.PathOf("run.csv");

    public void Dispose() => monitor.Dispose();

    [Fact]
    public void A_run_goes_on_with_a_table_of_version_1_and_pandas_reads_it_all()
    {
        File.WriteAllText(Table, Kept);
        monitor.Start("", "--verdicts", Table);
        monitor.Play(4);
        monitor.Stop("TERM");

        Assert.Equal(Kept + "4,decode,249,,,,,,,,,,2.49E-05,,,\n", File.ReadAllText(Table));
        Assert.Equal("[0, 1, 2, 3, 4] ['++', '--'] Z13,Z24 -1.073", QutipReplay.Python("pandas", """
            t = pandas.read_csv(paths[0])
            print(t.shot.tolist(), t.gauge.dropna().tolist(), t.channel[0], t.readout_z24[3])
            """, Table));
    }

    [Fact]
    public void A_new_table_has_its_header_before_any_verdict_and_equals_that_of_the_replay()
    {
        string recording = monitor.Folder.PathOf("run.smr");
        string replayed = monitor.Folder.PathOf("replayed.CSV");
        monitor.Start("", "--verdicts", Table, "--record", recording);
        RunFixture.Until(() => new FileInfo(Table).Length > 0);
        monitor.Play(0);
        monitor.Play(1);
        monitor.Stop("TERM");
        Tool.Succeed("replay", recording, "--verdicts", replayed);

        Assert.Equal(3, File.ReadAllLines(Table).Length);
        Assert.Equal(File.ReadAllText(replayed), File.ReadAllText(Table));
    }

    [Theory]
    [InlineData("run.csv", JsonLine, "run.jsonl; then give that name")]
    [InlineData("run.csv", "shot,tick,X12,X34,Z13,Z24\n", "holds no verdicts")]
    [InlineData("run.csv", "KEPT4,decode,24", "middle of a row")]
    [InlineData("run.jsonl", "KEPT", "end in .csv")]
    [InlineData("run.csv", "cmd,shot,tick,pauli,qubit,time\n", "holds corrections")]
    [InlineData("run.jsonl", "{\"shot\":0,\"corrections\":0}\n", "holds the verdicts of a correcting code")]
    public void A_file_that_cannot_be_continued_is_left_as_it_is(string name, string content, string remedy)
    {
        string path = monitor.Folder.PathOf(name);
        content = content.Replace("KEPT", Kept, StringComparison.Ordinal);
        File.WriteAllText(path, content);

        var result = Tool.Run(["run", "--verdicts", path, .. monitor.Settings]);

        Assert.Equal((2, content), (result.ExitCode, File.ReadAllText(path)));
        Assert.Contains(remedy, result.Error, StringComparison.Ordinal);
    }
}
