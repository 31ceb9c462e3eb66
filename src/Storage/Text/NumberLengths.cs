namespace SyndromeMonitor.Storage.Text;

/// <summary>Learns how long a column's numbers are written, to tell whether the last was cut short.</summary>
internal sealed class NumberLengths
{
    // Fewer numbers may be equally long by chance.
    private const int NumbersToJudge = 16;

    // Where a writer drops trailing zeros, one number in a thousand loses three.
    private const int TellingLoss = 3;

    // Puts whole numbers, measured by their digits, below all that have a decimal mark.
    private const int Whole = -1000;
    private long count;
    private int shortest = int.MaxValue;
    private int longest = int.MinValue;
    private bool allHaveExponents = true;

    public void Add(ReadOnlySpan<char> number)
    {
        if (number.ContainsAnyInRange('0', '9'))
        {
            int length = Length(number);
            shortest = Math.Min(shortest, length);
            longest = Math.Max(longest, length);
            allHaveExponents = allHaveExponents && number.ContainsAny('e', 'E');
            count++;
        }
    }

    public bool LooksCut(ReadOnlySpan<char> number)
    {
        if (count < NumbersToJudge || !number.ContainsAnyInRange('0', '9'))
        {
            return false;
        }

        bool lostExponent = allHaveExponents && !number.ContainsAny('e', 'E');
        return lostExponent || shortest - Length(number) >= (shortest == longest ? 1 : TellingLoss);
    }

    private static int Length(ReadOnlySpan<char> number) =>
        number.IndexOfAny('.', ',') is >= 0 and var mark ? number.Length - mark : Whole + number.TrimStart("+-").Length;
}
