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

    [Fact]
    public void The_truth_of_a_file_lists_the_errors_that_its_samples_show()
    {
        using var folder = new TempFolder();
        string[] files = [folder.PathOf("a.npy"), folder.PathOf("a.jsonl")];
        Tool.Run(
            "emulate", "--shots=20", "--out", files[0], "--truth", files[1], "--set", "code.name=bit-flip-3", "--set", Storage,
            "--set", "code.initial=110", "--set", "noise.t1=100us", "--set", "noise.x_rate=3000/s");
        const string Script = """
            import sys, json, numpy as n
            samples = n.load(sys.argv[1])
            bits = n.tile([1, 1, 0], (20, 1000, 1))
            for truth in map(json.loads, open(sys.argv[2])):
                for error in truth["errors"]:
                    bits[truth["shot"], error["tick"]:, error["qubit"] - 1] ^= 1
                assert truth["net"] == [f"X{q + 1}" for q in n.flatnonzero(bits[truth["shot"], -1] ^ [1, 1, 0])]
            parities = 1 - 2 * (bits[..., :2] ^ bits[..., 1:])
            print(samples.shape, round((samples * parities).mean(), 1), (bits[:, -1] != [1, 1, 0]).sum() > 15)
            """;

        var checkedByNumPy = ChildProcess.Run(OutsideTool.Python("numpy"), "-c", Script, files[0], files[1]);
        Assert.Equal("(20, 1000, 2) 1.0 True", checkedByNumPy.Output.Trim());
    }

    [Theory]
    [InlineData("bit-flip-3", "emulator.faults=dead:X12", "it has Z12, Z23")]
    [InlineData("bit-flip-3", "emulator.faults=no-readout", "no readout phase")]
    [InlineData("bit-flip-3", "emulator.faults=unreported-pulse", "active")]
    [InlineData("bit-flip-3", "emulator.engine=full", "only bacon-shor-4")]
    [InlineData("bit-flip-3", "emulator.correction=active", "to a file")]
    [InlineData("bacon-shor-9", "emulator.pulse_delay=1us", "active")]
    [InlineData("bacon-shor-9", "emulator.energy_shift=1kHz", "cannot simulate an energy shift")]
    [InlineData("bacon-shor-9", "emulator.phase_back_action=0.5", "cannot simulate phase back-action")]
    [InlineData("bacon-shor-4", "emulator.correction=active", "only detects")]
    [InlineData("bacon-shor-4", "emulator.flip_time=1us", "Only a correcting code")]
    public void What_does_not_apply_to_the_code_is_refused_under_its_key(string code, string setting, string hint)
    {
        using var folder = new TempFolder();
        var result = Tool.Run("emulate", "--set", setting, "--set", $"code.name={code}", "--out", folder.PathOf("a.npy"));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(setting.Split('=')[0] + " = ", result.Error, StringComparison.Ordinal);
        Assert.Contains(hint, result.Error, StringComparison.Ordinal);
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
