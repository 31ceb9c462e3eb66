using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Passes the latest shot's commands, notices and evidence to the sink, and counts them.</summary>
internal sealed class ShotOutput(IShotSink sink, SignalProcessor processor)
{
    public DecoderCounters Counters;

    /// <summary>The stamp to echo in the next commands.</summary>
    public ulong? Sent { get; set; }

    public ulong Shot { get; private set; }

    /// <summary>Whether the shot was terminated for samples that say nothing of the rig's signals.</summary>
    public bool HasBadSamples { get; private set; }

    /// <inheritdoc cref="IShotSink.DisablesAlarms"/>
    public bool DisablesAlarms => sink.DisablesAlarms;

    public void Begin(ulong shot)
    {
        Shot = shot;
        HasBadSamples = false;
        Counters.Shots++;
        sink.BeginShot();
    }

    public Command Make(CommandKind kind, ulong tick) => new() { Kind = kind, Shot = Shot, Tick = tick, Sent = Sent };

    public void Note(in Notice notice) => sink.Note(notice);

    public void SendReadout(ulong tick) => sink.Send(Make(CommandKind.Readout, tick));

    /// <summary>Sends one command for each qubit that the correction acts on.</summary>
    public void SendCorrection(PauliString correction, ulong tick)
    {
        for (int qubit = 1; qubit <= PauliString.MostQubits; qubit++)
        {
            if (correction.At(qubit) is not Syndrome.None and var pauli)
            {
                Counters.Corrections += sink.WithholdsCorrections ? 0 : 1;
                sink.Send(Make(CommandKind.Correct, tick) with { Pauli = pauli, Qubit = qubit });
            }
        }
    }

    public void SendVerdict(in Command verdict)
    {
        sink.SetFingerprint(processor.ShotFingerprint);
        Counters.Count(sink.SendVerdict(verdict));

        // The evidence is scored afterwards, so that the verdict does not wait for it.
        if (verdict.RestsOnSignals() && processor.TakeEvidence(verdict.Tick) is { } evidence)
        {
            sink.AddEvidence(evidence);
        }

        HasBadSamples = verdict.Reason is TerminateReason.BadData or TerminateReason.Gap && !verdict.RestsOnSignals();
    }

    /// <summary>Passes on what a stretch of a long shot has shown. True if the sink has terminated the shot for it.</summary>
    public bool EndStretch(in ShotEvidence evidence, ulong tick)
    {
        sink.SetFingerprint(processor.ShotFingerprint);
        sink.AddEvidence(evidence);
        if (sink.EndStretch(Make(CommandKind.Terminate, tick)) is not { } verdict)
        {
            return false;
        }

        Counters.Count(verdict);
        return true;
    }
}
