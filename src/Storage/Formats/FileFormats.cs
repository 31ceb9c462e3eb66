using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Hdf5;
using SyndromeMonitor.Storage.Matlab;
using SyndromeMonitor.Storage.Numpy;
using SyndromeMonitor.Storage.Text;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>
/// The registry of trace formats. To add one, write a reader with <c>Recognises</c> and <c>Read</c>, as <see cref="NpyFile"/>
/// does, and give it a line in <see cref="All"/>.
/// </summary>
internal static class FileFormats
{
    /// <summary>Tried in order. Text has no signature, so it comes last. A file that is none of these is read as raw.</summary>
    private static readonly FileFormat[] All =
    [
        new(".npy", NpyFile.Recognises, NpyFile.Read),
        new(".npz", NpzFile.Recognises, NpzFile.Read),
        new("MATLAB v5", MatFile.Recognises, MatFile.Read),
        new("MATLAB v7.3, HDF5", Hdf5File.Recognises, Hdf5File.Read),
        new("text", TextFile.Recognises, TextFile.Read),
    ];

    /// <summary>Tells a file's format by its content, and lists what it holds.</summary>
    public static ArrayFile Open(string path, TraceOptions options)
    {
        var file = new ArrayFile(path);
        try
        {
            var bytes = file.Own(ByteFile.Open(path));
            byte[] start = new byte[NpyFile.StartBytes];
            Read(new InputFile(bytes, start[..bytes.ReadSome(0, start)], options), file);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static void Read(InputFile input, ArrayFile file)
    {
        if (input.Start.Length == 0)
        {
            throw new InputException($"{file.Path} is empty.");
        }

        if (Array.Find(All, format => format.Recognises(input)) is not { } found)
        {
            RawFile.Read(input, file, RawType(input, file.Path));
            return;
        }

        found.Read(input, file);
        if (input.Options.Raw is not { Type: null, Shape: null, HeaderBytes: 0 })
        {
            throw new InputException($"{file.Path} is {file.Format}, which says what it holds. " +
                "--dtype, --shape and --skip-bytes are for bare samples.");
        }
    }

    /// <summary>The sample type of a file that no reader recognises. --dtype applies to any file, input.dtype does not.</summary>
    private static string RawType(InputFile input, string path)
    {
        if (input.Options.Raw.Type is { } given)
        {
            return given;
        }

        if (UnsupportedFormat(input.Start) is { } description)
        {
            throw new InputException($"{path} is {description}.");
        }

        return input.Options.Raw.ConfiguredType ?? throw new InputException(
            $"{path} is not {string.Join(", ", All.Select(format => format.Name))} or a recording. " +
            "If it holds bare samples, give their type, such as --dtype i16.");
    }

    /// <summary>Names a format that labs have and that is not read, with the way to one that is.</summary>
    private static string? UnsupportedFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0x1F, 0x8B, 8, ..] => "compressed with gzip. Unpack it first",
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => "netCDF-3. `nccopy -k nc4 IN OUT` converts it",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "an Office document. Save it as CSV",
        [(byte)'T', (byte)'D', (byte)'S', (byte)'m', ..] => "TDMS. Export it as HDF5 or CSV",
        _ => null,
    };
}
