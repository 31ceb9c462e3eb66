using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The rule for triple correlators: the syndrome is read from their signs, but only while none is within the band around 0.
/// Without that wait, an error in a middle row or column is taken for one in each outer one, which makes a logical error.
/// </summary>
internal sealed class CorrelatorBand : ICorrectionRule
{
    public const double DefaultBand = 0.56;
    private readonly PauliString[] corrections;

    public CorrelatorBand(Code code, double band)
    {
        Band = band;
        corrections = new PauliString[1 << code.Stabilizers.Length];
        foreach (int row in NoneOrOne(code.GridRows))
        {
            foreach (int column in NoneOrOne(code.GridColumns))
            {
                var correction = code.Correction(Syndrome.X, row) * code.Correction(Syndrome.Z, column);
                corrections[code.SyndromeOf(correction)] = correction;
            }
        }
    }

    public double Band { get; }

    public double Floor => 0 - Band;

    public double Threshold => Floor;

    public double Response => Math.Log(2 / (1 - Band));

    public PauliString Decide(Vector256<double> values, int unmeasured)
    {
        int flipped = (int)Vector256.LessThan(values, Vector256.Create(-Band)).ExtractMostSignificantBits();
        int undecided = (int)Vector256.LessThan(Vector256.Abs(values), Vector256.Create(Band)).ExtractMostSignificantBits();
        if ((undecided & ~unmeasured) != 0)
        {
            return default;
        }

        // A correlator that stopped within the band will never leave it, so its side is left out.
        return corrections[undecided == 0 ? flipped : flipped & ~unmeasured];
    }

    private static IEnumerable<int> NoneOrOne(int lines) => Enumerable.Range(0, lines).Select(line => 1 << line).Prepend(0);
}
