using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

/// <summary>Shots of the three-qubit code in which shot n has a flip of qubit n mod 4 at tick 200; of qubit 0, none.</summary>
public sealed class CorrectingReplayTests : IDisposable
{
    private const int Ticks = 500;
    private const int FlipTick = 200;
    private static readonly string[] Settings =
        Tool.Set("code.name=bit-flip-3", "measurement.tau_m=200ns", "detector.false_alarm_rate=0.1/s");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_flip_gets_one_correction_soon_after_it_and_the_frame_keeps_it()
    {
        string table = folder.PathOf("verdicts.jsonl");

        var result = Tool.Succeed(["replay", Shots(4), .. Settings, "--corrections", "-", "--verdicts", table]);

        var corrections = Lines(result.Output);
        Assert.Equal(["cmd", "shot", "tick", "pauli", "qubit", "time"], corrections[0].Select(entry => entry.Key));
        Assert.Equal(
            ["correct 1 X1", "correct 2 X2", "correct 3 X3"],
            corrections.Select(line => $"{line["cmd"]} {line["shot"]} {line["pauli"]}{line["qubit"]}"));
        Assert.All(corrections, line => Assert.InRange((int)line["tick"]!, FlipTick, FlipTick + 50));
        Assert.Equal(
            ["[] 0", "[\"X1\"] 1", "[\"X2\"] 1", "[\"X3\"] 1"],
            Lines(File.ReadAllText(table)).Select(line => $"{line["frame"]!.ToJsonString()} {line["corrections"]}"));
    }

    [Theory]
    [InlineData("detector.false_alarm_rate=1e8/s", "can come no nearer")]
    [InlineData("detector.confidence=0.6", "decides it")]
    public void A_rate_of_false_corrections_that_will_not_be_had_is_warned_of(string setting, string reason)
    {
        Assert.Contains(reason, Tool.Succeed(["replay", Shots(1), .. Settings, "--set", setting]).Error);
        Assert.DoesNotContain("false_alarm_rate", Tool.Succeed(["replay", Shots(1), .. Settings]).Error);
    }

