using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>The status of the evidence checks, with the correlations of the latest second, or of 50 shots if longer.</summary>
internal sealed class EvidenceReport(MonitorSettings settings)
{
    private const int FewestShots = 50;
    private readonly CorrelationReading reading = new(settings);

    // The states at the two ends of the latest complete window.
    private EvidenceState from, to;
    private double closedAt;

    public void Measure(in EvidenceState now, double time)
    {
        if (time - closedAt >= 1 && now.Weighed - to.Weighed >= FewestShots)
        {
            from = to;
            to = now;
            closedAt = time;
        }
    }

    public EvidenceStatus Make(in EvidenceState now, bool stopped)
    {
        string state = (settings.Checks.Enabled && settings.Checks.AcrossShots, now.Cause) switch
        {
            (false, _) => "off",
            (_, FaultCause.None) => "passing",
            _ => "failing",
        };

        // A summary is of the whole run, and so is a status before the first second.
        var measured = stopped || to.Weighed == 0 ? reading.Between(default, now) : reading.Between(from, to);
        return new EvidenceStatus(
            state, Word(WireNames.Causes[now.Cause]), Word(WireNames.Channels[now.Channel]),
            now.Weighed, now.Trips, now.BadReadouts, to.Weighed, Pairs: settings.Code.Corrects ? [] : measured)
        {
            Stabilizers = settings.Code.Corrects ? measured : null,
        };
    }

    private static string? Word(string word) => word.Length > 0 ? word : null;
}
