namespace SyndromeMonitor.Storage.Traces;

/// <summary>What a code's number of channels means for telling them from the other things in a file.</summary>
internal static class ChannelCounts
{
    /// <summary>Whether so many numbers are one for each channel, or I and Q of each.</summary>
    public static bool FitsColumns(this Code code, long count) => count == code.ChannelCount || count == 2 * code.ChannelCount;

    /// <summary>Two is also the count of I and Q, and of the columns of times and shot numbers, so it says little.</summary>
    public static bool HasTwoChannels(this Code code) => code.ChannelCount == 2;

    /// <summary>
    /// Whether names of axes and columns that speak against a reading rule it out, even where the shape fits. Files of the
    /// four-qubit code that are read in spite of such names must stay readable.
    /// </summary>
    public static bool IsReadStrictly(this Code code) => code != Code.BaconShor4;

    public static string InWords(int count) => count switch
    {
        2 => "two",
        4 => "four",
        8 => "eight",
        12 => "twelve",
        _ => $"{count}",
    };
}
