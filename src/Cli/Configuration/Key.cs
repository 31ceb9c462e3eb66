namespace SyndromeMonitor.Cli.Configuration;

/// <summary>A section of the file. Sections are written in ascending order.</summary>
internal sealed record Section(string Name, int Order, string Description);

/// <summary>A condition across keys. It throws <see cref="Config.Refuse"/> where the condition fails.</summary>
internal sealed record Rule(Action<Config> Check);

/// <summary>A configuration key. Declare it as a static field of a class in Keys/, where <see cref="Schema"/> finds it.</summary>
internal abstract class Key(string name, string description, string expected)
{
    /// <summary>"section.key".</summary>
    public string Name => name;

    public string Section => name[..Math.Max(0, name.IndexOf('.', StringComparison.Ordinal))];

    public string ShortName => name[(name.IndexOf('.', StringComparison.Ordinal) + 1)..];

    public string Description => description;

    public string Expected => expected;

    /// <summary>The default as TOML, or null for a key that is absent unless given.</summary>
    public abstract string? DefaultText { get; }

    public abstract string ExampleText { get; }

    public static Key<T> Of<T>(string name, ValueKind<T> kind, T byDefault, string description) =>
        new(name, kind, byDefault, description, isOptional: false);

    /// <summary>A key that is null unless given. Its description says what holds then.</summary>
    public static Key<T?> Optional<T>(string name, ValueKind<T> kind, T example, string description)
        where T : struct =>
            new(name, kind.As<T?>(kind.Expected, value => value, value => value!.Value), example, description, isOptional: true);

    /// <summary>The same for lists and text.</summary>
    public static Key<T?> OptionalObject<T>(string name, ValueKind<T> kind, T example, string description)
        where T : class =>
            new(name, kind.As<T?>(kind.Expected, value => value, value => value!), example, description, isOptional: true);

    public abstract object Read(object raw);

    public abstract string Write(object value);
}

/// <summary>Unless the key is optional, its example is its default.</summary>
internal sealed class Key<T>(string name, ValueKind<T> kind, T example, string description, bool isOptional)
    : Key(name, description, kind.Expected)
{
    public T Default => isOptional ? default! : example;

    public override string? DefaultText => isOptional ? null : ExampleText;

    public override string ExampleText => kind.Write(example);

    public override object Read(object raw) => kind.Read(raw)!;

    public override string Write(object value) => kind.Write((T)value);
}
