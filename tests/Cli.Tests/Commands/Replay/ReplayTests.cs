using System.Globalization;
using static SyndromeMonitor.Cli.Tests.QutipShots;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

public sealed class ReplayTests : IDisposable
{
    private static readonly string Shots = QutipShots.Path;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void QuTiPs_shots_get_their_verdicts_and_each_file_counts_from_0() =>
        Assert.Equal(Verdicts.Concat(Verdicts), Replay([Shots, Shots, .. Settings]));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_correlators_are_SciPys_for_the_whole_storage_phase(int decimation)
    {
        Replay([Shots, .. Settings, "--set", "detector.tau_c=250ns", "--set",
            $"input.decimate={decimation}", "--correlators", folder.PathOf("c.npy")]);
        string worst = Python("scipy.signal", $"""
            i = a[:, :1800].astype(float).reshape(8, -1, {decimation}, 4).mean(2)
            near, far, mean = np.exp(-{decimation} * 0.1 / 0.25), np.exp(-{decimation} * 0.1 / 35), 1 / (1 + 2 * 0.25)
            s = scipy.signal.lfilter([1], [1, -near], i, axis=1)
            c = (1 - near) / (1 + near) * (i[..., ::2] * s[..., 1::2] + i[..., 1::2] * (s[..., ::2] - i[..., ::2]))
            expected = mean + scipy.signal.lfilter([1 - far], [1, -far], c - mean, axis=1)
            print(abs(np.load(paths[0]) - expected.repeat({decimation}, 1)).max())
            """, folder.PathOf("c.npy"));
        Assert.InRange(double.Parse(worst, CultureInfo.InvariantCulture), 0, 1e-3);
    }

    [Fact]
    public void A_shot_with_a_NaN_is_terminated_and_its_neighbours_keep_their_correlators()
    {
        Python("numpy", "a[2, 0, 1] = a[7, 1000, 0] = np.nan; np.save(paths[0], a)", folder.PathOf("nan.npy"));
        string[] verdicts = Replay([folder.PathOf("nan.npy"), .. Settings, "--correlators", folder.PathOf("c.npy")]);
        Assert.Contains("cause=not-finite", verdicts[2], StringComparison.Ordinal);
        Assert.Equal("(8, 1800, 2) [2 7]", Python(
            "numpy", "c = np.load(paths[0]); print(c.shape, np.isnan(c).any((1, 2)).nonzero()[0])", folder.PathOf("c.npy")));
    }

    [Fact]
    public void The_files_sample_period_is_used_and_may_not_contradict_the_configuration()
    {
        string slow = folder.PathOf("slow.npz");
        Python("numpy", "np.savez(paths[0], shots=a, dt=2e-7)", slow);
        Assert.Equal(Verdicts,
            Replay(slow, "--set", "shot.storage=360us", "--set", "detector.integration=70us", "--set", "measurement.tau_m=2us"));
        var refusal = Tool.Run("replay", slow, "--set", "input.sample_period=100ns");
        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains(
            "dt gives a sample period of 200 ns, but input.sample_period is 100 ns", refusal.Error, StringComparison.Ordinal);
        Assert.Equal(Verdicts, Replay([slow, "--ignore-time", .. Settings]));
    }

    [Fact]
    public void Bare_samples_take_their_type_and_shots_from_the_configuration()
    {
        File.WriteAllBytes(folder.PathOf("adc.bin"), File.ReadAllBytes(Shots)[128..]);
        Assert.Equal(Verdicts, Replay([folder.PathOf("adc.bin"), "--set", "input.dtype=f32", .. Settings]));
    }

    [Fact]
    public void Complex_samples_are_rotated_by_the_configured_angle()
    {
        Python("numpy", "np.save(paths[0], a * 1j)", folder.PathOf("iq.npy"));
        Assert.Equal(2, Tool.Run("replay", folder.PathOf("iq.npy")).ExitCode);
        Assert.Equal(Verdicts, Replay([folder.PathOf("iq.npy"), "--set", "input.iq_angle=90", .. Settings]));
    }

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
        Python("os", "os.link(*paths)", copy, link);
        Assert.Equal(exitCode, Tool.Run("replay", copy, option, link).ExitCode);
        Assert.Equal(File.ReadAllBytes(Shots), File.ReadAllBytes(copy));
    }

    [Theory]
    [InlineData("correlator", "threshold of C12, C34")]
    [InlineData("bayes", "threshold of P(code)")]
    public void The_report_plots_survival_and_a_shot_of_each_kind(string detector, string threshold)
    {
        string odd = folder.PathOf("a&b.npy");
        File.Copy(Shots, odd);
        Replay(odd, "--set", "shot.storage=180us", "--set", $"detector.kind={detector}", "--report", folder.PathOf("page.html"));
        string page = File.ReadAllText(folder.PathOf("page.html"));
        Assert.All(
            ["Share of shots not terminated", "Shot 0 of a&amp;b.npy, decode",
                "Shot 1 of a&amp;b.npy, terminate: syndrome", threshold],
            text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public void Shots_played_to_a_monitor_get_the_same_verdicts_there_and_from_its_recording()
    {
        string recording = folder.PathOf("run.smr");
        string samples = $"tcp://127.0.0.1:{Loopback.FreePort()}";
        string[] commands = ["--set", $"link.commands=\"@tcp://127.0.0.1:{Loopback.FreePort()}\""];
        using var monitor = Tool.Start([
            "run", "--record", recording, "--set", $"link.samples=\"@{samples}\"",
            "--set", "link.events=\"\"", "--set", "link.control=\"\"",
            "--set", "link.stall_timeout=60s", .. commands, .. Settings]);
        monitor.WaitFor(samples);
        Assert.Equal(Verdicts, Replay([Shots, "--to", samples, .. commands, .. Settings]));
        monitor.Signal("TERM");
        Assert.Equal(0, monitor.Finish().ExitCode);

        Assert.Equal(
            Verdicts, Replay(recording, "--report", folder.PathOf("page.html"), "--correlators", folder.PathOf("live.npy")));
        Assert.NotEqual(Verdicts, Replay(recording, "--set", "detector.integration=10us"));
        Assert.Contains("numbered 0 to 7", Tool.Run("inspect", recording).Output, StringComparison.Ordinal);
        Assert.Equal(0, Tool.Run("export", recording, "--out", folder.PathOf("back.npy")).ExitCode);
        Assert.Equal(File.ReadAllBytes(Shots)[128..], File.ReadAllBytes(folder.PathOf("back.npy"))[128..]);
        Assert.Equal(128 + 8 * 1800 * 2 * sizeof(float), new FileInfo(folder.PathOf("live.npy")).Length);
    }
}
