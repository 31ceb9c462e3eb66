namespace SyndromeMonitor.Detector;

/// <summary>The rates of one qubit's Pauli errors, per second.</summary>
public readonly record struct PauliRates(double X, double Y, double Z)
{
    internal bool ArePossible => X >= 0 && Y >= 0 && Z >= 0 && double.IsFinite(X + Y + Z);
}
