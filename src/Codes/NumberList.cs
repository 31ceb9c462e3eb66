namespace SyndromeMonitor.Codes;

/// <summary>Numbers that are equal if their values are. The default is empty.</summary>
internal readonly struct NumberList(double[] values) : IEquatable<NumberList>
{
    public ReadOnlySpan<double> Values => values;

    public bool Equals(NumberList other) => Values.SequenceEqual(other.Values);

    public override bool Equals(object? obj) => obj is NumberList other && Equals(other);

    public override int GetHashCode() => Values.Length;
}
