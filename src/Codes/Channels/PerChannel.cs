namespace SyndromeMonitor.Filters;

/// <summary>
/// One number for each channel, whatever their order in the stream. The four members are the channels of the four-qubit code.
/// For another code, give one number for all, or use <see cref="Of"/>.
/// </summary>
public readonly record struct PerChannel(double X12, double X34, double Z13, double Z24)
{
    // Empty unless there are other than four, and they differ.
    private NumberList Listed { get; init; }

    internal double Mean => IsListed ? Values.Average() : (X12 + X34 + Z13 + Z24) / 4;

    internal double Min => IsListed ? Values.Aggregate(Math.Min) : Math.Min(Math.Min(X12, X34), Math.Min(Z13, Z24));

    internal double Max => IsListed ? Values.Aggregate(Math.Max) : Math.Max(Math.Max(X12, X34), Math.Max(Z13, Z24));

    private bool IsListed => !Listed.Values.IsEmpty;

    private double[] Values => IsListed ? Listed.Values.ToArray() : [X12, X34, Z13, Z24];

    /// <summary>The value of a channel, by its place in <see cref="Code.Channels"/>. Past the last, it is that one's.</summary>
    public double this[int channel] => channel switch
    {
        0 => X12,
        1 => X34,
        2 => Z13,
        _ when channel == 3 || !IsListed => Z24,
        _ => Listed.Values[Math.Min(channel, Listed.Values.Length - 1)],
    };

    /// <summary>The same value for all.</summary>
    public static implicit operator PerChannel(double value) => new(value, value, value, value);

    /// <summary>A value for each channel of any code, in the order of <see cref="Code.Channels"/>.</summary>
    public static PerChannel Of(params double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfZero(values.Length);
        double At(int channel) => values[Math.Min(channel, values.Length - 1)];
        bool fitsInFour = values.Length == 4 || Array.TrueForAll(values, values[0].Equals);
        return new(At(0), At(1), At(2), At(3)) { Listed = fitsInFour ? default : new NumberList([.. values]) };
    }

    internal static PerChannel From(Func<int, double> value, int channels = 4)
    {
        double[] values = new double[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            values[channel] = value(channel);
        }

        return Of(values);
    }

    /// <summary>Whether it has one value for all, or one for each of so many.</summary>
    internal bool Fits(int channels) => Values.Length == channels || (!IsListed && All(X12.Equals));

    internal PerChannel Times(double factor) => Of(Array.ConvertAll(Values, value => value * factor));

    internal bool All(Func<double, bool> test) => Array.TrueForAll(Values, test.Invoke);
}
