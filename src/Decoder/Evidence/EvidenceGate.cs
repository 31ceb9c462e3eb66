using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// Lets a shot's verdict through only while the shots before it show the code, and turns it into bad data otherwise.
/// The verdict comes no sooner for that, so a broken rig goes on sending the samples that will show when it is mended.
/// Corrections that rest on such signals are dropped.
/// </summary>
internal sealed class EvidenceGate(MonitorSettings settings, IDecoderSink sink) : IShotSink
{
    private readonly EvidenceSettings checks = settings.Checks;
    private readonly ICodeTest test = settings.Code.Corrects
        ? new CorrectingCodeTest(settings.CorrectorSetup)
        : new CodeTest(PerPair.From(pair => settings.Detector.FlipRate(pair) * settings.Measurement.TauM.Mean));

    private readonly bool alarmsCutShots =
        settings.Shot.Storage is not null && AlarmPolicy.Of(settings).AlarmEndsShot;

    private EvidenceState state;
    private ulong fingerprint, lastFingerprint;
    private Outcome outcome;

    // Why this shot gets no corrections. Its frame would not be their product, so it can never be decoded.
    private (FaultCause Cause, FaultChannel Channel)? withheldFor;

    private enum Outcome
    {
        Unchanged,
        Overruled,
        EndedEarly,
    }

    public EvidenceState State => state;

    public bool DisablesAlarms => alarmsCutShots && state.Cause != FaultCause.None;

    public bool WithholdsCorrections => withheldFor is not null;

    private bool IsIdentical => fingerprint != 0 && fingerprint == lastFingerprint;

    public void BeginShot()
    {
        lastFingerprint = fingerprint == 0 ? lastFingerprint : fingerprint;
        fingerprint = 0;
        outcome = Outcome.Unchanged;
        withheldFor = checks.AcrossShots && test.DistrustsCorrections ? (state.Cause, state.Channel) : null;
    }

    public void SetFingerprint(ulong fingerprint) => this.fingerprint = fingerprint;

    public void Send(in Command command)
    {
        if (outcome == Outcome.Unchanged && !(command.Kind == CommandKind.Correct && WithholdsCorrections))
        {
            sink.Send(command);
        }
    }

    public void Note(in Notice notice)
    {
        if (outcome == Outcome.Unchanged || notice.Kind is not (NoticeKind.Alarm or NoticeKind.Settled))
        {
            sink.Note(notice);
        }
    }

    public Command SendVerdict(in Command verdict)
    {
        if (outcome == Outcome.EndedEarly)
        {
            return verdict;
        }

        var sent = verdict.RestsOnSignals() ? Review(verdict) : verdict;
        sink.Send(sent);
        state.BadReadouts += sent.Cause == FaultCause.BadReadout ? 1 : 0;
        if (IsIdentical && checks.IdenticalShots == IdenticalShotPolicy.Warn)
        {
            Warn(sent, FaultCause.IdenticalShot);
        }

        if (sent.Gauge != Gauge.None && checks.Warnings && test.StartsInverted)
        {
            Warn(sent, FaultCause.InvertedGauge);
        }

        return sent;
    }

    public void AddEvidence(in ShotEvidence evidence)
    {
        // The same samples again are no new evidence.
        if (outcome == Outcome.EndedEarly || IsIdentical)
        {
            return;
        }

        test.Add(evidence);
        state.Add(settings.Code, evidence, checks.AcrossShots ? test.Fault : default);
    }

    public Command? EndStretch(in Command terminate)
    {
        if (outcome == Outcome.EndedEarly || !checks.AcrossShots || !(test.StorageIsWrong || WithholdsCorrections))
        {
            return null;
        }

        var (cause, channel) = test.StorageIsWrong ? (state.Cause, state.Channel) : withheldFor!.Value;
        var sent = Overrule(terminate, cause, channel);
        outcome = Outcome.EndedEarly;
        sink.Send(sent);
        return sent;
    }

    private Command Review(in Command verdict)
    {
        if (state.Cause != FaultCause.None)
        {
            return Overrule(verdict, state.Cause, state.Channel);
        }

        bool refused = IsIdentical && checks.IdenticalShots == IdenticalShotPolicy.Terminate;
        return refused ? Overrule(verdict, FaultCause.IdenticalShot, FaultChannel.None) : verdict;
    }

    private Command Overrule(in Command verdict, FaultCause cause, FaultChannel channel)
    {
        outcome = Outcome.Overruled;
        return verdict.AsTerminate(TerminateReason.BadData, cause, channel);
    }

    private void Warn(in Command verdict, FaultCause cause) =>
        sink.Note(new Notice(NoticeKind.Warning, verdict.Shot, verdict.Tick, Cause: cause));
}
