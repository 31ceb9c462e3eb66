using static SyndromeMonitor.Cli.Tests.QutipReplay;

namespace SyndromeMonitor.Cli.Tests.Commands.Replay;

public sealed class ReplayResultTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Times_and_readout_means_are_those_of_NumPy_in_both_forms_and_on_any_number_of_threads()
    {
        string[] rig = ["--config", Repository.PathOf("config/transmon.toml")];
        string[] paths = [folder.PathOf("raw.npy"), folder.PathOf("one.csv"), folder.PathOf("three.jsonl")];
        Tool.Succeed(["emulate", "--shots=800", "--raw", "--out", paths[0], .. rig]);
        Tool.Succeed(["replay", paths[0], "--threads=1", "--verdicts", paths[1], .. rig]);
        Tool.Succeed(["replay", paths[0], "--threads=3", "--verdicts", paths[2], .. rig]);

        Assert.Equal("['bad-data', 'decode', 'parity']", Python("pandas", """
            table, lines = pandas.read_csv(paths[1]), pandas.read_json(paths[2], lines=True, precise_float=True)
            pandas.testing.assert_frame_equal(table[lines.columns], lines, rtol=1e-12, atol=0)
            np.testing.assert_allclose(table[['time', 'error_time']], table[['tick', 'error_tick']] * 32e-9, rtol=1e-12)
            raw = np.load(paths[0])[:, 1000:].mean(1)
            iq = raw[:, 4::2] + 1j * raw[:, 5::2] - [430 + 1750j, -2100 + 90j]
            means = (iq * np.exp(-1j * np.radians([12, 58]))).real / [465, 380]
            means[table.tick < 1374] = np.nan
            np.testing.assert_allclose(table[['readout_z13', 'readout_z24']], means, atol=6e-5)
            print(sorted(set(table.reason.fillna('decode')[table.readout_z13.notna()])))
            """, paths));
    }

    [Fact]
    public void The_JSON_summary_counts_the_reference_verdicts()
    {
        string summary = folder.PathOf("summary.json");
        File.WriteAllText(summary, Tool.Succeed(["replay", QutipData.Path, "--json", .. Settings]).Output);

        Assert.Equal("1 16000 passing []", Python("json", """
            summary, verdicts = json.load(open(paths[0])), [json.loads(line) for line in open(paths[1])]
            decoded = sum(verdict['cmd'] == 'decode' for verdict in verdicts)
            assert [summary[key] for key in ('shots', 'decoded', 'terminated')] == [8, decoded, 8 - decoded]
            assert sum(outcome['share'] for outcome in summary['outcomes']) == 1
            for outcome in summary['outcomes']:
                alike = [all(v.get(key) == outcome[key] for key in ('cmd', 'reason', 'syndrome', 'gauge')) for v in verdicts]
                assert outcome['shots'] == sum(alike)
            assert [v['time'] for v in summary['first_verdicts']] == [v['tick'] / 1e7 for v in verdicts]
            print(summary['version'], summary['ticks'], summary['evidence']['state'], summary['warnings'])
            """, summary, Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl")));
    }

    [Fact]
    public void The_summary_and_the_verdicts_cannot_share_standard_output()
    {
        var result = Tool.Run("replay", QutipData.Path, "--json", "--verdicts", "-");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
    }
}
