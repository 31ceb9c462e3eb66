using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>
/// Passes the shots that other threads judged through the gate, in order. Those threads could not know when the gate would want
/// a shot run on past its alarm, so each such shot is decoded again.
/// </summary>
/// <param name="gate">Holds the evidence of the shots so far.</param>
/// <param name="decodeAgain">Decodes the shot with this index into the gate.</param>
internal sealed class OrderedGate(EvidenceGate gate, Action<long> decodeAgain) : IShotSink
{
    private long shots;
    private EvidenceGate? open;

    public bool DisablesAlarms => false;

    public void BeginShot()
    {
        open = gate.DisablesAlarms ? null : gate;
        open?.BeginShot();
        if (open is null)
        {
            decodeAgain(shots);
        }

        shots++;
    }

    public void SetFingerprint(ulong fingerprint) => open?.SetFingerprint(fingerprint);

    public void Send(in Command command) => open?.Send(command);

    public void Note(in Notice notice) => open?.Note(notice);

    public Command SendVerdict(in Command verdict) => open?.SendVerdict(verdict) ?? verdict;

    public void AddEvidence(in ShotEvidence evidence) => open?.AddEvidence(evidence);

    public Command? EndStretch(in Command terminate) => open?.EndStretch(terminate);
}
