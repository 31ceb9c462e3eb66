using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// Cuts a stream of bytes into the marked blocks that a rig would have sent. With 100 ticks of storage and 20 of readout,
/// tick 350 of the stream is tick 110 of shot 2, in its readout phase.
/// </summary>
internal sealed class ShotCutter(StreamSettings settings)
{
    public const int MaxBlockBytes = 64 << 10;

    // A senseless offset must not keep the monitor terminating shots for ever.
    private const ulong MaxLostShots = 1000;

    private readonly int tickBytes = settings.TickBytes;
    private ReadOnlyMemory<byte> rest;
    private Cut current;

    // The start of a tick whose end is in the next frame.
    private readonly byte[] splitTick = new byte[settings.TickBytes];
    private int splitBytes;

    // Where the next block begins if there is no gap.
    private (ulong Shot, ulong First)? expected;

    // Without a storage time: the tick of the stream at which the open shot began, and the shots so far.
    private ulong? endlessSince;
    private ulong endlessShots;

    /// <summary>The block that <see cref="TryCut"/> found. Its samples stay in the frame that they came in.</summary>
    public Block Current => new()
    {
        Shot = current.Shot,
        First = current.First,
        Type = settings.Type,
        Data = current.Data.Span,
        Phase = current.Phase,
        Last = current.Last,
        Lost = current.Lost,
    };

    /// <summary>Where in the stream the next byte is expected.</summary>
    public ulong Position { get; private set; }

    /// <summary>Whether all blocks are to be marked lost, since the count of ticks can no longer be trusted.</summary>
    public bool PositionIsLost { get; set; }

    /// <summary>Takes bytes, which must stay valid until <see cref="TryCut"/> has returned false.</summary>
    public void Feed(ulong position, ReadOnlyMemory<byte> bytes)
    {
        splitBytes = position == Position ? splitBytes : 0;

        // After a gap, the rest of a tick whose start is missing is of no use.
        int intoTick = (int)(position % (ulong)tickBytes);
        int skipped = splitBytes > 0 || intoTick == 0 ? 0 : Math.Min(bytes.Length, tickBytes - intoTick);
        Position = position + (ulong)skipped;
        rest = bytes[skipped..];
    }

    /// <summary>Begins again at tick 0 of shot 0.</summary>
    public void Reset()
    {
        Position = 0;
        rest = default;
        splitBytes = 0;
        expected = null;
        endlessSince = null;
        endlessShots = 0;
        PositionIsLost = false;
    }

    /// <summary>A shot without end has had its verdict, so the next tick begins another.</summary>
    public void EndEndlessShot() => endlessSince = null;

    public bool TryCut()
    {
        if (splitBytes + rest.Length < tickBytes)
        {
            Collect(rest.Length);
            return false;
        }

        var (shot, first, phaseEnd, shotEnd) = Place(Position / (ulong)tickBytes);
        if (TryCutLostShot(shot))
        {
            return true;
        }

        int ticksAtHand = splitBytes > 0 ? 1 : Math.Min(rest.Length, MaxBlockBytes) / tickBytes;
        ulong ticks = Math.Min(phaseEnd - first, (ulong)ticksAtHand);
        var data = splitBytes > 0 ? FinishSplitTick() : Advance((int)ticks * tickBytes);
        var phase = first >= settings.StorageTicks ? ShotPhase.Readout : ShotPhase.Storage;
        bool last = first + ticks == shotEnd;
        current = new Cut(shot, first, data, phase, last, Lost: PositionIsLost);
        expected = last ? (shot + 1, 0) : (shot, first + ticks);
        return true;
    }

    // A gap that reaches into another shot is still a gap in the open one, and in each that lies wholly within it.
    private bool TryCutLostShot(ulong nextShot)
    {
        if (settings.StorageTicks is null || expected is not var (shot, first))
        {
            return false;
        }

        bool skipsAhead = nextShot > shot;
        bool leavesOpenShot = nextShot < shot && first > 0;
        if (!skipsAhead && !leavesOpenShot)
        {
            return false;
        }

        expected = skipsAhead ? (nextShot - Math.Min(nextShot - shot - 1, MaxLostShots), 0) : null;
        current = new Cut(shot, first, Data: default, ShotPhase.Storage, Last: true, Lost: true);
        return true;
    }

    private (ulong Shot, ulong First, ulong PhaseEnd, ulong ShotEnd) Place(ulong tick)
    {
        if (settings.StorageTicks is { } storage)
        {
            ulong length = storage + settings.ReadoutTicks;
            var (shot, first) = Math.DivRem(tick, length);
            return (shot, first, first < storage ? storage : length, length);
        }

        if (endlessSince is not { } since || tick < since)
        {
            endlessSince = tick;
            since = tick;
            endlessShots++;
        }

        return (endlessShots - 1, tick - since, ulong.MaxValue, ulong.MaxValue);
    }

    private ReadOnlyMemory<byte> Advance(int count)
    {
        var taken = rest[..count];
        rest = rest[count..];
        Position += (ulong)count;
        return taken;
    }

    private void Collect(int count)
    {
        Advance(count).Span.CopyTo(splitTick.AsSpan(splitBytes));
        splitBytes += count;
    }

    private byte[] FinishSplitTick()
    {
        Collect(tickBytes - splitBytes);
        splitBytes = 0;
        return splitTick;
    }

    // A Block cannot be kept in a field, since it holds a span.
    private readonly record struct Cut(
        ulong Shot, ulong First, ReadOnlyMemory<byte> Data, ShotPhase Phase, bool Last, bool Lost);
}
