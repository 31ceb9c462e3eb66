namespace SyndromeMonitor.Cli.Tests.Manual;

/// <summary>Does what each guide tells its reader to do, with the real tool.</summary>
public sealed class GuideTests
{
    [Theory]
    [InlineData("first-run.md")]
    [InlineData("attach-a-rig.md")]
    [InlineData("choose-settings.md")]
    [InlineData("correct-errors.md")]
    [InlineData("analyse-results.md")]
    [InlineData("troubleshoot.md")]
    public void A_guide_runs_from_top_to_bottom_and_prints_what_it_shows(string page)
    {
        var steps = GuideStep.Parse(File.ReadAllText(Repository.PathOf($"docs/guides/{page}")));
        using var terminal = new GuideTerminal();
        Assert.Contains(steps, step => step.Kind == StepKind.Output);

        string printed = "";
        foreach (var step in steps)
        {
            if (step.Kind == StepKind.Output)
            {
                Assert.True(step.IsShownIn(printed), $"{page} shows:\n{step.Text}\nBut the output was:\n{printed}");
            }
            else
            {
                printed = terminal.Do(step);
            }
        }
    }

    [Theory]
    [InlineData("Shots 8: ... decoded", true)]
    [InlineData("Shots 8: 4 decoded\nTicks ...", true)]
    [InlineData("Shots 9: ... decoded", false)]
    [InlineData("Shots 8", false)]
    [InlineData("Ticks ...\nShots 8: 4 decoded", false)]
    public void Shown_output_must_match_whole_lines_in_order(string shown, bool matches) => Assert.Equal(
        matches, new GuideStep(StepKind.Output, shown).IsShownIn("  Shots   8: 4 decoded  \nEvidence none\nTicks 16\n"));
}
