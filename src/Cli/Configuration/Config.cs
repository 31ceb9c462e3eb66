using System.Collections.Immutable;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>
/// The values of the keys, each with the place where it was given. Immutable: later layers go on top of earlier ones.
/// </summary>
internal sealed class Config
{
    private const string VersionKey = "version";

    private readonly ImmutableDictionary<Key, Setting> given;

    private Config(ImmutableDictionary<Key, Setting> given) => this.given = given;

    public static Config Defaults { get; } = new(ImmutableDictionary<Key, Setting>.Empty);

    /// <summary>The code, on which some defaults and the lengths of some lists depend.</summary>
    public Code Code => given.TryGetValue(CodeKeys.Name, out var entry) ? (Code)entry.Value : Code.BaconShor4;

    public T Get<T>(Key<T> key) => given.TryGetValue(key, out var entry) ? (T)Fitted(key, entry) : key.Default(Code);

    public bool IsSet(Key key) => given.ContainsKey(key);

    /// <summary>The key's value as TOML, or null for an optional key that was not given.</summary>
    public string? TextOf(Key key) => given.TryGetValue(key, out var entry) ? key.Write(entry.Value) : key.DefaultTextFor(Code);

    /// <summary>Sets a computed value, held to the same limits as one from a file. Null returns the key to its default.</summary>
    public Config With<T>(Key<T> key, T value) =>
        value is null ? Without(key) : With(key.Name, TomlReader.ValueOrWord(key.Write(value)), "as computed");

    public Config Without(Key key) => new(given.Remove(key));

    public Config WithFile(string path) => WithToml(ConfigFile.ReadText(path), path);

    /// <summary>Applies a document. The source names it in messages.</summary>
    public Config WithToml(string text, string source)
    {
        var entries = TomlReader.Read(text, source);

        // The version comes first, since a later format may have keys that are unknown here.
        foreach (var entry in entries.Where(entry => entry.Name == VersionKey))
        {
            string version = TomlText.Value(entry.Value);
            if (version.Trim('"') != $"{Schema.Version}")
            {
                throw new InputException($"{source}, line {entry.Line}: version = {TomlReader.Shorten(version)}, "
                    + $"but this release reads configurations of version {Schema.Version}.");
            }
        }

        return entries.Where(entry => entry.Name != VersionKey)
            .Aggregate(this, (config, entry) => config.With(entry.Name, entry.Value, $"{source}, line {entry.Line}"));
    }

    /// <summary>Applies "key=value" from the command line. The value `default` undoes the earlier layers.</summary>
    public Config WithAssignment(string assignment, string option = "--set")
    {
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
        {
            var meant = Schema.Nearest(assignment);
            string example = string.Concat(meant.ExampleText.Where(letter => letter is not ('"' or ' ')));
            throw new InputException($"{option} {assignment}: write KEY=VALUE, such as {meant.Name}={example}.");
        }

        return text == "default" ? Without(Find(name, option)) : With(name, TomlReader.ValueOrWord(text), option);
    }

    /// <summary>Applies the rules that span several keys.</summary>
    public Config Checked()
    {
        foreach (var (key, entry) in given)
        {
            Fitted(key, entry);
        }

        foreach (var rule in Schema.Rules)
        {
            rule.Check(this);
        }

        return this;
    }

    /// <summary>The error for a value that cannot be used. The reason says what would do, and has no full stop.</summary>
    public InputException Refuse(Key key, string reason)
    {
        string origin = given.TryGetValue(key, out var entry) ? entry.Origin : "By default";
        string value = TextOf(key) is { } text ? $"= {TomlReader.Shorten(text)}" : "is not set";
        return new InputException($"{origin}: {key.Name} {value}: {reason}.");
    }

    /// <summary>The first of these keys that the user gave, to name in the message about a conflict between them.</summary>
    public Key FirstGiven(params Key[] keys) => keys.FirstOrDefault(IsSet) ?? keys[0];

    public static Key Find(string name, string origin) => Schema.Find(name)
        ?? throw new InputException(
            $"{origin}: there is no key {TomlReader.Shorten(name)}. The nearest is {Schema.Nearest(name).Name}.");

    private Config With(string name, object raw, string origin)
    {
        var key = Find(name, origin);
        try
        {
            return new(given.SetItem(key, new Setting(key.Read(raw), raw, origin)));
        }
        catch (Exception problem) when (problem is FormatException or InputException)
        {
            throw Unfit(name, raw, origin, problem);
        }
    }

    private object Fitted(Key key, Setting entry)
    {
        try
        {
            return key.Fit(entry.Value, Code);
        }
        catch (FormatException problem)
        {
            throw Unfit(key.Name, entry.Raw, entry.Origin, problem);
        }
    }

    private static InputException Unfit(string name, object raw, string origin, Exception problem) =>
        new($"{origin}: {name} = {TomlReader.Shorten(TomlText.Value(raw))}: {problem.Message.TrimEnd('.')}.", problem);

    private sealed record Setting(object Value, object Raw, string Origin);
}
