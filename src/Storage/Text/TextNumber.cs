using System.Globalization;

namespace SyndromeMonitor.Storage.Text;

/// <summary>Numbers as scopes, spreadsheets and Fortran write them.</summary>
internal static class TextNumber
{
    private const int MaxNumberChars = 64;

    /// <summary>Whether it is a real or a complex number.</summary>
    public static bool IsNumber(string cell) => TryParse(cell, out _) || ComplexNumber.IsComplex(cell);

    /// <summary>Reads a real number with a decimal point or comma.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        if (cell.Length is 0 or > MaxNumberChars || cell[^1] == ',')
        {
            return false;
        }

        Span<char> plain = stackalloc char[cell.Length];
        for (int i = 0; i < cell.Length; i++)
        {
            plain[i] = cell[i] switch { ',' => '.', '−' or '–' => '-', 'D' or 'd' => 'e', var same => same };
        }

        var unsigned = plain.TrimStart("+-");
        bool infinite = unsigned is "∞" || unsigned.Equals("inf", StringComparison.OrdinalIgnoreCase);
        value = plain[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return infinite || double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>The size of a number's last digit.</summary>
    public static double Resolution(ReadOnlySpan<char> number)
    {
        int e = number.IndexOfAny("eEdD");
        int mark = number.IndexOfAny('.', ',');
        int exponent = e > 0 && int.TryParse(number[(e + 1)..], CultureInfo.InvariantCulture, out int given) ? given : 0;
        return double.Exp10(exponent - (mark < 0 ? 0 : (e < 0 ? number.Length : e) - mark - 1));
    }
}
