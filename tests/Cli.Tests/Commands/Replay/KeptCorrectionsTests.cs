using SyndromeMonitor.Cli.Commands.Run;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

/// <summary>
/// A recording and a verdict table of the three-qubit code that a pyzmq rig once caused. Every release must read them.
/// Shot 10 has no error. The others have one at tick 100: X2 in 11, X1 in 12 with a pulse at 250, and X3 in 13 before a gap.
/// </summary>
public sealed class KeptCorrectionsTests : IDisposable
{
    private static readonly string Recording = Repository.PathOf("tests/data/recording-v1-bit-flip-3.smr");
    private static readonly string Table = Repository.PathOf("tests/Cli.Tests/Data/verdicts-correcting-version-1.csv");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_replays_to_its_live_verdicts_without_a_configuration()
    {
        string replayed = folder.PathOf("replayed.csv");

        Tool.Succeed("replay", Recording, "--verdicts", replayed, "--report", folder.PathOf("page.html"));

        Assert.Equal(WithoutProbabilities(Table), WithoutProbabilities(replayed));
        Assert.Contains("pulse applied", File.ReadAllText(folder.PathOf("page.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void Played_to_a_monitor_it_reports_its_pulse_again()
    {
        var settings = MonitorSettings.For(Code.BitFlip3);
        using var monitor = InProcessMonitor.Start(
            settings with { Input = settings.Input with { Gain = 100 }, Measurement = new() { TauM = 200e-9 } });
        string played = folder.PathOf("played.csv");

        Tool.Succeed(
            "replay", Recording, "--flat-out", "--verdicts", played,
            $"--to={monitor.Link.Samples.Mirror}", $"--set=link.commands={monitor.Link.Commands}");

        // The last shot is played up to its gap.
        Assert.Equal(WithoutProbabilities(Table)[..^1], WithoutProbabilities(played)[..^1]);
    }

    [Fact]
    public void An_export_keeps_its_corrections_and_pulses_and_a_replay_of_that_warns_of_them()
    {
        string export = folder.PathOf("run.h5");

        var result = Tool.Succeed("export", Recording, "--out", export);

        Assert.Contains("applied 1 pulse(s)", result.Error, StringComparison.Ordinal);
        Assert.Equal(
            "['', 'X2', '', ''] [0, 1, 1, 1] [[1, 2, 3], [11, 12, 13], [2, 1, 3]] [[2], [12], [1]] [250]",
            QutipReplay.Python("h5py", """
                f = h5py.File(paths[0])
                tables = [[f[group][key][:].tolist() for key in ("row", "shot", "qubit")] for group in ("corrections", "pulses")]
                verdicts = f["verdicts/frame"].asstr()[:].tolist(), f["verdicts/corrections"][:].tolist()
                print(*verdicts, *tables, f["pulses/tick"][:].tolist())
                """, export));
        Assert.Matches("lists 1 pulse", Tool.Succeed("replay", export, "--set=code.name=bit-flip-3").Error);
    }

    [Fact]
    public void Only_the_verdicts_of_a_correcting_code_may_be_added_to_its_table()
    {
        var earlier = new EarlierVerdicts(Table);

        earlier.CheckCanBeContinued(VerdictColumns.Of(Code.BaconShor9));
        Assert.Throws<InputException>(() => earlier.CheckCanBeContinued(VerdictColumns.Of(Code.BaconShor4)));
        Assert.Throws<InputException>(() => earlier.CheckCanBeContinued(VerdictColumns.Corrections));
    }

    // A better tracker may weigh the same samples differently.
    private static string[] WithoutProbabilities(string table)
    {
        string[][] rows = [.. File.ReadLines(table).Select(line => line.Split(','))];
        bool IsKept(string _, int column) => rows[0][column] is not ("late_error" or "logical_error");
        return [.. rows.Select(row => string.Join(',', row.Where(IsKept)))];
    }
}
