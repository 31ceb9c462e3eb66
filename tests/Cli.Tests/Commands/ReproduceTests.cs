using System.Xml.Linq;

namespace SyndromeMonitor.Cli.Tests.Commands;

public sealed class ReproduceTests
{
    [Fact]
    public void The_shortest_run_writes_every_figure_and_table()
    {
        using var folder = new TempFolder();
        string output = folder.PathOf("new folder");

        var result = Tool.Succeed("reproduce", "--effort", "0.02", "--out", output);

        Assert.Contains("Two-qubit errors: detectable", result.Output, StringComparison.Ordinal);
        string report = File.ReadAllText(Path.Combine(output, "report.html"));
        Assert.Equal(4, report.Split("<figure>").Length - 1);
        Assert.DoesNotContain("NaN", report, StringComparison.Ordinal);
        Assert.Equal(
            Enumerable.Repeat("svg", 9),
            Directory.GetFiles(output, "*.svg").Select(file => XDocument.Load(file).Root!.Name.LocalName));
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_refused_and_kept()
    {
        using var folder = new TempFolder();
        string file = folder.PathOf("notes.txt");
        File.WriteAllText(file, "mine");

        var result = Tool.Run("reproduce", "--out", file);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("must be a folder", result.Error, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(file));
    }
}
