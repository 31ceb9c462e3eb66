namespace SyndromeMonitor.Codes;

/// <summary>One number for each qubit, or one for all of them however many they are. The default is 0 for all.</summary>
internal readonly record struct PerQubit
{
    // Empty where all are the same.
    private readonly NumberList listed;

    public PerQubit(params double[] values)
    {
        First = values[0];
        listed = Array.TrueForAll(values, values[0].Equals) ? default : new NumberList(values);
    }

    public double First { get; }

    public double Second => this[1];

    public double Third => this[2];

    public double Fourth => this[3];

    /// <summary>Over the four-qubit code.</summary>
    public double Sum => SumOver(4);

    /// <summary>Counts from 0.</summary>
    public double this[int index] => listed.Values.IsEmpty ? First : listed.Values[index];

    public static implicit operator PerQubit(double value) => new(value);

    public static PerQubit From(Func<int, double> value, int qubits = 4) => new([.. Enumerable.Range(0, qubits).Select(value)]);

    public double SumOver(int qubits)
    {
        double sum = 0;
        for (int index = 0; index < qubits; index++)
        {
            sum += this[index];
        }

        return sum;
    }

    public bool All(Func<double, bool> test) => test(First) && Array.TrueForAll(listed.Values.ToArray(), test.Invoke);
}
