using System.Text;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Tells text from binary data, and finds its encoding.</summary>
internal static class TextEncoding
{
    private const int WesternWindows = 1252;

    /// <summary>The encoding of a file that begins so; null if it is no text.</summary>
    public static Encoding? Detect(ReadOnlySpan<byte> start)
    {
        var encoding = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,

            // Digits and separators are the same in every other code page, so a wrong choice could only garble a label.
            _ => IsUtf8(start) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(WesternWindows)!,
        };

        // Old software ends a file with Ctrl-Z, or pads it with zeros.
        string text = encoding.GetString(start).TrimEnd('\0', '\x1A');
        bool plain = text.Count(c => c < ' ' && c is not ('\t' or '\n' or '\r')) <= text.Length / 200;
        return plain && text.Count(char.IsAscii) > text.Length / 2 ? encoding : null;
    }

    private static bool IsUtf8(ReadOnlySpan<byte> start) =>
        System.Text.Unicode.Utf8.ToUtf16(
            start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
            != System.Buffers.OperationStatus.InvalidData;
}
