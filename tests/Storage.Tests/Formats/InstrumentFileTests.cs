using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Formats;

/// <summary>Reads the files of make_instrument_files.py.</summary>
public sealed class InstrumentFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("wav")]
    [InlineData("level4")]
    [InlineData("container")]
    [InlineData("text")]
    public void A_file_is_read_sample_for_sample_and_warned_of_only_if_it_is_damaged(string family) => Assert.All(
        Make(family),
        made =>
        {
            using var source = TraceFiles.Open(folder.PathOf(made.File), made.Options);
            Assert.Equal(made.Shape, new[] { source.Shots, source.Ticks, source.Columns });
            Assert.Equal(made.Period, source.Period?.Seconds);
            Assert.Equal(made.Type ?? WireNames.Types[source.Type], WireNames.Types[source.Type]);
            Assert.Equal(Expected(made.File), Samples.Of(source));
            Assert.Equal(made.Warning is null ? 0 : 1, source.Warnings.Count);
            Assert.All(source.Warnings, warning => Assert.Contains(made.Warning!, warning, StringComparison.Ordinal));
        });

    [Theory]
    [InlineData("wav", 70)]
    [InlineData("level4", 50)]
    [InlineData("container", 500)]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string family, int structureBytes)
    {
        var random = new Random(3);
        int refused = 0;
        foreach (var made in Make(family))
        {
            byte[] whole = File.ReadAllBytes(folder.PathOf(made.File));
            for (int i = 0; i < 60; i++)
            {
                File.WriteAllBytes(folder.PathOf("damaged"), Mutation.Of(whole, random, structureBytes));
                refused += Mutation.IsRefused(folder.PathOf("damaged"), made.Options) ? 1 : 0;
            }
        }

        Assert.True(refused > 100, $"Only {refused} were refused.");
    }

    [Fact]
    public void A_known_format_is_named_whatever_type_is_given() => Assert.All(Make("foreign"), made =>
    {
        foreach (var raw in new RawLayout[] { new(), new() { Type = "i8" }, new() { ConfiguredType = "i8" } })
        {
            string refusal = Samples.Refusal(folder.PathOf(made.File), new() { Raw = raw });
            Assert.Contains(made.File.Split('.')[0], refusal[folder.PathOf(made.File).Length..], StringComparison.Ordinal);
        }
    });

    [Theory]
    [InlineData("wav", "i2.wav", "WAV", 44)]
    [InlineData("level4", "complex.mat", "MATLAB v4", 23)]
    public void A_format_that_is_read_is_bare_samples_only_if_its_header_is_skipped(
        string family, string name, string format, long headerBytes)
    {
        Make(family);
        string path = folder.PathOf(name);
        Assert.Equal(Expected(name), Samples.Of(path, new() { Raw = new() { ConfiguredType = "i16" } }));
        var raw = new RawLayout { Type = "i16" };
        Assert.Contains($"is {format}, which says", Samples.Refusal(path, new() { Raw = raw }), StringComparison.Ordinal);
        Assert.Equal(
            MemoryMarshal.Cast<byte, short>(File.ReadAllBytes(path).AsSpan((int)headerBytes)).ToArray().Select(x => (double)x),
            Samples.Of(path, new() { Raw = raw with { HeaderBytes = headerBytes } }));
    }

    private double[] Expected(string name) =>
        [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder.PathOf(name + ".expected")))];

    private List<Made> Make(string family)
    {
        string script = Repository.PathOf("tests/Storage.Tests/make_instrument_files.py");
        var result = ChildProcess.Run(OutsideTool.Python("scipy.io"), "-B", script, family, folder.Root);
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.NotEmpty(result.Output);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<Made>(line, JsonSerializerOptions.Web)!)];
    }

    private sealed record Made(
        string File, long[] Shape, string? Axes, string? Datasets, string? Type, double? Period, string? Warning)
    {
        public TraceOptions Options => new() { Axes = Axes, Datasets = Datasets };
    }
}
