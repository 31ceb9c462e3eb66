using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>The corrections that an active rig has yet to apply.</summary>
internal sealed class PlannedPulses(long delayTicks)
{
    private readonly Queue<Pulse> waiting = new(PulseCodec.MostInABlock);
    private readonly Pulse[] due = new Pulse[PulseCodec.MostInABlock];
    private ulong latest;

    public void Clear()
    {
        waiting.Clear();
        latest = 0;
    }

    /// <summary>Plans a pulse. One for which there is no room stays in the frame, as with a rig that only keeps count.</summary>
    /// <param name="correct">The delay counts from the end of its tick.</param>
    /// <param name="now">The next tick to be made, which is the earliest for a command that came late.</param>
    public void Add(in Command correct, long now)
    {
        if (waiting.Count < due.Length)
        {
            ulong planned = Math.Min(correct.Tick, (ulong)now) + 1 + (ulong)delayTicks;
            latest = Math.Max(latest, Math.Max(planned, (ulong)now));
            waiting.Enqueue(new Pulse(correct.Pauli, correct.Qubit, latest));
        }
    }

    /// <summary>Those before a tick, in the order of time. They are valid until the next call.</summary>
    public ReadOnlySpan<Pulse> TakeBefore(long end)
    {
        int count = 0;
        while (waiting.TryPeek(out var next) && next.Tick < (ulong)end)
        {
            due[count++] = waiting.Dequeue();
        }

        return due.AsSpan(0, count);
    }
}
