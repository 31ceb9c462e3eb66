using static SyndromeMonitor.Cli.Tests.QutipReplay;

namespace SyndromeMonitor.Cli.Tests.Commands;

public sealed class ConditionedExportTests : IDisposable
{
    // From raw I and Q to the detector's steps, by the configuration's own numbers.
    private const string Expected = """
        import tomllib
        rig = tomllib.load(open(paths[0], 'rb'))['input']
        raw = np.load(paths[1]).astype(float)
        iq = raw[..., 0::2] - rig['offset'] + 1j * (raw[..., 1::2] - rig['offset_q'])
        signals = (iq * np.exp(-1j * np.radians(rig['iq_angle']))).real / rig['gain']

        """;

    private readonly TempFolder folder = new();

    private string Raw => folder.PathOf("raw.npy");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_transmon_rig_is_projected_normalised_and_decimated_in_every_format()
    {
        string config = Emulate("config/transmon.toml");
        string[] files = [Export(config, "out.npy"), Export(config, "out.h5"), Export(config, "out.csv")];

        Assert.Equal("(4, 687, 4) ['X12', 'X34', 'Z13', 'Z24'] 6.4e-08 6.4e-08", Python("h5py", Expected + """
            steps = signals[:, :1374].reshape(4, 687, 2, 4).mean(2)
            samples, rows = h5py.File(paths[3])['samples'], np.loadtxt(paths[4], delimiter=',', skiprows=1)
            for written in np.load(paths[2]), samples[:], rows[:, 3:].reshape(4, 687, 4):
                np.testing.assert_allclose(written, steps, atol=2e-5)
            print(samples.shape, list(samples.attrs['channels']), samples.attrs['sample_period_s'], rows[1, 2])
            """, [config, Raw, .. files]));
    }

    [Fact]
    public void The_realistic_rig_is_lined_up_unmixed_blanked_and_put_in_order()
    {
        string config = Emulate("config/realistic.toml");
        string untracked = folder.PathOf("untracked.toml");
        var lines = File.ReadLines(config).Where(line => !line.StartsWith("offset_tracking", StringComparison.Ordinal));
        File.WriteAllLines(untracked, lines);

        // The delays are 3, 0, 5 and 1 ticks, and 16 ticks are blanked. In the readout only Z13 and Z24 are unmixed.
        Assert.Equal("6.72e-07", Python("h5py", Expected + """
            lined = np.stack([signals[:, 16 + delay:6745 + delay, column] for column, delay in enumerate([3, 0, 5, 1])], -1)
            leaks, z = np.array(rig['crosstalk']), [0, 3]
            lined[:, :5979] = lined[:, :5979] @ np.linalg.inv(leaks).T
            lined[:, 5979:, z] = lined[:, 5979:, z] @ np.linalg.inv(leaks[z][:, z]).T
            samples = h5py.File(paths[2])['samples']
            np.testing.assert_allclose(samples[:], lined[..., [1, 2, 0, 3]], atol=2e-5)
            print(f"{samples.attrs['start_s']:.6g}")
            """, config, Raw, Export(untracked, "out.h5")));
    }

    [Fact]
    public void Tracked_offsets_come_from_the_shots_before_a_range_and_are_those_of_the_verdicts()
    {
        string config = Emulate("config/realistic.toml");
        string table = folder.PathOf("verdicts.csv");
        Tool.Succeed("replay", Raw, "--config", config, "--verdicts", table);

        Assert.Equal("True", Python("pandas", """
            whole, means = np.load(paths[0]), pandas.read_csv(paths[2])[['readout_z13', 'readout_z24']]
            np.testing.assert_allclose(whole[:, -750:, 2:].mean(1), means, atol=6e-5)
            print(np.array_equal(np.load(paths[1]), whole[2:]))
            """, Export(config, "whole.npy"), Export(config, "part.npy", "--shots=2:"), table));
    }

    [Fact]
    public void A_sample_that_is_no_number_spoils_only_the_steps_near_it()
    {
        string output = folder.PathOf("out.npy");
        Python("os", "a[1, 500, 0] = np.nan; np.save(paths[0], a)", Raw);
        Tool.Succeed(
            "export", Raw, "--conditioned", "--set=input.decimate=2", "--set=input.delay=['0ns','0ns','0ns','200ns']",
            "--out", output);

        Assert.Equal("", Python("os", """
            steps = np.concatenate([a[:, :-2, :3], a[:, 2:, 3:]], -1).reshape(8, 999, 2, 4).mean(2)
            steps[1, 249:251] = np.nan
            np.testing.assert_allclose(np.load(paths[0]), steps, atol=2e-5)
            """, output));
    }

    private string Emulate(string example)
    {
        string config = Repository.PathOf(example);
        Tool.Succeed("emulate", "--config", config, "--shots=4", "--raw", "--out", Raw);
        return config;
    }

    private string Export(string config, string name, params string[] options)
    {
        Tool.Succeed(["export", Raw, "--conditioned", "--config", config, "--out", folder.PathOf(name), .. options]);
        return folder.PathOf(name);
    }
}
