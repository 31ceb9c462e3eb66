using System.Globalization;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Writes single TOML values.</summary>
internal static class TomlText
{
    public static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture)
        .Replace("E+", "e", StringComparison.Ordinal).Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>A value as <see cref="TomlReader"/> gives it.</summary>
    public static string Value(object raw) => raw switch
    {
        string text => Quote(text),
        bool flag => flag ? "true" : "false",
        double number => Number(number),
        object[] items => $"[{string.Join(", ", items.Select(Value))}]",
        _ => Convert.ToString(raw, CultureInfo.InvariantCulture)!,
    };

    private static string Escape(char letter) => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
        _ => letter.ToString(),
    };
}
