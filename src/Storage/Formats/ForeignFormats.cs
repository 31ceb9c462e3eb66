using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>A format that labs have and that is not read.</summary>
/// <param name="Name">Completes "The file is".</param>
/// <param name="WayOut">How to get a format that is read.</param>
/// <param name="IsCertain">Whether so much of the header fits that bare samples would not begin so by chance.</param>
internal sealed record ForeignFormat(string Name, string WayOut, bool IsCertain);

/// <summary>Names such formats by their first bytes.</summary>
internal static class ForeignFormats
{
    private const int SignatureBytes = 1024;
    private const int IgorHeaderBytes = 384;
    private const string Unpack = "Unpack it first.";
    private const string FromScope = "Save it as CSV on the scope, or convert it to .npy.";

    /// <summary>Patterns over bytes. The first group, if there is one, is what makes a short signature certain.</summary>
    private static readonly (string Pattern, string Name, string WayOut)[] Signatures =
    [
        (@"\x1F\x8B\x08([\0-\x1F].{4}[\0\x02\x04][\0-\x0D\xFF])?", "compressed with gzip", Unpack),
        (@"BZh[1-9]1AY&SY", "compressed with bzip2", Unpack),
        (@"\xFD7zXZ\0", "compressed with xz", Unpack),
        (@"\x28\xB5\x2F\xFD", "compressed with zstd", Unpack),
        (@"\x04\x22\x4D\x18[\x40-\x7F][\x40\x50\x60\x70]", "compressed with LZ4", Unpack),
        (@"7z\xBC\xAF\x27\x1C", "a 7-Zip archive", Unpack),
        (@"Rar!\x1A\x07", "a RAR archive", Unpack),
        (@".{257}ustar {0,2}\0", "a tar archive", Unpack),
        (@"\xD0\xCF\x11\xE0(\xA1\xB1\x1A\xE1)?", "an Office document", "Save it as CSV."),
        (@"CDF[\x01\x02\x05]((?:.{4}){1,2}\0\0\0\x0A)?", "netCDF-3", "`nccopy -k nc4 IN OUT` converts it."),
        (@"TDS[mh](.{4}(?:[\x68\x69]\x12\0\0|\0\0\x12[\x68\x69]))?", "TDMS", "Export it as HDF5 or CSV, as npTDMS can."),
        (@"PAR1(\x15)?", "Parquet", Python("pandas.read_parquet")),
        (@"ARROW1\0\0|FEA1\0\0\0\0", "Arrow (Feather)", Python("pandas.read_feather")),
        (@"\x80[\x02-\x05](?=[\x95c}\](])(\x95.{4}\0{4}[\x8C}\](]|.{0,200}?c(?:numpy|pandas)[\w.]*\n)?", "a Python pickle",
            "Loading one can run any code. " + Python("pickle.load")),
        (@"SQLite format 3\0", "an SQLite database", "Export the run as netCDF-4 or CSV, as QCoDeS can."),
        (@"SIMPLE  = {20}T", "FITS", Python("astropy.io.fits")),
        (@"(?:\x0F\x0F|\xF0\xF0):WFM#00", "a Tektronix .wfm file", FromScope),
        (@":WFM(?:P|PRE|O|OUTPRE):.*:CURVE? #", "a Tektronix .isf file", FromScope),
        (@".{0,56}WAVEDESC\0", "a LeCroy .trc file", FromScope),
        (@"AG[0-9]{2}((?:.{4}){1,2}[^\0].\0\0[\x80-\xFF]\0\0\0)?", "a Keysight .bin file", FromScope),
        (@"RG0[0-9]((?:.{4}){1,2}[^\0].\0\0[\x80-\xFF]\0\0\0)?", "a Rigol .bin file", FromScope),
        (@"(?:\xA5\xA5(?:\x38\0|\xA4\x01|\0\0)|\xA1\xA5\0\0|\x01\xFF\xFF\xFF)(.{0,4}(?:DS|MSO)[0-9])?", "a Rigol .wfm file",
            FromScope),
        (@"fLaC[\0\x80]\0\0\x22", "FLAC", "`flac -d` makes a WAV file of it."),
        (@"\x89PNG\r\n\x1A\n|\xFF\xD8\xFF[\xE0\xE1]..(?:JFIF|Exif)\0", "a picture", "Save the samples, and not the screen."),
    ];

    public static ForeignFormat? Find(byte[] start)
    {
        string bytes = Encoding.Latin1.GetString(start, 0, Math.Min(start.Length, SignatureBytes));
        foreach (var (pattern, name, wayOut) in Signatures)
        {
            if (Regex.Match(bytes, $"^(?:{pattern})", RegexOptions.Singleline) is { Success: true } match)
            {
                return new ForeignFormat(name, wayOut, IsCertain: match.Groups.Count == 1 || match.Groups[1].Success);
            }
        }

        return IsIgorWave(start) ? new ForeignFormat("an Igor binary wave", "Save it from Igor as HDF5 or text.", true) : null;
    }

    private static string Python(string reader) => $"Read it with {reader}, and write the samples with numpy.save.";

    /// <summary>Version 5 has no signature, but its header's 16-bit words add up to 0, and it has a version of its own.</summary>
    private static bool IsIgorWave(byte[] start)
    {
        if (start.Length < IgorHeaderBytes || start is not ([5, 0, ..] or [0, 5, ..]))
        {
            return false;
        }

        int[] words = [.. start[..IgorHeaderBytes].Chunk(2).Select(Word)];
        return (ushort)words.Sum() == 0 && words[45] == 1;

        int Word(byte[] pair) =>
            start[0] == 0 ? BinaryPrimitives.ReadUInt16BigEndian(pair) : BinaryPrimitives.ReadUInt16LittleEndian(pair);
    }
}
