using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// Takes what each shot gives when it is judged alone. <see cref="EvidenceGate"/> adds what the shots before it showed; a replay
/// on several threads holds it all back until it can pass the gate in order.
/// </summary>
internal interface IShotSink : IDecoderSink
{
    /// <summary>
    /// Whether the next shot should raise no alarm, because it will be terminated anyway. Alarms end most shots of real qubits
    /// early, and those would give too little evidence to show that the rig is mended.
    /// </summary>
    bool DisablesAlarms { get; }

    /// <summary>Whether <c>correct</c> commands are being dropped, because the signals are not the code's.</summary>
    bool WithholdsCorrections => false;

    void BeginShot();

    /// <summary>Takes the shot's fingerprint, or 0 if it is not known. It comes before each verdict and each stretch.</summary>
    void SetFingerprint(ulong fingerprint);

    /// <summary>Takes the shot's verdict, and returns the one that the rig got.</summary>
    Command SendVerdict(in Command verdict);

    /// <summary>Takes what the shot showed, after its verdict or before <see cref="EndStretch"/>.</summary>
    void AddEvidence(in ShotEvidence evidence);

    /// <summary>Offers to end a long shot here. Returns the verdict that the rig got, if it was ended.</summary>
    /// <param name="terminate">The shot, the tick and the stamp.</param>
    Command? EndStretch(in Command terminate);
}
