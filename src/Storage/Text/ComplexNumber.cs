namespace SyndromeMonitor.Storage.Text;

/// <summary>Complex numbers as Python and NumPy write them, (1+2j) or 2j, and as MATLAB and Julia do, 1+2i or 1 + 2im.</summary>
internal static class ComplexNumber
{
    public static bool IsComplex(string cell) => TryParse(cell, out _, out _, out _);

    /// <summary>Also gives the real part as it is written.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double real, out double imaginary, out ReadOnlySpan<char> realText)
    {
        cell = cell is ['(', .. var inner, ')'] ? inner.Trim() : cell;
        var parts = cell switch { [.. var rest, 'i' or 'j'] => rest, [.. var rest, 'i', 'm'] => rest, _ => [] };
        int sign = SignBetween(parts);
        real = 0;
        imaginary = 0;
        realText = sign < 0 ? "0" : parts[..sign].TrimEnd();
        if (sign < 0)
        {
            // A heading such as 1i is no number.
            return cell is [.., 'j'] && TextNumber.TryParse(parts, out imaginary);
        }

        // Old NumPy writes 1+-2j.
        bool parsed = TextNumber.TryParse(realText, out real) && TextNumber.TryParse(parts[(sign + 1)..].Trim(), out imaginary);
        imaginary = parts[sign] == '-' ? -imaginary : imaginary;
        return parsed;
    }

    /// <summary>The length of a spaced imaginary part, such as " + 2.5i", at the start of the text; else 0.</summary>
    public static int SpacedPartLength(ReadOnlySpan<char> text)
    {
        if (text is not [' ', '+' or '-', ' ', .. var rest])
        {
            return 0;
        }

        rest = rest.TrimStart(' ');
        var part = rest.IndexOfAny(' ', '\t') is >= 0 and var end ? rest[..end] : rest;
        return part.TrimEnd(')') is [.., 'i' or 'j'] or [.., 'i', 'm'] ? text.Length - rest.Length + part.Length : 0;
    }

    private static int SignBetween(ReadOnlySpan<char> parts)
    {
        for (int i = 1; i < parts.Length; i++)
        {
            if (parts[i] is '+' or '-' && parts[i - 1] is not ('e' or 'E'))
            {
                return i;
            }
        }

        return -1;
    }
}
