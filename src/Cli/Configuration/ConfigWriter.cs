using System.Text;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Writes a configuration with every default spelt out, so that it means the same to any later release.</summary>
internal static class ConfigWriter
{
    private const int CommentWidth = 110;
    private static readonly string VersionLine = $"version = {Schema.Version}\n";

    /// <summary>The values alone, as recordings and sweeps keep them. Config.WithToml reads them back exactly.</summary>
    public static string ToToml(this Config config)
    {
        var text = new StringBuilder(VersionLine);
        foreach (var section in Schema.Keys.Where(key => config.TextOf(key) is not null).GroupBy(key => key.Section))
        {
            text.Append("\n[" + section.Key + "]\n");
            text.AppendJoin("", section.Select(key => $"{key.ShortName} = {config.TextOf(key)}\n"));
        }

        return text.ToString();
    }

    /// <summary>A file to edit: each key under its description and any note, and those not in force commented out.</summary>
    public static string ToCommentedToml(this Config config, string heading, IReadOnlyDictionary<Key, string>? notes = null)
    {
        var text = new StringBuilder(Comment(heading)).Append(VersionLine);
        foreach (var section in Schema.Keys.GroupBy(Schema.SectionOf))
        {
            text.Append("\n\n" + Comment(section.Key.Description) + "[" + section.Key.Name + "]\n");
            foreach (var key in section)
            {
                text.Append('\n').Append(Comment(key.Description)).Append(Comment(notes?.GetValueOrDefault(key) ?? ""));
                text.Append(Entry(config, key));
            }
        }

        return text.ToString();
    }

    // A default that follows the code is not pinned, so that code.name can be changed by itself.
    private static string Entry(Config config, Key key)
    {
        string? value = config.TextOf(key);
        string line = $"{key.ShortName} = {value ?? key.ExampleText}\n";
        if (!key.AppliesTo(config.Code) && value == key.DefaultTextFor(config.Code))
        {
            return $"# Not for {config.Code}.\n# {line}";
        }

        if (key.FollowsCode && !config.IsSet(key))
        {
            return $"# Unless it is given, it follows code.name. For {config.Code}:\n# {line}";
        }

        return value is not null ? line : $"{(ExampleFits(key, config.Code) ? "" : $"# As for {Code.BaconShor4}:\n")}# {line}";
    }

    private static bool ExampleFits(Key key, Code code)
    {
        try
        {
            key.Fit(key.Read(TomlReader.ValueOrWord(key.ExampleText)), code);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    // A heading may hold a file's name, and so any character.
    private static string Comment(string text)
    {
        var lines = new List<string>();
        foreach (string paragraph in text.Length == 0 ? [] : text.Split('\n'))
        {
            lines.Add("#");
            foreach (string word in string.Concat(paragraph.Select(c => char.IsControl(c) ? ' ' : c)).Split(' '))
            {
                if (lines[^1].Length > 1 && lines[^1].Length + word.Length >= CommentWidth)
                {
                    lines.Add("#");
                }

                lines[^1] += " " + word;
            }
        }

        return string.Concat(lines.Select(line => line.TrimEnd() + "\n"));
    }
}
