namespace SyndromeMonitor.Codes;

/// <summary>One number for each of the qubits 1 to 4.</summary>
internal readonly record struct PerQubit(double First, double Second, double Third, double Fourth)
{
    public double Sum => First + Second + Third + Fourth;

    /// <summary>Counts from 0.</summary>
    public double this[int index] => index switch { 0 => First, 1 => Second, 2 => Third, _ => Fourth };

    public static implicit operator PerQubit(double value) => new(value, value, value, value);

    public static PerQubit From(Func<int, double> value) => new(value(0), value(1), value(2), value(3));

    public bool All(Func<double, bool> test) => test(First) && test(Second) && test(Third) && test(Fourth);
}
