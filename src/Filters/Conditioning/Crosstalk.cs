namespace SyndromeMonitor.Filters;

/// <summary>Where on their way the channels leak into one another. It matters only if their delays differ.</summary>
public enum CrosstalkStage
{
    /// <summary>On the chip or in a shared amplifier: a leak has the delay of the channel that it ends up in.</summary>
    BeforeDelay,

    /// <summary>In the digitizer: a leak has the delay of the channel that it came from.</summary>
    AfterDelay,
}

/// <summary>How much of each signal a channel receives, with 1 for its own. Other codes use <see cref="Of"/>.</summary>
/// <param name="X12">What X12 receives.</param>
/// <param name="X34">What X34 receives.</param>
/// <param name="Z13">What Z13 receives.</param>
/// <param name="Z24">What Z24 receives.</param>
public sealed record Crosstalk(PerChannel X12, PerChannel X34, PerChannel Z13, PerChannel Z24)
{
    /// <summary>Every channel receives its own signal alone.</summary>
    public static Crosstalk None { get; } = From(Own);

    /// <summary>Where the leaks happen.</summary>
    public CrosstalkStage Stage { get; init; }

    internal bool Leaks => this with { Stage = default } != None;

    /// <summary>Whether each channel is mostly its own signal, which also makes the mixing invertible.</summary>
    internal bool IsSeparable => Enumerable.Range(0, Size).All(
        channel => this[channel, channel] == 1 && Enumerable.Range(0, Size).Sum(source => Math.Abs(this[channel, source])) < 2);

    // Row after row. Empty unless there are other than four channels, and they leak.
    private NumberList Matrix { get; init; }

    private int Size => Matrix.Values.IsEmpty ? 4 : (int)Math.Sqrt(Matrix.Values.Length);

    /// <summary>Channels past the last receive their own signal alone.</summary>
    internal double this[int channel, int source] => (channel, source) switch
    {
        _ when Math.Max(channel, source) >= Size => Own(channel, source),
        _ when !Matrix.Values.IsEmpty => Matrix.Values[(channel * Size) + source],
        _ => (channel switch { 0 => X12, 1 => X34, 2 => Z13, _ => Z24 })[source],
    };

    /// <summary>For any code: what each channel receives, both ways in the order of <see cref="Code.Channels"/>.</summary>
    public static Crosstalk Of(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        Require.That(rows.All(row => row.Count == rows.Count), "The crosstalk matrix must be square.");
        return From((channel, source) => rows[channel][source], rows.Count);
    }

    internal static Crosstalk From(Func<int, int, double> leak, int channels = 4)
    {
        double At(int channel, int source) => Math.Max(channel, source) < channels ? leak(channel, source) : Own(channel, source);
        PerChannel Row(int channel) => PerChannel.From(source => At(channel, source));
        var corner = new Crosstalk(Row(0), Row(1), Row(2), Row(3));
        var cells = Enumerable.Range(0, channels * channels).Select(cell => (Channel: cell / channels, Source: cell % channels));
        return channels == 4 || cells.All(cell => At(cell.Channel, cell.Source) == Own(cell.Channel, cell.Source))
            ? corner
            : corner with { Matrix = new NumberList([.. cells.Select(cell => At(cell.Channel, cell.Source))]) };
    }

    internal bool Fits(int channels) => Size == channels || !Leaks;

    /// <summary>The weights that unmix some of so many channels, and leave the others alone.</summary>
    internal double[,] Unmixing(ChannelSet mixed, int count)
    {
        // Gauss-Jordan in place. A dominant diagonal needs no pivoting.
        var weights = new double[count, count];
        for (int channel = 0; channel < count; channel++)
        {
            weights[channel, channel] = 1;
        }

        int[] channels = mixed.Members;
        foreach (int row in channels)
        {
            Array.ForEach(channels, column => weights[row, column] = this[row, column]);
        }

        foreach (int pivot in channels)
        {
            double scale = 1 / weights[pivot, pivot];
            weights[pivot, pivot] = 1;
            Array.ForEach(channels, column => weights[pivot, column] *= scale);
            foreach (int row in channels.Where(row => row != pivot))
            {
                double factor = weights[row, pivot];
                weights[row, pivot] = 0;
                Array.ForEach(channels, column => weights[row, column] -= factor * weights[pivot, column]);
            }
        }

        return weights;
    }

    private static double Own(int channel, int source) => channel == source ? 1 : 0;
}
