using PureHDF;
using PureHDF.Selections;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Hdf5;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>Writes the dataset <c>samples</c>, with attributes that say how to read it, and a recording's results.</summary>
internal static class Hdf5Writer
{
    private const string Dataset = "samples";

    /// <summary>PureHDF lays the file out. It would make a system call for each tick, so the samples go in directly.</summary>
    public static void Write(TraceExport export, string path)
    {
        Action<TraceExport, string> layOut = export.ArrayType switch
        {
            SampleType.I8 => LayOut<sbyte>,
            SampleType.I16 => LayOut<short>,
            SampleType.U16 => LayOut<ushort>,
            SampleType.I32 => LayOut<int>,
            SampleType.F32 => LayOut<float>,
            _ => LayOut<double>,
        };
        layOut(export, path);
        long offset;
        using (var root = H5File.OpenRead(path))
        {
            offset = PureHdfInternals.Offset(root.Dataset(Dataset))!.Value;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None, bufferSize: 1 << 16);
        file.Position = offset;
        export.ForEachPaddedPiece((long _, in Block piece) => file.Write(piece.Data));
    }

    private static void LayOut<T>(TraceExport export, string path)
        where T : unmanaged
    {
        ulong[] shape = [(ulong)export.Shots, (ulong)export.Source.Ticks, (ulong)export.Source.Columns];
        var samples = new H5Dataset<T[]>(shape)
        {
            Attributes = { ["axes"] = "shot,tick,channel", ["channels"] = export.Labels.ToArray() },
        };
        if (export.SamplePeriod is { } period)
        {
            samples.Attributes["sample_period_s"] = period;
        }

        if (export.Conditioning is { } toml)
        {
            samples.Attributes["conditioning"] = toml;
            samples.Attributes["start_s"] = export.StartTime;
        }

        var root = new H5File { [Dataset] = samples };
        if (export.Results is { } results)
        {
            Hdf5Results.AddTo(root, results);
        }

        // Writing the last sample gives the file its full length.
        using var writer = root.BeginWrite(path, new(PreferCompactDatasetLayout: false));
        writer.Write(samples, new T[1], fileSelection: new HyperslabSelection(3, [.. shape.Select(n => n - 1)], [1, 1, 1]));
    }
}
