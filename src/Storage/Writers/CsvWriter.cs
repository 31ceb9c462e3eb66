using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Writers;

/// <summary>Writes a line for each tick, with the fewest digits that give each sample back exactly.</summary>
internal static class CsvWriter
{
    private const int MaxFieldBytes = 32;

    public static void Write(TraceExport export, string path)
    {
        using var file = UserFile.Create(path);
        file.Write(Encoding.UTF8.GetBytes(
            $"shot,tick,{(export.SamplePeriod is null ? "" : "time (s),")}{string.Join(',', export.Labels)}\n"));
        export.ForEachPiece((long _, in Block piece) =>
        {
            Span<byte> line = stackalloc byte[(3 + export.Source.Columns) * MaxFieldBytes];
            Span<double> samples = stackalloc double[export.Source.Columns];
            int tickBytes = export.Source.TickBytes;
            for (int tick = 0; tick < piece.Data.Length / tickBytes; tick++)
            {
                SampleCopy.Convert(
                    piece.Data.Slice(tick * tickBytes, tickBytes), piece.Type, MemoryMarshal.AsBytes(samples), SampleType.F64);
                ulong row = piece.First + (ulong)tick;
                double? time = export.StartTime + (row * export.SamplePeriod);
                file.Write(line[..Format(line, piece.Shot, row, time, samples, piece.Type)]);
            }
        });
    }

    private static int Format(
        Span<byte> line, ulong shot, ulong tick, double? time, ReadOnlySpan<double> samples, SampleType type)
    {
        var invariant = CultureInfo.InvariantCulture;
        Utf8.TryWrite(line, invariant, $"{shot},{tick}", out int length);
        int added = 0;
        if (time is { } seconds)
        {
            Utf8.TryWrite(line[length..], invariant, $",{seconds:G14}", out added);
        }

        length += added;
        foreach (double sample in samples)
        {
            line[length++] = (byte)',';
            _ = type == SampleType.F32 ? ((float)sample).TryFormat(line[length..], out added, provider: invariant)
                : sample.TryFormat(line[length..], out added, provider: invariant);
            length += added;
        }

        line[length] = (byte)'\n';
        return length + 1;
    }
}
