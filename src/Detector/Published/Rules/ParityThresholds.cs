using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>
/// The rule of Livingston et al. for two filtered parities. A flip of the middle qubit never brings both down together, so an
/// outer qubit is named only while the other parity is clearly unchanged.
/// </summary>
/// <param name="Code">The code whose rows it corrects.</param>
/// <param name="Low">An outer qubit has flipped if its parity is below this,</param>
/// <param name="High">and the other above this.</param>
/// <param name="Both">The middle qubit has flipped if both are below this.</param>
internal sealed record ParityThresholds(Code Code, double Low = -0.5, double High = 0.72, double Both = -0.39) : ICorrectionRule
{
    public double Floor => Math.Max(Low, Both);

    public double Threshold => Low;

    public double Response => ((2 * Math.Log(2 / (1 + Low))) + Math.Log(2 / (1 + Both))) / 3;

    public PauliString Decide(Vector256<double> values, int unmeasured)
    {
        double upper = values[0];
        double lower = values[1];
        int first = upper < Low && lower > High ? 0b001 : 0;
        int middle = upper < Both && lower < Both ? 0b010 : 0;
        int last = lower < Low && upper > High ? 0b100 : 0;
        return Code.Correction(Syndrome.X, first | middle | last);
    }
}
