using static SyndromeMonitor.Cli.Tests.QutipReplay;

namespace SyndromeMonitor.Cli.Tests.Traces;

/// <summary>Files that say beside their arrays which channel is which, or where time runs.</summary>
public sealed class LabelledFileTests : IDisposable
{
    private const string Shuffle = "a = a[:7]; b, names = a[..., [2, 0, 3, 1]], ['Z13', 'X12', 'Z24', 'X34']\n";
    private readonly TempFolder folder = new();

    private string Made => folder.PathOf("made.npz");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("f['raw'] = b; f['channels'] = ['adc_' + name for name in names]")]
    [InlineData("f['data/raw'] = b; f['meta/channels'] = names")]
    [InlineData("f['data/raw'] = b; f.create_group('meta').attrs['channels'] = names")]
    [InlineData("for k in range(4): f[f'ch{k}'] = b[..., k]; f[f'ch{k}'].attrs['name'] = names[k]")]
    [InlineData("for k in range(4): f[f'ch{k}'] = b[..., k]; f.attrs['channels'] = names")]
    [InlineData("f['new/raw'] = a; f['old/spectrum'] = np.zeros(500); f['old/channels'] = names")]
    public void The_channels_go_by_the_names_that_belong_to_the_trace(string script)
    {
        Python("h5py", $"{Shuffle}with h5py.File(paths[0], 'w') as f:\n    {script}", Made);
        Assert.Equal(Verdicts[..7], VerdictsOf([Made, .. Settings]));
    }

    [Theory]
    [InlineData("I=np.zeros_like(b), Q=b")]
    [InlineData("raw_imag=b, raw_real=np.zeros_like(b)")]
    public void An_array_of_I_and_one_of_Q_make_one_trace(string arrays)
    {
        Python("numpy", $"{Shuffle}np.savez(paths[0], {arrays}, channels=names)", Made);
        Assert.Equal(Verdicts[..7], VerdictsOf([Made, "--set", "input.iq_angle=90", .. Settings]));
    }

    [Fact]
    public void An_output_does_not_replace_a_file_that_the_input_links_to()
    {
        string part = folder.PathOf("part.h5");
        const string Script = """
            with h5py.File(paths[1], 'w') as f: f['raw'] = a
            with h5py.File(paths[0], 'w') as f: f['raw'] = h5py.ExternalLink('part.h5', '/raw')
            """;
        Python("h5py", Script, Made, part);
        byte[] before = File.ReadAllBytes(part);

        var result = Tool.Run("export", Made, "--shots", "0", "--out", part);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("would overwrite", result.Error, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(part));
    }

    [Fact]
    public void Eight_shots_in_each_of_four_arrays_are_among_the_readings_offered()
    {
        Python("numpy", "np.savez(paths[0], *a.transpose(2, 0, 1))", Made);
        Assert.Contains("--dataset \"arr_0,arr_1,arr_2,arr_3\"", Tool.Run("replay", Made).Error, StringComparison.Ordinal);
        Assert.Equal(Verdicts, VerdictsOf([Made, "--dataset", "arr_0,arr_1,arr_2,arr_3", .. Settings]));
    }

    [Fact]
    public void An_array_with_a_column_of_times_gives_the_verdicts_of_its_channels()
    {
        Python("numpy", "np.savez(paths[0], np.c_[np.tile(np.arange(2000) * 1e-7, len(a)), a.reshape(-1, 4)])", Made);
        Assert.Equal(Verdicts, VerdictsOf([Made, .. Settings]));
    }

    [Fact]
    public void Pickled_names_get_a_warning()
    {
        Python("numpy", Shuffle + "np.savez(paths[0], raw=b, channels=np.array(names, object))", Made);
        Assert.Contains("If it names the channels", Tool.Run("replay", Made).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Times_along_the_first_axis_make_the_axes_ambiguous()
    {
        Python("numpy", "np.savez(paths[0], raw=np.concatenate([a, a, a]).transpose(1, 2, 0), t=np.arange(2000) * 1e-7)", Made);
        var refusal = Tool.Run("replay", Made);
        Assert.Equal(2, refusal.ExitCode);
        Assert.Contains("--axes tick,channel,shot", refusal.Error, StringComparison.Ordinal);
        Assert.Equal(Verdicts, VerdictsOf([Made, "--axes", "tick,channel,shot", .. Settings])[..8]);
    }
}
