using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Arrays;

public sealed class LabFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("links", "h5py")]
    [InlineData("times", "h5py")]
    [InlineData("columns", "h5py")]
    [InlineData("records", "h5py")]
    [InlineData("pandas", "pandas, tables")]
    [InlineData("packing", "h5py, netCDF4")]
    [InlineData("unfinished", "h5py")]
    public void A_file_as_labs_write_it_is_read_right_or_refused_with_the_reason(string family, string modules) =>
        Assert.All(Make(family, modules), made =>
        {
            string path = folder.PathOf(made.File);
            if (made.Refusal is { } reason)
            {
                Assert.Contains(reason, Samples.Refusal(path, made.Options), StringComparison.Ordinal);
                return;
            }

            using var source = TraceFiles.Open(path, made.Options);
            Assert.Equal(made.Shape, new[] { source.Shots, source.Ticks, source.Columns });
            Assert.Equal(made.Period, source.Period?.Seconds);
            Assert.Contains(made.Reading ?? "", source.Reading, StringComparison.Ordinal);
            Assert.Equal(made.Warning is null ? 0 : 1, source.Warnings.Count);
            Assert.Contains(made.Warning ?? "", string.Concat(source.Warnings), StringComparison.Ordinal);
            byte[] expected = File.ReadAllBytes(path + ".expected");
            Assert.True(MemoryMarshal.Cast<byte, double>(expected).SequenceEqual(Samples.Of(source)), "The samples differ.");
        });

    [Theory]
    [InlineData("links", "h5py")]
    [InlineData("times", "h5py")]
    [InlineData("records", "h5py")]
    [InlineData("pandas", "pandas, tables")]
    public void A_damaged_one_is_read_or_refused_and_never_crashes(string family, string modules)
    {
        var random = new Random(4);
        foreach (var made in Make(family, modules).Where(made => !made.File.Contains("long", StringComparison.Ordinal)))
        {
            byte[] whole = File.ReadAllBytes(folder.PathOf(made.File));
            for (int i = 0; i < 15; i++)
            {
                int structureBytes = made.File.EndsWith(".h5", StringComparison.Ordinal) ? 4000 : 250;
                File.WriteAllBytes(folder.PathOf("damaged"), Mutation.Of(whole, random, structureBytes));
                Mutation.IsRefused(folder.PathOf("damaged"), made.Options);
            }
        }
    }

    [Fact]
    public void Files_of_one_channel_each_may_hold_their_times_too()
    {
        string script = "import sys, numpy as n\nfor k, p in enumerate(sys.argv[1:]): "
            + "n.save(p, [n.arange(20) * 4e-8, (n.arange(20) * (k + 2)) % 7 % 3])";
        string[] paths = [.. Code.BaconShor4.Channels.Select(name => folder.PathOf(name + ".npy"))];
        Assert.Equal(0, ChildProcess.Run(OutsideTool.Python("numpy"), ["-c", script, .. paths]).ExitCode);
        using var source = TraceFiles.OpenTogether(paths, new())!;
        Assert.Equal(4e-8, source.Period?.Seconds);
        Assert.Equal(Enumerable.Range(0, 80).Select(i => (double)(i / 4 * (i % 4 + 2) % 7 % 3)), Samples.Of(source));
    }

    private List<LabFile> Make(string family, string modules)
    {
        string script = Repository.PathOf("tests/Storage.Tests/make_lab_files.py");
        var result = ChildProcess.Run(OutsideTool.Python(modules), "-B", script, family, folder.Root);
        Assert.True(result.ExitCode == 0, result.Error);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<LabFile>(line, JsonSerializerOptions.Web)!)];
    }

    private sealed record LabFile(
        string File, long[]? Shape, string? Axes, string? Datasets, double? Period, string? Reading, string? Warning,
        string? Refusal)
    {
        public TraceOptions Options => new() { Axes = Axes, Datasets = Datasets };
    }
}
