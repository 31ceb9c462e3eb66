using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Hdf5;
using SyndromeMonitor.Storage.Matlab;
using SyndromeMonitor.Storage.Numpy;
using SyndromeMonitor.Storage.Text;
using SyndromeMonitor.Storage.Traces;
using SyndromeMonitor.Storage.Wav;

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
        new("WAV", WavFile.Recognises, WavFile.Read) { MayBeRaw = true },
        new("MATLAB v4", Mat4File.Recognises, Mat4File.Read) { MayBeRaw = true },
        new("text", TextFile.Recognises, TextFile.Read),
    ];

    /// <summary>Tells a file's format by its content, and lists what it holds.</summary>
    public static ArrayFile Open(string path, TraceOptions options)
    {
        var file = new ArrayFile(path, options.Code);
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

        if (Array.Find(All, format => !(format.MayBeRaw && input.InsistsOnRaw) && format.Recognises(input)) is not { } found)
        {
            RawFile.Read(input, file, RawType(input, file));
            return;
        }

        found.Read(input, file);
        if (input.Options.Raw is not { Type: null, Shape: null, HeaderBytes: 0 })
        {
            throw new InputException($"{file.Path} is {file.Format}, which says what it holds. " +
                "--dtype, --shape and --skip-bytes are for bare samples.");
        }
    }

    /// <summary>The sample type of a file that no reader takes, unless it is of a known format after all.</summary>
    private static string RawType(InputFile input, ArrayFile file)
    {
        string? type = input.Options.Raw.Type ?? input.Options.Raw.ConfiguredType;
        if (!input.InsistsOnRaw && ForeignFormats.Find(input.Start) is { } foreign)
        {
            if (foreign.IsCertain || type is null)
            {
                string insist = foreign.IsCertain ? "--dtype with --skip-bytes or the whole --shape" : "--dtype";
                throw new InputException(
                    $"{file.Path} is {foreign.Name}. {foreign.WayOut} To read it as bare samples, give {insist}.");
            }

            file.Warnings.Add($"{file.Path} is read as bare samples, but begins as if it were {foreign.Name}.");
        }

        return type ?? throw new InputException(
            $"{file.Path} is not {string.Join(", ", All.Select(format => format.Name))} or a recording. " +
            "If it holds bare samples, give their type, such as --dtype i16.");
    }
}
