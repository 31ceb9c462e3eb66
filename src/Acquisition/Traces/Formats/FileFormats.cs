using SyndromeMonitor.Acquisition.Traces.Arrays;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Traces.Formats;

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
            Read(file, bytes, start.AsSpan(0, bytes.ReadSome(0, start)), options);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static void Read(ArrayFile file, ByteFile bytes, ReadOnlySpan<byte> start, TraceOptions options)
    {
        if (!start.StartsWith(NpyHeader.Magic) || options.Raw.Type is not null)
        {
            throw new InputException($"{file.Path} is no .npy file.");
        }

        NpyFile.Read(file, bytes, start);
    }
}
