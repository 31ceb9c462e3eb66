using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Takes the detector's output over time, on the detection thread.</summary>
internal interface IWaveformSink
{
    /// <param name="firstTick">The rig's tick that completed the first of these steps.</param>
    /// <param name="ticksPerStep">The decimation.</param>
    /// <param name="rows">2 for C12 and C34; 4 for the probabilities of the code space and the X, Z and Y subspaces.</param>
    /// <param name="values">Valid during the call. They belong to the decoder's present shot.</param>
    void AddSteps(ulong firstTick, int ticksPerStep, int rows, Signals values);
}
