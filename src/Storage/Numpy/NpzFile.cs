using System.IO.Compression;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>Reads NumPy's .npz: a zip archive of .npy files.</summary>
internal static class NpzFile
{
    public static bool Recognises(InputFile input) =>
        input.Start.AsSpan().StartsWith("PK\x03\x04"u8) || input.Start.AsSpan().StartsWith("PK\x05\x06"u8);

    public static void Read(InputFile input, ArrayFile file)
    {
        var (bytes, _, options) = input;
        file.Format = "NumPy .npz";
        var stream = new ByteStream(bytes, 0, bytes.Length);
        var archive = file.Own(Unpacking.Guard(file.Path, () => new ZipArchive(stream, ZipArchiveMode.Read)));
        var entries = Unpacking.Guard(file.Path, () => archive.Entries);
        if (entries.Count > 0 && !entries.Any(IsArray))
        {
            throw new InputException(
                $"{file.Path} is a zip archive without .npy arrays. Unpack it or, if it is a spreadsheet, save it as CSV.");
        }

        foreach (var entry in entries.Where(IsArray))
        {
            string name = entry.FullName[..^4];
            string where = $"{file.Path}: {name}";
            var header = NpyHeader.Parse(Unpacking.Guard(where, () => Start(entry)), where);
            NpyFile.Add(file, name, header, entry.Length, () => Unpacking.Guard(where, () => Locate(entry)));
            file.CheckEntries();
        }

        (ByteFile, long) Locate(ZipArchiveEntry entry)
        {
            using var member = entry.Open();
            var scratch = member is DeflateStream || entry.CompressedLength != entry.Length
                ? file.Own(ByteFile.Scratch(file.Path))
                : null;
            if (Unpacking.Copy(member, entry.Length, scratch, options.Progress) != entry.Crc32)
            {
                throw new InvalidDataException("Its checksum is wrong.");
            }

            // A member that is merely stored is read in place: checking it has left the stream at its end.
            return scratch is null ? (bytes, stream.Position - entry.Length) : (scratch, 0);
        }
    }

    private static bool IsArray(ZipArchiveEntry entry) =>
        entry.Name.EndsWith(".npy", StringComparison.Ordinal) && !entry.Name.StartsWith("._", StringComparison.Ordinal);

    private static byte[] Start(ZipArchiveEntry entry)
    {
        using var member = entry.Open();
        return Unpacking.Start(member, (int)Math.Min(NpyFile.StartBytes, entry.Length));
    }
}
