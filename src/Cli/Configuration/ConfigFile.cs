using System.Text;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Turns a configuration file's bytes into text, however an editor saved them.</summary>
internal static class ConfigFile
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

        // Without a byte-order mark, UTF-16 shows by the zero beside the first ASCII character.
        var encoding = length < 2 ? Encoding.UTF8 : bytes switch
        {
            [> 0, 0, ..] => Encoding.Unicode,
            [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes.AsSpan(0, length)) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes, 0, length), encoding, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException($"{path} is no configuration: it holds binary data, not TOML text.")
            : text;
    }
}
