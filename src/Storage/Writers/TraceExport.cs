using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Writers;

internal enum ExportFormat
{
    Npy,
    Hdf5,
    Csv,
}

/// <summary>Writes a range of a source's shots as (shot, tick, channel), with the samples as they were read.</summary>
/// <param name="Source">The shots.</param>
/// <param name="First">The place of the first to write.</param>
/// <param name="Shots">How many to write.</param>
internal sealed record TraceExport(TraceSource Source, long First, long Shots)
{
    private const int PieceTicks = 1 << 14;

    /// <summary>Takes consecutive ticks of the shot at this place in the output.</summary>
    public delegate void PieceWriter(long shot, in Block piece);

    /// <summary>The name of each column.</summary>
    public required IReadOnlyList<string> Labels { get; init; }

    public double? SamplePeriod { get; init; }

    /// <summary>The seconds from the start of a shot to its first row.</summary>
    public double StartTime { get; init; }

    /// <summary>For HDF5: the configuration that the signals were conditioned by, as TOML. Null for raw samples.</summary>
    public string? Conditioning { get; init; }

    /// <summary>For HDF5, if the shots are a recording's.</summary>
    public RecordedResults? Results { get; init; }

    /// <summary>Told the fraction done. It may throw to cancel.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>The type of an array of these shots: short ones are filled up with NaN, which takes a float.</summary>
    public SampleType ArrayType => Source switch
    {
        { Ragged: false } => Source.Type,
        { Type: SampleType.I32 or SampleType.F64 } => SampleType.F64,
        _ => SampleType.F32,
    };

    public static ExportFormat FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".npy" => ExportFormat.Npy,
        ".h5" or ".hdf5" => ExportFormat.Hdf5,
        ".csv" => ExportFormat.Csv,
        _ => throw new InputException($"The name {path} does not say which format to write. End it in .npy, .h5, .hdf5 or .csv."),
    };

    /// <summary>The file appears, or replaces an older one, only once it is complete.</summary>
    public void Write(string path)
    {
        using var file = new WholeFile(path);
        WriteAs(FormatOf(path), file.Draft);
        file.Complete();
    }

    /// <summary>Gives every tick in order, in the source's own type.</summary>
    public void ForEachPiece(PieceWriter write)
    {
        var reader = Source.OpenReader();
        for (long shot = 0; shot < Shots; shot++)
        {
            long first = 0;
            for (bool last = false; !last;)
            {
                var block = reader.Read(First + shot, first);
                int ticks = Math.Min(PieceTicks, block.Data.Length / Source.TickBytes);
                last = block.Last && ticks * Source.TickBytes == block.Data.Length;
                write(shot, block with { Data = block.Data[..(ticks * Source.TickBytes)], Last = last });
                first += ticks;
                Progress((shot + (double)first / Source.Ticks) / Shots);
            }
        }
    }

    /// <summary>The same in <see cref="ArrayType"/>, with every shot as long as the longest.</summary>
    public void ForEachPaddedPiece(PieceWriter write)
    {
        int tickBytes = Source.Columns * ArrayType.Size();
        byte[] converted = new byte[PieceTicks * tickBytes];
        byte[] padding = new byte[Source.Ragged ? converted.Length : 0];
        SampleCopy.Convert(MemoryMarshal.AsBytes<double>([.. Enumerable.Repeat(double.NaN, padding.Length / ArrayType.Size())]),
            SampleType.F64, padding, ArrayType);
        ForEachPiece((long shot, in Block piece) =>
        {
            write(shot, piece.Type == ArrayType
                ? piece
                : piece with { Data = SampleCopy.Convert(piece.Data, piece.Type, converted, ArrayType) });
            long end = (long)piece.First + piece.Data.Length / Source.TickBytes;
            for (long tick = end; piece.Last && tick < Source.Ticks; tick += PieceTicks)
            {
                int ticks = (int)Math.Min(PieceTicks, Source.Ticks - tick);
                write(shot, piece with { First = (ulong)tick, Data = padding.AsSpan(0, ticks * tickBytes) });
            }
        });
    }

    private void WriteAs(ExportFormat format, string path)
    {
        if (format == ExportFormat.Npy)
        {
            using var npy = new NpyWriter(path, ArrayType, Source.Ticks, Source.Columns);
            ForEachPaddedPiece((long _, in Block piece) => npy.Write(piece.Data));
        }
        else if (format == ExportFormat.Hdf5)
        {
            Hdf5Writer.Write(this, path);
        }
        else
        {
            CsvWriter.Write(this, path);
        }
    }
}
