namespace SyndromeMonitor.Cli.Configuration;

/// <summary>Finds what a user most likely meant.</summary>
internal static class Spelling
{
    private const int LongestCompared = 100;

    public static string? Nearest(string word, IEnumerable<string> choices) => choices.MinBy(choice => Distance(word, choice));

    /// <summary>A sentence with the nearest choice, or with all of them if none is near.</summary>
    public static string Suggest(string word, IEnumerable<string> choices) =>
        Nearest(word, choices) is { } nearest && Distance(word, nearest) <= Math.Max(2, word.Length / 3)
            ? $"Did you mean {nearest}?"
            : $"The choices are {string.Join(", ", choices)}.";

    /// <summary>Levenshtein's distance, whatever the case.</summary>
    public static int Distance(string word, string choice)
    {
        int[] row = [.. Enumerable.Range(0, choice.Length + 1)];
        foreach (char letter in word.Take(LongestCompared))
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int change = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(choice[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(change, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
