using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>
/// Joins waveforms to their verdicts, which arrive apart and in either order, and picks what the page lists: all terminations
/// and corrections that have a waveform, and a few of each kind that has lately had none, so that none hides a rare fault.
/// </summary>
internal sealed class WaveformMatcher(Action<StripPiece> show, Action<ListedShot> list)
{
    private const int MaxOutcomes = 32_768;
    private const int MaxWaveforms = 128;
    private const int MaxMarks = 32;
    private const double WaveformWaitSeconds = 0.15;
    private const double OutcomeWaitSeconds = 0.6;

    // After a shot is listed, shots of the same reason that have no waveform are left out for this long.
    private const double PauseAfterWaveformSeconds = 1;
    private const double PauseWithoutWaveformSeconds = 0.1;

    private readonly Queue<Outcome> outcomes = [];
    private readonly Queue<WaveformEvent> waveforms = [];
    private readonly Dictionary<string, double> pausedUntil = [];

    public void Take(MonitorEvent message)
    {
        if (message is WaveformEvent waveform)
        {
            waveforms.Enqueue(waveform);
        }
        else if (Outcome.Of(message) is { } outcome)
        {
            outcomes.Enqueue(outcome);
        }

        Release(message.Time);
    }

    /// <summary>For a monitor that has fallen silent: nothing more is waited for.</summary>
    public void Flush() => Release(double.PositiveInfinity);

    private void Release(double now)
    {
        while (waveforms.TryPeek(out var waveform) && IsDue(waveform, now))
        {
            Match(waveforms.Dequeue());
        }

        while (outcomes.TryPeek(out var outcome) && IsDue(outcome, now))
        {
            if (outcome.Kind != Outcome.Decode && outcome.Time >= pausedUntil.GetValueOrDefault(outcome.Kind))
            {
                // The shot's earlier corrections are gone, so its course is not known.
                List(new ListedShot(outcome, null, []), PauseWithoutWaveformSeconds);
            }

            outcomes.Dequeue();
        }
    }

    private bool IsDue(WaveformEvent waveform, double now) =>
        now - waveform.Time >= WaveformWaitSeconds || waveforms.Count > MaxWaveforms;

    private bool IsDue(Outcome outcome, double now) => now - outcome.Time >= OutcomeWaitSeconds || outcomes.Count > MaxOutcomes;

    private void Match(WaveformEvent waveform)
    {
        var ofShot = outcomes.Where(outcome => outcome.Shot == waveform.Shot).ToList();

        // Where a rig repeats its shot numbers, an outcome might be another shot's.
        var course = ofShot.Count(outcome => outcome.IsVerdict) > 1 ? [] : ofShot;
        if (waveform.Mark is not { } mark)
        {
            show(new StripPiece(waveform, [.. course.Where(outcome => BelongsOn(waveform, outcome)).TakeLast(MaxMarks)]));
            return;
        }

        var marked = ofShot.Where(outcome => IsMarked(mark, outcome)).MinBy(outcome => Math.Abs(outcome.Time - waveform.Time));
        if (marked is not null)
        {
            Outcome[] shown = [.. course.Where(outcome => outcome.Kind != Outcome.Alarm).TakeLast(MaxMarks)];
            List(new ListedShot(marked, waveform, shown), PauseAfterWaveformSeconds);
        }
    }

    private void List(ListedShot shot, double pauseSeconds)
    {
        pausedUntil[shot.Outcome.Kind] = shot.Outcome.Time + pauseSeconds;
        list(shot);
    }

    private static bool IsMarked(WaveformMark mark, Outcome outcome) =>
        outcome.Tick == mark.Tick && (outcome.Kind == mark.Reason || outcome.Kind == Outcome.Alarm);

    // A waveform ends with the storage phase, so a termination during the readout lies beyond it.
    private static bool BelongsOn(WaveformEvent waveform, Outcome outcome)
    {
        ulong ticks = (ulong)waveform.Series[0].Values.Length * waveform.Stride;
        return outcome.Tick >= waveform.First && outcome.Kind switch
        {
            Outcome.Decode => outcome.Frame is not null,
            Outcome.Alarm or Outcome.Correct => outcome.Tick - waveform.First <= ticks,
            _ => true,
        };
    }
}
