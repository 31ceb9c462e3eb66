using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Turns a configuration file's bytes into text, however an editor saved them.</summary>
internal static partial class ConfigFile
{
    private const int MostBytes = 256 * 1024;

    public static string ReadText(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"There is no configuration file '{path}'. 'syndrome-monitor init' writes one.");
        }

        // Read by count, since a pipe has no length.
        using var file = File.OpenRead(path);
        byte[] bytes = new byte[MostBytes + 1];
        int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > MostBytes)
        {
            throw new InputException($"{path} is no configuration: it is larger than {MostBytes / 1024} KiB.");
        }

        string text = Decode(bytes[..length]).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{path} is no configuration: it holds binary data, not TOML text.");
        }

        // Taking the defaults for it would hide a failed copy.
        return string.IsNullOrWhiteSpace(text)
            ? throw new InputException($"The configuration {path} is empty. For the defaults, leave --config out.")
            : StringOrNoBreakSpace().Replace(text, match => match.Length == 1 ? " " : match.Value);
    }

    private static string Decode(byte[] bytes)
    {
        // Without a byte-order mark, UTF-16 shows by the zero beside the first ASCII character.
        if (bytes is [_, 0, ..] or [0, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
        {
            var unmarked = bytes[0] switch { 0 => Encoding.BigEndianUnicode, < 0xFE => Encoding.Unicode, _ => Encoding.UTF8 };
            using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
            return reader.ReadToEnd();
        }

        // What is not UTF-8 is taken as Latin-1: values need only its µ, which Windows' code pages share.
        var text = new StringBuilder();
        for (int at = 0; at < bytes.Length;)
        {
            bool valid = Rune.DecodeFromUtf8(bytes.AsSpan(at), out var letter, out int size) == OperationStatus.Done;
            text.Append((valid ? letter : new Rune(bytes[at])).ToString());
            at += valid ? size : 1;
        }

        return text.ToString().TrimStart('\uFEFF');
    }

    // Web pages and word processors put no-break spaces into what is copied from them. Those in strings are left.
    [GeneratedRegex("\"[^\"\\n]*\"|'[^'\\n]*'|[\u00A0\u202F\u2009]")]
    private static partial Regex StringOrNoBreakSpace();
}
