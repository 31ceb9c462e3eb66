namespace SyndromeMonitor.Cli.Configuration;

/// <summary>The files of config/, which are built into the tool.</summary>
internal static class Profiles
{
    private const string Prefix = "profiles/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Profiles).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal),
    ];

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(Profiles).Assembly.GetManifestResourceStream(Prefix + name)
            ?? throw new InputException($"There is no profile '{name}'. {Spelling.Suggest(name, Names)}"));
        return reader.ReadToEnd();
    }

    /// <summary>The first sentence of its opening comment.</summary>
    public static string Summary(string name) =>
        string.Concat(Text(name).Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line[1..].TrimEnd())).Trim()
            .Split(". ")[0].TrimEnd('.');
}
