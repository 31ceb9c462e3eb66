using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests;

/// <summary>A file that make_files.py wrote, and what is true of it.</summary>
internal sealed record MadeFile(string File, long[] Shape, string? Axes, string? Datasets, string? Type, double? Period)
{
    public TraceOptions Options => new() { Axes = Axes, Datasets = Datasets };
}

/// <summary>Makes sample files with Python, and reads all samples of a file.</summary>
internal static class Samples
{
    public static List<MadeFile> Make(string family, TempFolder folder)
    {
        string python = OutsideTool.Python(
            family switch { "hdf5" or "index" => "h5py", "netcdf" => "netCDF4", "matlab" => "scipy.io", _ => "numpy" });
        var result = ChildProcess.Run(
            python, "-B", Repository.PathOf("tests/Storage.Tests/make_files.py"), family, folder.Root);
        Assert.True(result.ExitCode == 0, result.Error);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<MadeFile>(line, JsonSerializerOptions.Web)!)];
    }

    /// <summary>Every sample, in the order (shot, tick, column).</summary>
    public static double[] Of(TraceSource source)
    {
        double[] all = new double[source.Shots * source.Ticks * source.Columns];
        var rest = MemoryMarshal.AsBytes(all.AsSpan());
        var reader = source.OpenReader();
        for (long shot = 0, first = 0; shot < source.Shots;)
        {
            var block = reader.Read(shot, first);
            rest = rest[SampleCopy.Convert(block.Data, block.Type, rest, SampleType.F64).Length..];
            (shot, first) = block.Last ? (shot + 1, 0) : (shot, first + block.Data.Length / source.TickBytes);
        }

        return all;
    }

    public static double[] Of(string path, TraceOptions? options = null)
    {
        using var source = TraceFiles.Open(path, options ?? new());
        return Of(source);
    }

    public static string Refusal(string path, TraceOptions? options = null) =>
        Assert.Throws<InputException>(() => Of(path, options)).Message;
}
