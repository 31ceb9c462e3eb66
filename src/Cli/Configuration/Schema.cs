using System.Reflection;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Every section, key and rule that a class in Keys/ holds in a static field.</summary>
internal static class Schema
{
    /// <summary>The format's version, which a file may state as `version`.</summary>
    public const int Version = 1;

    private static readonly Declaration[] Declared =
    [
        .. typeof(Schema).Assembly.GetTypes()
            .Where(type => type.Namespace == $"{typeof(Schema).Namespace}.Keys" && !type.IsNested)
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
                .OrderBy(member => member.MetadataToken).Select(member => new Declaration(type, member.GetValue(null)))),
    ];

    public static IReadOnlyList<Section> Sections { get; } =
        [.. Declared.Select(item => item.Value).OfType<Section>().OrderBy(section => section.Order)];

    /// <summary>In the order of the file: a section's own class first, then those that add to it.</summary>
    public static IReadOnlyList<Key> Keys => field ??=
    [
        .. from item in Declared
           let key = item.Value as Key
           where key is not null
           orderby SectionOf(key).Order, key.Section, !Declared.Contains(item with { Value = SectionOf(key) })
           select key,
    ];

    public static IReadOnlyList<Rule> Rules { get; } = [.. Declared.Select(item => item.Value).OfType<Rule>()];

    public static Section SectionOf(Key key) =>
        Sections.FirstOrDefault(section => section.Name == key.Section) ?? new Section(key.Section, int.MaxValue, "");

    public static Key? Find(string name) =>
        Declared.Select(item => item.Value).OfType<Key>().FirstOrDefault(key => key.Name == name);

    /// <summary>The key that an unknown name most likely means.</summary>
    public static Key Nearest(string name)
    {
        string shortName = name[(name.LastIndexOf('.') + 1)..];
        return Keys.OrderBy(key => Math.Min(2 * Spelling.Distance(name, key.Name), CostInAnySection(shortName, key)))
            .ThenBy(key => Spelling.Distance(name, key.Name)).First();
    }

    // A wrong letter in the full name costs 2. So the right name in a wrong section ranks between one wrong letter and two.
    private static int CostInAnySection(string shortName, Key key)
    {
        if (key.ShortName == shortName)
        {
            return 3;
        }

        bool isPart = shortName.Length > 3 && key.ShortName.Contains(shortName, StringComparison.OrdinalIgnoreCase);
        return isPart ? 5 : 3 + (3 * Spelling.Distance(shortName, key.ShortName));
    }

    private sealed record Declaration(Type Owner, object? Value);
}
