using System.Globalization;
using System.Text.Json.Nodes;
using static SyndromeMonitor.Cli.Tests.QutipReplay;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

public sealed class ReplayTests : IDisposable
{
    private static readonly string Shots = QutipData.Path;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void QuTiPs_shots_get_their_verdicts_and_each_file_counts_from_0() =>
        Assert.Equal(Verdicts.Concat(Verdicts), VerdictsOf([Shots, Shots, .. Settings]));

    [Fact]
    public void The_Bayesian_detector_decodes_the_same_shots_as_the_correlator()
    {
        var result = Tool.Succeed("replay", Shots, "--set=detector.kind=bayes", "--set=shot.storage=180us", "--verdicts=-");

        JsonNode[] expected = [.. QutipData.ReadVerdicts().Select(line => JsonNode.Parse(line)!)];
        JsonNode[] verdicts = [.. result.Output.Trim().Split('\n').Select(line => JsonNode.Parse(line)!)];
        static (string?, string?) Outcome(JsonNode verdict) => ((string?)verdict["cmd"], (string?)verdict["gauge"]);
        Assert.Equal(expected.Select(Outcome), verdicts.Select(Outcome));

        // The decoded shots hold no error, so none may look likelier to hold one than not.
        Assert.All(
            verdicts.Where(verdict => verdict["gauge"] is not null),
            verdict => Assert.InRange((double)verdict["late_error"]!, 0, 0.5));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_correlators_are_SciPys_for_the_whole_storage_phase(int decimation)
    {
        string[] filter = Tool.Set("detector.tau_c=250ns", $"input.decimate={decimation}");
        VerdictsOf([Shots, .. Settings, .. filter, "--correlators", folder.PathOf("c.npy")]);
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
        string[] verdicts = VerdictsOf([folder.PathOf("nan.npy"), .. Settings, "--correlators", folder.PathOf("c.npy")]);
        Assert.Contains("cause=not-finite", verdicts[2], StringComparison.Ordinal);
        Assert.Equal("(8, 1800, 2) [2 7]", Python(
            "numpy", "c = np.load(paths[0]); print(c.shape, np.isnan(c).any((1, 2)).nonzero()[0])", folder.PathOf("c.npy")));
    }

    [Fact]
    public void The_files_sample_period_is_used_and_may_not_contradict_the_configuration()
    {
        string slow = folder.PathOf("slow.npz");
        Python("numpy", "np.savez(paths[0], shots=a, dt=2e-7)", slow);
        string[] doubled = Tool.Set("shot.storage=360us", "detector.integration=70us", "measurement.tau_m=2us");
        Assert.Equal(Verdicts, VerdictsOf([slow, .. doubled]));
        var refusal = Tool.Run("replay", slow, "--set", "input.sample_period=100ns");
        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains(
            "dt gives a sample period of 200 ns, but input.sample_period is 100 ns", refusal.Error, StringComparison.Ordinal);
        Assert.Equal(Verdicts, VerdictsOf([slow, "--ignore-time", .. Settings]));
    }

    [Fact]
    public void Falling_back_on_the_default_sample_period_is_said_once()
    {
        string bare = folder.PathOf("bare.npy");
        Python("numpy", "np.save(paths[0], a)", bare);
        Assert.Equal(1, Tool.Run("replay", bare, bare).Error.AsSpan().Count("sample period, so 100 ns is assumed"));
        Assert.DoesNotContain(
            "is assumed", Tool.Run("replay", bare, "--set", "input.sample_period=100ns").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Bare_samples_take_their_type_and_shots_from_the_configuration()
    {
        File.WriteAllBytes(folder.PathOf("adc.bin"), QutipData.ReadSamples());
        Assert.Equal(Verdicts, VerdictsOf([folder.PathOf("adc.bin"), "--set", "input.dtype=f32", .. Settings]));
    }

    [Fact]
    public void Complex_samples_are_rotated_by_the_configured_angle()
    {
        Python("numpy", "np.save(paths[0], a * 1j)", folder.PathOf("iq.npy"));
        Assert.Equal(2, Tool.Run("replay", folder.PathOf("iq.npy")).ExitCode);
        Assert.Equal(Verdicts, VerdictsOf([folder.PathOf("iq.npy"), "--set", "input.iq_angle=90", .. Settings]));
    }

    [Theory]
    [InlineData("correlator", "threshold of C12, C34")]
    [InlineData("bayes", "threshold of P(code)")]
    public void The_report_plots_survival_and_a_shot_of_each_kind(string detector, string threshold)
    {
        string odd = folder.PathOf("a&b.npy");
        File.Copy(Shots, odd);
        VerdictsOf(odd, "--set=shot.storage=180us", $"--set=detector.kind={detector}", "--report", folder.PathOf("page.html"));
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
        Assert.Equal(Verdicts, VerdictsOf([Shots, "--to", samples, .. commands, .. Settings]));
        monitor.Signal("TERM");
        Assert.Equal(0, monitor.Finish().ExitCode);

        Assert.Equal(
            Verdicts, VerdictsOf(recording, "--report", folder.PathOf("page.html"), "--correlators", folder.PathOf("live.npy")));
        Assert.NotEqual(Verdicts, VerdictsOf(recording, "--set", "detector.integration=10us"));
        Assert.Contains("numbered 0 to 7", Tool.Run("inspect", recording).Output, StringComparison.Ordinal);
        Assert.Equal(0, Tool.Run("export", recording, "--out", folder.PathOf("back.npy")).ExitCode);
        Assert.Equal(QutipData.ReadSamples(), File.ReadAllBytes(folder.PathOf("back.npy"))[128..]);
        Assert.Equal(128 + 8 * 1800 * 2 * sizeof(float), new FileInfo(folder.PathOf("live.npy")).Length);
    }
}
