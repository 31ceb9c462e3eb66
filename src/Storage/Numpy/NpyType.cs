using System.Globalization;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>A NumPy type descriptor such as <c>&lt;f4</c>.</summary>
/// <param name="Kind">Its letter.</param>
/// <param name="Bytes">The size of one element.</param>
/// <param name="BigEndian">Whether it begins with &gt;.</param>
internal readonly record struct NpyType(char Kind, int Bytes, bool BigEndian)
{
    public bool Complex => Kind == 'c';

    /// <summary>Whether it holds dates or durations, which are 64-bit counts of <see cref="Unit"/>.</summary>
    public bool IsTime => Kind is 'M' or 'm';

    public string? Unit { get; init; }

    /// <summary>The number, or each half of the complex number; null for anything else.</summary>
    public NumberType? Number =>
        new NumberType(NumberKind, Complex ? Bytes / 2 : Bytes, BigEndian) is { IsReadable: true } number
        && (!Complex || Bytes % 2 == 0) ? number : null;

    public string Name => Kind switch
    {
        'M' or 'm' => "dates or durations",
        _ when Number is { } number => number.Name(Complex),
        'b' => "bool",
        'U' or 'S' => "text",
        'O' => "pickled Python objects",
        'f' or 'c' => "extended precision",
        _ => $"type {Kind}{Bytes}",
    };

    private char NumberKind => Kind switch { 'c' => 'f', 'M' or 'm' => 'i', _ => Kind };

    public static NpyType? Parse(string descriptor)
    {
        var rest = descriptor.AsSpan(descriptor is ['<' or '>' or '|' or '=', ..] ? 1 : 0);
        string? unit = descriptor.Split('[', ']').ElementAtOrDefault(1);
        rest = rest.IndexOf('[') is > 0 and var bracket ? rest[..bracket] : rest;
        if (rest is ['O'])
        {
            return new NpyType('O', 0, false);
        }

        return rest is [var kind, .. { Length: <= 6 } digits] && "biufcmMOSUV".Contains(kind, StringComparison.Ordinal)
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int size)
            ? new NpyType(kind, kind == 'U' ? 4 * size : size, descriptor[0] == '>') { Unit = unit }
            : null;
    }
}
