using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The fitted constants of <see cref="FalseAlarmLaw"/>: the terms of the logarithm of its overshoot factor.</summary>
/// <param name="Constant">The term that depends on nothing.</param>
/// <param name="PerJump">Multiplies the tilt times the noise of one step.</param>
/// <param name="PerTilt">Multiplies the tilt, or its eighth power with the exponential kernel.</param>
internal readonly record struct OvershootFit(double Constant, double PerJump, double PerTilt)
{
    // To fit them again: dotnet run -c Release --project benchmarks/Fits -- false-alarms
    public static OvershootFit For(CorrelatorKernel kernel, CorrelatorForm form) => (kernel, form) switch
    {
        (CorrelatorKernel.Exponential, CorrelatorForm.Symmetric) => new(-0.15, -0.62, -0.60),
        (CorrelatorKernel.Exponential, _) => new(-0.37, -0.21, -1.11),
        (CorrelatorKernel.Rectangular, CorrelatorForm.Symmetric) => new(0.21, -0.98, -0.38),
        _ => new(0.25, -0.28, -1.20),
    };
}
