using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>
/// Joins traces to their verdicts, which arrive apart and in either order, and picks the terminations that the page lists: all
/// that have a trace, and a few of each reason that has lately had none, so that a flood of syndromes cannot hide a rare fault.
/// </summary>
internal sealed class WaveformMatcher(Action<Sweep> show, Action<Listing> list)
{
    private const int MaxOutcomes = 32_768;
    private const int MaxTraces = 128;
    private const int MaxMarks = 32;
    private const double TraceWaitSeconds = 0.15;
    private const double OutcomeWaitSeconds = 0.6;
    private const double AfterTracedSeconds = 1;
    private const double AfterUntracedSeconds = 0.1;

    private readonly Queue<Outcome> outcomes = [];
    private readonly Queue<WaveformEvent> traces = [];
    private readonly Dictionary<string, double> quietUntil = [];

    public void Take(MonitorEvent message)
    {
        if (message is WaveformEvent trace)
        {
            traces.Enqueue(trace);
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
        while (traces.TryPeek(out var trace) && (now - trace.Time >= TraceWaitSeconds || traces.Count > MaxTraces))
        {
            Match(traces.Dequeue());
        }

        while (outcomes.TryPeek(out var outcome) && (now - outcome.Time >= OutcomeWaitSeconds || outcomes.Count > MaxOutcomes))
        {
            outcomes.Dequeue();
            if (outcome.Kind != Outcome.Decode && outcome.Time >= quietUntil.GetValueOrDefault(outcome.Kind))
            {
                List(outcome, null, AfterUntracedSeconds);
            }
        }
    }

    private void Match(WaveformEvent trace)
    {
        var ofShot = outcomes.Where(outcome => outcome.Shot == trace.Shot).ToList();
        if (trace.Mark is not { } mark)
        {
            // Where a rig repeats its shot numbers, a mark might be another shot's.
            bool repeated = ofShot.Count(outcome => outcome.Kind != Outcome.Alarm) > 1;
            show(new Sweep(trace, repeated ? [] : [.. ofShot.Where(outcome => IsWithin(trace, outcome)).Take(MaxMarks)]));
        }
        else if (ofShot.Where(outcome => IsMarked(mark, outcome)).MinBy(outcome => Math.Abs(outcome.Time - trace.Time)) is { } marked)
        {
            List(marked, trace, AfterTracedSeconds);
        }
    }

    private void List(Outcome outcome, WaveformEvent? trace, double quietSeconds)
    {
        quietUntil[outcome.Kind] = outcome.Time + quietSeconds;
        list(new Listing(outcome, trace));
    }

    private static bool IsMarked(WaveformMark mark, Outcome outcome) =>
        outcome.Tick == mark.Tick && (outcome.Kind == mark.Reason || outcome.Kind == Outcome.Alarm);

    private static bool IsWithin(WaveformEvent trace, Outcome outcome) =>
        outcome.Kind != Outcome.Decode && outcome.Tick >= trace.First
        && outcome.Tick - trace.First <= (ulong)trace.Series[0].Values.Length * trace.Stride;
}
