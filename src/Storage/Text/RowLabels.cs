namespace SyndromeMonitor.Storage.Text;

/// <summary>What stands before the rows of a matrix. It may name the channels, once or again for each shot.</summary>
internal sealed class RowLabels
{
    private const int MaxLabels = 64;
    private readonly List<string> labels = [];
    private long rows;
    private bool repeats;
    private long? strayLine;

    /// <summary>The label of each row of a shot; empty if the rows have none, or all the same.</summary>
    public string[] OfShot => labels.Count > 1 && (repeats || labels.Count == rows) ? [.. labels] : [];

    public void Add(ReadOnlySpan<char> label, long line)
    {
        // Labels that begin with a pair, as for I and Q, are no round of the channels.
        repeats |= rows == labels.Count && rows > 1 && label.SequenceEqual(labels[0]) && labels[1] != labels[0];
        if (repeats && !label.SequenceEqual(labels[(int)(rows % labels.Count)]))
        {
            strayLine ??= line;
        }
        else if (!repeats && rows < MaxLabels)
        {
            labels.Add(label.ToString());
        }

        rows++;
    }

    /// <summary>How often the labels come round, if more than once.</summary>
    public long? Shots(string path)
    {
        if (repeats && (strayLine is not null || rows % labels.Count != 0))
        {
            throw new InputException(
                $"{path}, {(strayLine is null ? "last line" : $"line {strayLine}")}: the rows do not go on in whole rounds of " +
                $"{string.Join(", ", labels)}. Give each shot the same rows, in the same order.");
        }

        return repeats ? rows / labels.Count : null;
    }
}
