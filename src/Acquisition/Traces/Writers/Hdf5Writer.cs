using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Traces.Writers;

/// <summary>Writes the dataset <c>samples</c>, with attributes that say how to read it.</summary>
internal static class Hdf5Writer
{
    public static void Write(TraceExport export, string path)
    {
        Action<TraceExport, string> write = export.ArrayType switch
        {
            SampleType.I8 => Write<sbyte>,
            SampleType.I16 => Write<short>,
            SampleType.U16 => Write<ushort>,
            SampleType.I32 => Write<int>,
            SampleType.F32 => Write<float>,
            _ => Write<double>,
        };
        write(export, path);
    }

    private static void Write<T>(TraceExport export, string path)
        where T : unmanaged
    {
        ulong columns = (ulong)export.Source.Columns;
        var samples = new H5Dataset<Memory<T>>([(ulong)export.Shots, (ulong)export.Source.Ticks, columns])
        {
            Attributes = { ["axes"] = "shot,tick,channel", ["channels"] = export.Labels.ToArray() },
        };
        if (export.SamplePeriod is { } period)
        {
            samples.Attributes["sample_period_s"] = period;
        }

        using var writer = new H5File { ["samples"] = samples }.BeginWrite(
            path, new H5WriteOptions(PreferCompactDatasetLayout: false));
        T[] buffer = [];
        export.ForEachPaddedPiece((long shot, in Block piece) =>
        {
            var values = MemoryMarshal.Cast<byte, T>(piece.Data);
            buffer = buffer.Length < values.Length ? new T[values.Length] : buffer;
            values.CopyTo(buffer);
            var place = new HyperslabSelection(3, [(ulong)shot, piece.First, 0], [1, (ulong)values.Length / columns, columns]);
            writer.Write(samples, buffer.AsMemory(0, values.Length), fileSelection: place);
        });
    }
}
