using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test across shots: whether the signals are those of the code, and if not, what is likeliest wrong.</summary>
internal interface ICodeTest
{
    /// <summary>None while the signals are the code's, as far as is known.</summary>
    SignalFault Fault { get; }

    /// <summary>Whether the storage phase is at fault, so that no readout is needed to clear the test.</summary>
    bool StorageIsWrong { get; }

    /// <summary>Whether corrections would be garbage, and are not needed to clear the test.</summary>
    bool DistrustsCorrections { get; }

    /// <summary>Whether Z13 and Z24 begin the shots at −1.</summary>
    bool StartsInverted { get; }

    void Add(in ShotEvidence evidence);
}
