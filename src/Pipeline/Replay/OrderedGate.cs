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

    public bool RunsShotsOn => false;

    public void BeginShot()
    {
        open = gate.RunsShotsOn ? null : gate;
        open?.BeginShot();
        if (open is null)
        {
            decodeAgain(shots);
        }

        shots++;
    }

    public void Identify(ulong fingerprint) => open?.Identify(fingerprint);

    public void Send(in Command command) => open?.Send(command);

    public void Note(in Notice notice) => open?.Note(notice);

    public Command Conclude(in Command verdict) => open?.Conclude(verdict) ?? verdict;

    public void Weigh(in ShotEvidence evidence) => open?.Weigh(evidence);

    public Command? EndStretch(in Command terminate) => open?.EndStretch(terminate);
}
