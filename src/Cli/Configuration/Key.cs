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

    /// <summary>Whether each code has its own default.</summary>
    public bool FollowsCode => Code.All.Select(DefaultTextFor).Distinct().Count() > 1;

    public static Key<T> Of<T>(string name, ValueKind<T> kind, T byDefault, string description) =>
        new(name, kind, byDefault, description, isOptional: false);

    /// <summary>A key whose default depends on the code.</summary>
    public static Key<T> ByCode<T>(string name, ValueKind<T> kind, Func<Code, T> byDefault, string description) =>
        new(name, kind, byDefault(Code.BaconShor4), description, isOptional: false) { DefaultFor = byDefault };

    /// <summary>A key that is null unless given. Its description says what holds then.</summary>
    public static Key<T?> Optional<T>(string name, ValueKind<T> kind, T example, string description)
        where T : struct =>
            new(name, kind.As<T?>(kind.Expected, value => value, value => value!.Value), example, description, isOptional: true);

    /// <summary>The same for lists and text.</summary>
    public static Key<T?> OptionalObject<T>(string name, ValueKind<T> kind, T example, string description)
        where T : class =>
            new(name, kind!, example, description, isOptional: true);

    /// <summary>The same as <see cref="DefaultText"/>, for this code.</summary>
    public abstract string? DefaultTextFor(Code code);

    /// <summary>The value as this code needs it. Throws a FormatException if it does not suit the code.</summary>
    public abstract object Fit(object value, Code code);

    public abstract object Read(object raw);

    public abstract string Write(object value);
}

/// <summary>Unless the key is optional, its example is its default.</summary>
internal sealed class Key<T>(string name, ValueKind<T> kind, T example, string description, bool isOptional)
    : Key(name, description, kind.Expected)
{
    public Func<Code, T>? DefaultFor { get; init; }

    public override string? DefaultText => isOptional ? null : ExampleText;

    public override string ExampleText => kind.Write(example);

    public T Default(Code code) => isOptional ? default! : (T)Fit((DefaultFor is null ? example : DefaultFor(code))!, code);

    public override string? DefaultTextFor(Code code) => isOptional ? null : kind.Write(Default(code));

    public override object Fit(object value, Code code) => kind.Fit is { } fit ? fit((T)value, code)! : value;

    public override object Read(object raw) => kind.Read(raw)!;

    public override string Write(object value) => kind.Write((T)value);
}
