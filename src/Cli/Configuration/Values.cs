using System.Globalization;
using System.Text.RegularExpressions;

namespace SyndromeMonitor.Cli.Configuration;

/// <summary>The kinds of value that keys take. Limits are inclusive; times are in seconds and rates per second.</summary>
internal static partial class Values
{
    public static ValueKind<bool> Flag { get; } =
        new("true or false", raw => raw as bool? ?? throw new FormatException("it must be true or false"),
            value => value ? "true" : "false");

    public static ValueKind<string> Text { get; } =
        new("text", raw => raw as string ?? throw new FormatException("it must be text in quotes"), TomlText.Quote);

    /// <summary>Any finite number.</summary>
    public static ValueKind<double> AnyNumber { get; } = new("a number", ReadNumber, TomlText.Number);

    public static ValueKind<double> Number(double min, double max) => Between(AnyNumber, "a number", min, max);

    public static ValueKind<int> Integer(int min, int max) =>
        Long(min, max).As(Long(min, max).Expected, value => (int)value, value => value);

    public static ValueKind<long> Long(long min, long max)
    {
        string expected = FormattableString.Invariant($"a whole number from {min} to {max}");
        long Read(object raw) => (raw is string text ? TomlReader.ValueOrWord(text) : raw) switch
        {
            long whole => whole,
            double number when double.IsInteger(number) && Math.Abs(number) < 9e15 => (long)number,
            _ => throw new FormatException($"it must be {expected}"),
        };
        return new ValueKind<long>(expected, Read, value => value.ToString(CultureInfo.InvariantCulture))
            .Where(value => value >= min && value <= max, expected);
    }

    public static ValueKind<double> Time(double min, double max) => Between(Quantity(Units.Time), "a time", min, max);

    /// <summary>Events per second, written as "20/s".</summary>
    public static ValueKind<double> Rate(double min, double max) => Between(Quantity(Units.Rate), "a rate", min, max);

    /// <summary>Written as "10MHz".</summary>
    public static ValueKind<double> Frequency(double min, double max) =>
        Between(Quantity(Units.Frequency), "a frequency", min, max);

    /// <summary>The members of an enum. Unless their words are given, GnuradioTags is "gnuradio-tags".</summary>
    public static ValueKind<T> Choice<T>(params string[] words)
        where T : struct, Enum
    {
        var choice = new EnumWords(typeof(T), words);
        return new(choice.Expected, raw => (T)choice.Read(raw), member => choice.Write(member));
    }

    /// <summary>One of these, each written as its own text.</summary>
    public static ValueKind<T> Word<T>(T[] choices)
        where T : class
    {
        var choice = new EnumWords(choices, Array.ConvertAll(choices, item => $"{item}"));
        return new(choice.Expected, raw => (T)choice.Read(raw), choice.Write);
    }

    /// <summary>A list of any length. A lone value is a list of one.</summary>
    public static ValueKind<T[]> List<T>(ValueKind<T> item) => new(
        $"a list, each {item.Expected}",
        raw => [.. (raw as object[] ?? [raw]).Select(item.Read)],
        values => $"[{string.Join(", ", values.Select(item.Write))}]");

    /// <summary>One value for all, or a list of exactly so many. Config.Get always gives the full list.</summary>
    public static ValueKind<T[]> OneOrEach<T>(ValueKind<T> item, Func<Code, int> count, string each) => new(
        $"{item.Expected}, or one for each {each}",
        raw => raw is object[] { Length: < 2 } items
            ? throw new FormatException($"it has {items.Length} values; give one without brackets, or one for each {each}")
            : List(item).Read(raw),
        values => values.Distinct().Count() == 1 ? item.Write(values[0]) : List(item).Write(values))
    {
        Fit = (values, code) => values.Length switch
        {
            1 => [.. Enumerable.Repeat(values[0], count(code))],
            _ when values.Length == count(code) => values,
            _ => throw new FormatException(
                $"it has {values.Length} values; give one without brackets, or {count(code)}: one for each {each} of {code}"),
        },
    };

    /// <summary>One value, or one for each channel in the stream's order. InputKeys maps them to a PerChannel.</summary>
    public static ValueKind<double[]> PerChannel(ValueKind<double> item) => OneOrEach(item, code => code.ChannelCount, "channel");

    public static ValueKind<double[]> PerQubit(ValueKind<double> item) => OneOrEach(item, code => code.Qubits, "qubit");

    private static ValueKind<double> Between(ValueKind<double> kind, string noun, double min, double max) =>
        kind.Where(value => value >= min && value <= max, $"{noun} from {Limit(kind.Write(min))} to {Limit(kind.Write(max))}");

    // Writes 1000000 as 1e6.
    private static string Limit(string toml) => ManyZeros().Replace(toml.Trim('"'), zeros => $"e{zeros.Length}");

    [GeneratedRegex("(?<=^-?1)0{6,}(?![0-9.])")]
    private static partial Regex ManyZeros();

    private static ValueKind<double> Quantity(Units units) =>
        new("a quantity", raw => units.Parse(raw as string ?? TomlText.Value(raw)), value => TomlText.Quote(units.Format(value)));

    private static double ReadNumber(object raw) => raw switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            => number,
        _ => throw new FormatException("it must be a finite number without a unit, such as 0.5"),
    };
}
