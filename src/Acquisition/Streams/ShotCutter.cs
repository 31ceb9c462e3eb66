using System.Buffers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>
/// Cuts a stream of bytes into the marked blocks that a rig would have sent. With 100 ticks of storage and 20 of readout,
/// tick 350 of the stream is tick 110 of shot 2, in its readout phase.
/// </summary>
internal sealed class ShotCutter(StreamSettings settings)
{
    private const int MaxBlockBytes = 64 << 10;

    // A senseless offset must not keep the monitor terminating shots for ever.
    private const ulong MaxLostShots = 1000;
    private readonly int tickBytes = settings.TickBytes;
    private readonly byte[] splitTick = new byte[settings.TickBytes];
    private readonly ArrayBufferWriter<byte> encoded = new(MaxBlockBytes + 256);
    private ReadOnlyMemory<byte> rest;
    private int splitBytes;
    private (ulong Shot, ulong First)? expected;
    private ulong? endlessSince;
    private ulong endlessShots;

    /// <summary>Where in the stream the next byte is expected.</summary>
    public ulong Position { get; private set; }

    /// <summary>Whether all blocks are to be marked lost, since the count of ticks can no longer be trusted.</summary>
    public bool Adrift { get; set; }

    /// <summary>Takes bytes, which must stay valid until <see cref="TryCut"/> has returned false.</summary>
    public void Feed(ulong position, ReadOnlyMemory<byte> bytes)
    {
        splitBytes = position == Position ? splitBytes : 0;

        // After a gap, the rest of a tick whose start is missing is of no use.
        int intoTick = (int)(position % (ulong)tickBytes);
        int useless = splitBytes > 0 || intoTick == 0 ? 0 : Math.Min(bytes.Length, tickBytes - intoTick);
        Position = position + (ulong)useless;
        rest = bytes[useless..];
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
        Adrift = false;
    }

    /// <summary>A shot without end has had its verdict, so the next tick begins another.</summary>
    public void EndEndlessShot() => endlessSince = null;

    public bool TryCut(out ReadOnlyMemory<byte> frame)
    {
        frame = default;
        if (splitBytes + rest.Length < tickBytes)
        {
            Collect(rest.Length);
            return false;
        }

        var (shot, first, phaseEnd, shotEnd) = Place(Position / (ulong)tickBytes);
        if (settings.StorageTicks is not null && expected is var (lost, lostFrom) && (lost < shot || (lost > shot && lostFrom > 0)))
        {
            // A gap that reaches into another shot is still a gap in this one, and in each that lies wholly within it.
            expected = lost > shot ? null : (shot - Math.Min(shot - lost - 1, MaxLostShots), 0);
            frame = Encode(new Block { Shot = lost, First = lostFrom, Type = settings.Type, Lost = true, Last = true });
            return true;
        }

        ulong ticks = splitBytes > 0 ? 1 : Math.Min(phaseEnd - first, (ulong)(Math.Min(rest.Length, MaxBlockBytes) / tickBytes));
        frame = Encode(new Block
        {
            Shot = shot,
            First = first,
            Type = settings.Type,
            Data = splitBytes > 0 ? FinishSplitTick() : Advance((int)ticks * tickBytes),
            Phase = first >= settings.StorageTicks ? ShotPhase.Readout : ShotPhase.Storage,
            Last = first + ticks == shotEnd,
            Lost = Adrift,
        });
        expected = first + ticks == shotEnd ? (shot + 1, 0) : (shot, first + ticks);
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
            endlessShots = endlessShots + 1;
        }

        return (endlessShots - 1, tick - since, ulong.MaxValue, ulong.MaxValue);
    }

    private ReadOnlySpan<byte> Advance(int count)
    {
        var taken = rest.Span[..count];
        rest = rest[count..];
        Position = Position + (ulong)count;
        return taken;
    }

    private void Collect(int count)
    {
        Advance(count).CopyTo(splitTick.AsSpan(splitBytes));
        splitBytes += count;
    }

    private byte[] FinishSplitTick()
    {
        Collect(tickBytes - splitBytes);
        splitBytes = 0;
        return splitTick;
    }

    private ReadOnlyMemory<byte> Encode(in Block block)
    {
        encoded.ResetWrittenCount();
        BlockCodec.Write(block, encoded);
        return encoded.WrittenMemory;
    }
}
