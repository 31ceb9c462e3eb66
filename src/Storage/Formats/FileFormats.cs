using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Hdf5;
using SyndromeMonitor.Storage.Text;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>Tells a file's format by its content, and lists what it holds.</summary>
internal static class FileFormats
{
    public static ArrayFile Open(string path, TraceOptions options)
    {
        var file = new ArrayFile(path);
        try
        {
            var bytes = file.Own(ByteFile.Open(path));
            byte[] start = new byte[NpyFile.StartBytes];
            Read(file, bytes, start[..bytes.ReadSome(0, start)], options);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static void Read(ArrayFile file, ByteFile bytes, byte[] start, TraceOptions options)
    {
        if (start.Length == 0)
        {
            throw new InputException($"{file.Path} is empty.");
        }

        if (ReaderOfMarkedFormat(file, bytes, start, options) is { } read)
        {
            read();
        }
        else if (options.Raw.Type is null && TextEncoding.Detect(start) is { } encoding)
        {
            TextFile.Read(file, bytes, encoding, options);
        }
        else
        {
            RefuseKnownFormat(options.Raw.Type is null ? start : [], file.Path);
            string type = options.Raw.Type ?? options.Raw.ConfiguredType ?? throw new InputException(
                $"{file.Path} is not .npy, .npz, HDF5, MATLAB v5 or v7.3, text or a recording. " +
                "If it holds bare samples, give their type, such as --dtype i16.");
            RawFile.Read(file, bytes, type, options);
            return;
        }

        if (options.Raw is not { Type: null, Shape: null, HeaderBytes: 0 })
        {
            throw new InputException($"{file.Path} is {file.Format}, which says what it holds. " +
                "--dtype, --shape and --skip-bytes are for bare samples.");
        }
    }

    private static Action? ReaderOfMarkedFormat(ArrayFile file, ByteFile bytes, byte[] start, TraceOptions options) =>
        start.AsSpan().StartsWith(NpyHeader.Magic) ? () => NpyFile.Read(file, bytes, start)
        : NpzFile.Is(start) ? () => NpzFile.Read(file, bytes, options)
        : MatFile.Is(start) ? () => MatFile.Read(file, bytes, bigEndian: start[126] == 'M', options)
        : Hdf5File.FindSignature(bytes) is { } at ? () => Hdf5File.Read(file, bytes, at, start.AsSpan().StartsWith("MATLAB"u8))
        : null;

    /// <summary>Refuses formats that labs have and that are not read, with the way to one that is.</summary>
    private static void RefuseKnownFormat(ReadOnlySpan<byte> start, string path)
    {
        string? problem = start.StartsWith<byte>([0x1F, 0x8B, 8]) ? "compressed with gzip. Unpack it first"
            : start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] ? "netCDF-3. `nccopy -k nc4 IN OUT` converts it"
            : start.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0]) ? "an Office document. Save it as CSV"
            : start.StartsWith("TDSm"u8) ? "TDMS. Export it as HDF5 or CSV"
            : null;
        if (problem is not null)
        {
            throw new InputException($"{path} is {problem}.");
        }
    }
}
