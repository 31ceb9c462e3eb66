using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

public sealed class EvidenceTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string, string, int, string> SoundRigs => new(
        from profile in new[] { "default", "realistic", "transmon" }
        from kind in new[] { "correlator", "bayes" }
        from tauMs in new[] { 20, 60, 2000 }
        select (profile, kind, tauMs, profile == "transmon" ? "20us" : "0s"));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("terminate", "60us", 3000)]
    [InlineData("track", "600us", 400)]
    public void Replay_gives_the_verdicts_of_one_decoder_on_any_number_of_threads(string policy, string storage, int shots)
    {
        string path = folder.PathOf("dies.npy");
        string[] plan = [$"--set=shot.storage={storage}", $"--set=shot.on_syndrome={policy}", "--set=noise.depolarising=5000/s"];
        string[] fault = ["--set=emulator.faults=no-signal:X12", $"--set=emulator.fault_shots=[{shots / 5},{shots / 2}]"];
        Assert.Equal(0, Tool.Run(["emulate", "--raw", "--out", path, $"--shots={shots}", .. plan, .. fault]).ExitCode);

        string Replay(int threads) => Tool.Run(["replay", path, "--verdicts=-", $"--threads={threads}", .. plan]).Output;
        string[] verdicts = Replay(threads: 1).Split('\n');

        Assert.Equal(verdicts, Replay(threads: 4).Split('\n'));
        Assert.All(verdicts[((shots / 5) + 40)..(shots / 2)], line => Assert.Contains("\"cause\":\"no-signal\"", line));
        Assert.All(verdicts[((shots / 2) + 20)..], line => Assert.DoesNotContain("no-signal", line));
    }

    [Fact]
    public void The_summary_names_the_cause_and_the_checks_can_be_turned_off()
    {
        string path = folder.PathOf("swapped.npy");
        string[] swapped = Tool.Set("shot.storage=60us", "emulator.faults=swapped-channels");
        Tool.Succeed(["emulate", "--raw", "--out", path, "--shots=200", .. swapped]);

        var result = Tool.Run("replay", path, "--set=shot.storage=60us");
        var off = Tool.Run("replay", path, "--set=shot.storage=60us", "--set=evidence.enabled=false");

        Assert.Contains("FAILING: swapped-channels on X34,Z13", result.Output);
        Assert.Contains("these two cables are exchanged", result.Error);
        Assert.Contains("not tested across shots", off.Output);
        Assert.DoesNotContain("bad-data", off.Output);
    }

    [Fact]
    public void A_tau_m_in_the_wrong_unit_is_named_with_both_figures()
    {
        var result = Tool.Run("replay", QutipData.Path, "--set=shot.storage=180us", "--set=measurement.tau_m=1ms");

        Assert.Matches(@"The noise shows a tau_m of about ([89]00 ns|[12] µs), and it is set to 1 ms", result.Error);
        Assert.Contains("and the storage 180 µs", result.Error);
    }

    [Fact]
    public void A_recording_made_without_these_checks_gets_them_only_when_asked()
    {
        string kept = Repository.PathOf("tests/data/recording-v1.smr");

        Assert.Contains("not tested across shots", Tool.Run("replay", kept).Output);
        Assert.Contains("nothing against the code", Tool.Run("replay", kept, "--set=evidence.enabled=true").Output);
    }

    [Theory]
    [MemberData(nameof(SoundRigs))]
    public void A_sound_rig_passes(string profile, string kind, int tauMs, string t1) =>
        AssertPasses(profile, kind, tauMs, t1, shots: 40_000 / (tauMs + 20), mostLost: 0.01);

    [Theory(Explicit = true)]
    [MemberData(nameof(SoundRigs))]
    public void A_sound_rig_trips_less_than_once_in_100000_shots(string profile, string kind, int tauMs, string t1) =>
        AssertPasses(profile, kind, tauMs, t1, shots: tauMs < 100 ? 200_000 : 20_000, mostLost: 0.003);

    // The monitor is not told of the qubits' errors.
    private static void AssertPasses(string profile, string kind, int tauMs, string t1, int shots, double mostLost)
    {
        var config = Config.Defaults.WithToml(Profiles.Text(profile), profile).WithAssignment($"detector.kind={kind}")
            .Without(SimulationKeys.T1).Without(SimulationKeys.TPhi);
        config = config.With(ShotKeys.Storage, tauMs * config.Measurement().TauM.Mean);
        var noisy = config.WithAssignment($"noise.t1={t1}");
        noisy = noisy.With(SimulationKeys.TPhi, [.. noisy.Get(SimulationKeys.T1)!.Select(time => 2 * time)]);
        long clean = 0;
        long lost = 0;
        var loop = new ClosedLoop(noisy.Rig(seed: 7), config.Monitor(), result =>
        {
            clean += result.Errors.Count == 0 ? 1 : 0;
            lost += result is { Errors.Count: 0, Verdict.Reason: TerminateReason.BadData or TerminateReason.Parity } ? 1 : 0;
        });
        loop.Run(shots);

        long trips = loop.Decoder.Evidence.Trips;
        TestContext.Current.TestOutputHelper!.WriteLine($"{shots} shots, {trips} trips; {lost} of {clean} lost");
        Assert.Equal(0, trips);
        Assert.InRange(lost, 0, Math.Max(1, mostLost * clean));
        Assert.Empty(loop.Warnings.Except(tauMs == 20 ? [FaultCause.ShortStorage] : []));
    }
}
