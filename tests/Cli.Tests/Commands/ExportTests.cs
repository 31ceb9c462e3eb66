using static SyndromeMonitor.Cli.Tests.QutipReplay;

namespace SyndromeMonitor.Cli.Tests.Commands;

public sealed class ExportTests : IDisposable
{
    private static readonly string Shots = QutipData.Path;
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("out.npy", "2:5", "np.load(paths[0])")]
    [InlineData("out.h5", "-2:", "h5py.File(paths[0])['samples'][:]")]
    [InlineData("out.csv", ":2", "np.loadtxt(paths[0], 'f4', delimiter=',', skiprows=1)[:, -4:].reshape(-1, 2000, 4)")]
    public void Python_reads_back_the_very_samples_of_a_range(string name, string range, string read)
    {
        Assert.Equal(
            0, Tool.Run("export", Shots, "--shots", range, "--set", "input.gain=5", "--out", folder.PathOf(name)).ExitCode);
        Assert.Equal(
            "float32 True", Python("h5py", $"b = {read}; print(b.dtype, np.array_equal(b, a[{range}]))", folder.PathOf(name)));
    }

    [Theory]
    [InlineData("out.h5")]
    [InlineData("out.csv")]
    public void An_export_keeps_its_shots_channel_names_and_sample_period(string name)
    {
        string path = folder.PathOf(name);
        Assert.Equal(0, Tool.Run("export", Shots, "--set", "input.sample_period=100ns", "--out", path).ExitCode);
        Assert.Equal(Verdicts, VerdictsOf([path, "--set", "input.channels=['Z24', 'X12', 'Z13', 'X34']", .. Settings]));
        Assert.Contains("100 ns, from", Tool.Run("inspect", path).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("8", "out.npy", "shots 0 to 7")]
    [InlineData("3:3", "out.npy", "shots 0 to 7")]
    [InlineData("1-3", "out.npy", "FIRST:END")]
    [InlineData("1", "out.xlsx", ".npy, .h5, .hdf5 or .csv")]
    public void A_wrong_range_or_format_is_refused_and_writes_nothing(string range, string name, string remedy)
    {
        var result = Tool.Run("export", Shots, "--shots", range, "--out", folder.PathOf(name));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(remedy, result.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_recordings_shorter_shots_are_filled_up_with_NaN_in_arrays_and_not_in_CSV()
    {
        string[] paths = [folder.PathOf("out.npy"), folder.PathOf("out.h5"), folder.PathOf("out.csv")];
        string recording = Repository.PathOf("tests/data/recording-v1.smr");
        Assert.All(paths, path => Assert.Equal(0, Tool.Run("export", recording, "--out", path).ExitCode));
        Assert.Equal("True True True", Python("h5py", """
            b, rows = np.load(paths[0]), np.loadtxt(paths[2], 'f4', delimiter=',', skiprows=1)[:, -4:]
            kept = ~np.isnan(b).all(2)
            print(not kept.all(), np.array_equal(b[kept], rows), np.array_equal(b, h5py.File(paths[1])['samples'], True))
            """, paths));
    }

    [Theory]
    [InlineData(":", "[100, 101, 102, 103, 104, 105] [0, 1, 2, 3, 4, 5] 100ns")]
    [InlineData("1:5", "[101, 102, 103, 104] [0, 1, 2, 3] 100ns")]
    public void A_recordings_HDF5_holds_its_numbers_verdicts_and_configuration_and_is_read_back(string range, string expected)
    {
        string[] paths =
            [folder.PathOf("out.h5"), folder.PathOf("back.npy"), Repository.PathOf("tests/data/recording-v1.verdicts.jsonl")];
        Tool.Succeed("export", Repository.PathOf("tests/data/recording-v1.smr"), "--shots", range, "--out", paths[0]);
        Tool.Succeed("export", paths[0], "--out", paths[1]);

        Assert.Equal(expected, Python("h5py", $$"""
            import json, tomllib
            file = h5py.File(paths[0])
            table = {name: (v.asstr() if v.dtype == object else v)[:] for name, v in file['verdicts'].items()}
            for row, line in enumerate(open(paths[2]).readlines()[{{range}}]):
                assert all(table[key][row] == value for key, value in json.loads(line).items())
            assert np.array_equal(table['time'], table['tick'] / 1e7)
            assert np.array_equal(np.load(paths[1]), file['samples'], True)
            period = tomllib.loads(file.attrs['configuration'])['input']['sample_period']
            print(file['shot'][:].tolist(), table['row'].tolist(), period)
            """, paths));
    }

    [Fact]
    public void Inspect_lists_a_file_that_is_no_trace_and_says_why()
    {
        File.WriteAllText(folder.PathOf("scope.csv"), "Model,[red]Scope\ntime (ns),CH1,CH2\n0,1.5,2.5\n1,0.5,3.5\n");
        var result = Tool.Run("inspect", folder.PathOf("scope.csv"));
        Assert.Equal(0, result.ExitCode);
        Assert.All(["CH2", "[red]Scope", "two channels found, four needed"],
            text => Assert.Contains(text, result.Output, StringComparison.Ordinal));
    }
}
