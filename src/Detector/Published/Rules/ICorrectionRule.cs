using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Names an error from the values of <see cref="StabilizerAverages"/>.</summary>
internal interface ICorrectionRule
{
    /// <summary>It corrects nothing unless a value is below this.</summary>
    double Floor { get; }

    /// <summary>The value below which one stabilizer alone counts as flipped.</summary>
    double Threshold { get; }

    /// <summary>The mean time from an error to its correction without noise, in units of Tc.</summary>
    double Response { get; }

    /// <summary>The correction that is due, usually the identity.</summary>
    /// <param name="values">A stabilizer to a lane.</param>
    /// <param name="unmeasured">A bit for each stabilizer whose channels are off for the rest of the shot.</param>
    PauliString Decide(Vector256<double> values, int unmeasured);
}
