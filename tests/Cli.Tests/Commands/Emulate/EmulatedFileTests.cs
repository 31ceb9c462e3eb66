using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Tests.Commands.Emulate;

public sealed class EmulatedFileTests
{
    private const string Storage = "shot.storage=100us";

    [Fact]
    public void A_file_holds_the_storage_phase_for_NumPy_and_a_seed_fixes_it()
    {
        using var folder = new TempFolder();
        string[] paths = [folder.PathOf("a.npy"), folder.PathOf("b.npy")];
        string[] emulate = ["emulate", "--shots", "30", "--seed", "4", "--set", Storage, "--set", "emulator.faults=nan:Z13@7us"];
        Assert.All(paths, path => Assert.Equal(0, Tool.Run([.. emulate, "--out", path]).ExitCode));
        const string Script = "import sys, numpy as n; a = n.load(sys.argv[1]); "
            + "print(a.shape, a.dtype, round(n.nanvar(a)), n.isnan(a[:, 70, 2]).sum())";

        Assert.Equal(
            "(30, 1000, 4) float32 11 30", ChildProcess.Run(OutsideTool.Python("numpy"), "-c", Script, paths[0]).Output.Trim());
        Assert.Equal(File.ReadAllBytes(paths[0]), File.ReadAllBytes(paths[1]));
    }

    [Fact]
    public void A_raw_file_replays_with_the_configuration_that_made_it()
    {
        using var folder = new TempFolder();
        string[] wiring = ["--set", Storage, "--set", "input.gain=[900,-1000,1100,1200]", "--set", "input.offset=32768"];
        Tool.Run(["emulate", "--shots", "6", "--raw", "--out", folder.PathOf("a.npy"), .. wiring]);
        var replay = Tool.Run(["replay", folder.PathOf("a.npy"), "--verdicts", "-", .. wiring]);
        Assert.Equal(6, Regex.Count(replay.Output, "\"decode\".*\"gauge\""));
    }

    [Theory]
    [InlineData("emulator.faults=deed", "dead")]
    [InlineData("emulator.faults=dead:X13", "X12")]
    [InlineData("emulator.faults=lost:X12", "no one channel")]
    [InlineData("emulator.faults=nan@40", "unit")]
    [InlineData("emulator.first_shot=-1", "from 0")]
    [InlineData("noise.x_rate=1e9/s", "one error a tick")]
    public void A_bad_setting_is_refused_with_what_would_do(string setting, string hint)
    {
        using var folder = new TempFolder();
        var result = Tool.Run("emulate", "--set", setting, "--out", folder.PathOf("a.npy"));
        Assert.Equal((2, false), (result.ExitCode, File.Exists(folder.PathOf("a.npy"))));
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_read_only_file_is_not_replaced()
    {
        using var folder = new TempFolder();
        var kept = new FileInfo(folder.PathOf("kept.npy"));
        File.WriteAllText(kept.FullName, "kept");
        kept.IsReadOnly = true;

        var refusal = Tool.Run("emulate", "--shots=1", "--out", kept.FullName);

        kept.IsReadOnly = false;
        Assert.Contains("kept.npy: it is read-only", refusal.Error, StringComparison.Ordinal);
        Assert.Equal("kept", File.ReadAllText(kept.FullName));
    }
}
