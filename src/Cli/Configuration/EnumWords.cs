using System.Text.Json;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>The words for an enum's members. It is not generic, or every command would compile it anew for each enum.</summary>
internal sealed class EnumWords
{
    private readonly Array members;
    private readonly string[] words;

    /// <param name="type">The enum.</param>
    /// <param name="words">In the order of its members. If none are given, those are spelt in lower case with hyphens.</param>
    public EnumWords(Type type, string[] words)
        : this(
            Enum.GetValues(type),
            words.Length > 0 ? words : Array.ConvertAll(Enum.GetNames(type), JsonNamingPolicy.KebabCaseLower.ConvertName))
    {
    }

    /// <summary>The same for any other choices, with a word for each.</summary>
    public EnumWords(Array members, string[] words)
    {
        this.members = members;
        this.words = words;
        string[] quoted = Array.ConvertAll(this.words, TomlText.Quote);
        Expected = quoted.Length == 1 ? quoted[0] : $"{string.Join(", ", quoted[..^1])} or {quoted[^1]}";
    }

    public string Expected { get; }

    public object Read(object raw)
    {
        string word = (raw as string ?? TomlText.Value(raw)).Trim();
        int index = Array.FindIndex(words, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? members.GetValue(index)!
            : throw new FormatException($"it must be {Expected}; the nearest is \"{Spelling.Nearest(word, words)}\"");
    }

    public string Write(object member) => TomlText.Quote(words[Array.IndexOf(members, member)]);
}
