namespace SyndromeMonitor.Cli.Configuration;

/// <summary>How one type of value is read from TOML and written back.</summary>
/// <param name="Expected">What is accepted, as a phrase: "a time from 1ns to 1s".</param>
/// <param name="Read">Takes a string, long, double, bool or object[]. Throws a FormatException that says what would do.</param>
/// <param name="Write">Gives TOML text.</param>
internal sealed record ValueKind<T>(string Expected, Func<object, T> Read, Func<T, string> Write)
{
    /// <summary>
    /// For a value that depends on the code, which a later layer may choose: completes it, or throws a FormatException.
    /// </summary>
    public Func<T, Code, T>? Fit { get; init; }

    /// <summary>Narrows the kind. The phrase completes "it must be".</summary>
    public ValueKind<T> Where(Func<T, bool> accept, string expected) => new(
        expected,
        raw => Read(raw) is var value && accept(value) ? value : throw new FormatException($"it must be {expected}"),
        Write);

    /// <summary>A kind that is written like this one. The conversion may throw a FormatException or an InputException.</summary>
    public ValueKind<TOther> As<TOther>(string expected, Func<T, TOther> convert, Func<TOther, T> back) =>
        new(expected, raw => convert(Read(raw)), value => Write(back(value)));

    /// <summary>Reads the text of a command-line option.</summary>
    public T Parse(string option, string text)
    {
        try
        {
            return Read(TomlReader.ValueOrWord(text));
        }
        catch (FormatException problem)
        {
            throw new InputException($"{option} {text}: {problem.Message}.");
        }
    }
}