    [Fact]
    public void A_shot_of_nine_qubits_gets_its_frame_six_signs_and_a_waveform_through_the_readout()
    {
        string shots = folder.PathOf("nine.npy");
        string waveform = folder.PathOf("waveform.npy");
        string[] nine = Tool.Set("code.name=bacon-shor-9", "shot.storage=200us", "shot.readout=20us");
        Tool.Succeed(["emulate", "--shots=1", "--raw", "--out", shots, "--set=emulator.inject=X5@20us", .. nine]);

        var verdict = Lines(Tool.Succeed(["replay", shots, .. nine, "--verdicts", "-", "--correlators", waveform]).Output)[0];

        Assert.Equal("[\"X4\"]", verdict["frame"]!.ToJsonString());
        Assert.Matches("^[-+]{6}$", (string)verdict["gauge"]!);
        float[] values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(waveform).AsSpan(128)).ToArray();
        Assert.Equal(2200 * 4, values.Count(value => value is >= 0 and <= 1.001f));
    }

    // More shots than one batch holds.
    [Fact]
    public void Any_number_of_threads_gives_the_same_tables()
    {
        string shots = Shots(1030);
        string Replay(string threads)
        {
            string table = folder.PathOf($"{threads}.csv");
            string[] options = ["--threads", threads, "--verdicts", "-", "--corrections", table];
            return Tool.Succeed(["replay", shots, .. Settings, .. options]).Output + File.ReadAllText(table);
        }

        Assert.Equal(Replay("1"), Replay("2"));
    }

    [Fact]
    public void The_summary_the_page_and_the_waveform_file_tell_of_the_corrections()
    {
        string page = folder.PathOf("page.html");
        string waveform = folder.PathOf("waveform.npy");

        var result = Tool.Succeed(["replay", Shots(6), .. Settings, "--json", "--report", page, "--correlators", waveform]);

        var summary = JsonNode.Parse(result.Output)!;
        Assert.Equal([2, 1, 1], summary["corrections"]!.AsArray().Select(entry => (int)entry!["count"]!));
        Assert.Equal(
            ["[] 2", "[\"X1\"] 2", "[\"X2\"] 1", "[\"X3\"] 1"],
            summary["frames"]!.AsArray().Select(entry => $"{entry!["frame"]!.ToJsonString()} {entry["shots"]}"));
        Assert.Contains("Shot 1 of shots.npy, decode at tick 499: frame X1", File.ReadAllText(page), StringComparison.Ordinal);
        Assert.Equal(128 + (6 * Ticks * 2 * sizeof(float)), new FileInfo(waveform).Length);
    }

    [Fact]
    public void A_running_monitor_sends_the_same_corrections_back()
    {
        string shots = Shots(4);
        var settings = MonitorSettings.For(Code.BitFlip3);
        using var monitor = InProcessMonitor.Start(settings with { Measurement = new() { TauM = 200e-9 } });
        string[] replay = ["replay", shots, .. Settings[..2], "--corrections", "-"];

        var played = Tool.Succeed(
            [.. replay, "--flat-out", $"--to={monitor.Link.Samples.Mirror}", $"--set=link.commands={monitor.Link.Commands}"]);

        Assert.NotEmpty(played.Output);
        Assert.Equal(Tool.Succeed(replay).Output, played.Output);
    }

    [Fact]
    public void Conditioned_signals_come_in_the_order_of_the_code()
    {
        string table = folder.PathOf("signals.csv");
        string[] swapped =
            Tool.Set("input.channels=[\"Z23\",\"Z12\"]", "input.gain=[2,1]", "input.decimate=250", "measurement.tau_m=1ms");

        Tool.Succeed(["export", Shots(3), .. Settings[..1], .. swapped, "--conditioned", "--shots", "1", "--out", table]);

        // The file's first column is −1 by then, and its second +1.
        string[][] rows = [.. File.ReadLines(table).Select(line => line.Split(','))];
        Assert.Equal(["Z12", "Z23"], rows[0][^2..]);
        Assert.Equal(1, double.Parse(rows[2][^2], null), 0.3);
        Assert.Equal(-0.5, double.Parse(rows[2][^1], null), 0.15);
    }

    [Theory]
    [InlineData("--corrections - --verdicts -", "share standard output")]
    [InlineData("--corrections - --json", "share standard output")]
    [InlineData("--corrections IN", "would overwrite")]
    public void An_output_that_would_spoil_another_file_is_refused(string options, string reason)
    {
        string shots = Shots(3);

        var result = Tool.Run(["replay", shots, .. Settings, .. options.Split(' ').Select(word => word == "IN" ? shots : word)]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_four_qubit_code_says_that_it_has_no_corrections()
    {
        var result = Tool.Run("replay", QutipData.Path, "--corrections", folder.PathOf("none.jsonl"));

        Assert.Contains("does not apply to bacon-shor-4", result.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_file_of_another_code_names_that_code()
    {
        string shots = Shots(3);

        Assert.Matches("code.name=bit-flip-3", Tool.Run("replay", shots).Error);
        Assert.Matches("code.name=bacon-shor-4", Tool.Run(["replay", QutipData.Path, .. Settings]).Error);
        Assert.Matches("code.name=bit-flip-3(?s).*Z23", Tool.Succeed("inspect", shots).Output);
    }

    private static JsonObject[] Lines(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!.AsObject())];

    private string Shots(int count)
    {
        string path = folder.PathOf("shots.npy");
        using var writer = new NpyWriter(path, SampleType.F32, Ticks, 2);
        var random = new Random(5);
        float[] samples = new float[2 * Ticks];
        for (int shot = 0; shot < count; shot++)
        {
            for (int index = 0; index < samples.Length; index++)
            {
                // Channel 0 holds qubits 1 and 2, and channel 1 qubits 2 and 3. The noise has a variance of τm over the period.
                bool odd = index / 2 >= FlipTick && (shot % 4) - (index % 2) is 1 or 2;
                double noise = 2 * Math.Sqrt(-Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
                samples[index] = (float)((odd ? -1 : 1) + noise);
            }

            writer.Write<float>(samples);
        }

        return path;
    }
}
