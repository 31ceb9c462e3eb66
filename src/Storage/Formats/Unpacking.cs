using System.IO.Hashing;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>Unpacks a compressed stream to disk and checks it, since it cannot be read at an offset.</summary>
internal static class Unpacking
{
    private const int BufferBytes = 1 << 20;

    /// <summary>Reads a stream that must hold exactly so many bytes, and gives their CRC-32.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or of another length.</exception>
    public static uint Copy(Stream from, long length, ByteFile? to, Action<double> progress)
    {
        var checksum = new Crc32();
        byte[] buffer = new byte[Math.Min(BufferBytes, length + 1)];
        long done = 0;
        while (done <= length && from.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and var count)
        {
            progress((double)done / length);
            checksum.Append(buffer.AsSpan(0, count));
            to?.Write(done, buffer.AsSpan(0, count));
            done += count;
        }

        return done == length
            ? checksum.GetCurrentHashAsUInt32()
            : throw new InvalidDataException($"It does not unpack to its {length:N0} bytes.");
    }

    /// <summary>Up to so many of a stream's first bytes.</summary>
    public static byte[] Start(Stream stream, int most)
    {
        byte[] start = new byte[most];
        return start[..stream.ReadAtLeast(start, most, throwOnEndOfStream: false)];
    }

    /// <summary>Runs a library's reader. Libraries throw anything at all on a damaged file, and all of it is bad input.</summary>
    public static T Guard<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            string why = error.GetBaseException() switch
            {
                EndOfStreamException => "It ends too soon.",
                InvalidDataException { Source: "System.IO.Compression" } => "It does not unpack.",
                var cause => cause.Message,
            };
            throw new InputException($"{what} cannot be read, and may be damaged or cut short: {why}", error);
        }
    }

    public static void Guard(string what, Action read) => Guard(what, () =>
    {
        read();
        return true;
    });
}
