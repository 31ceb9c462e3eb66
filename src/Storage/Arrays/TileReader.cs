using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Holds one tile of shots as (shot, tick, column), and loads another when a tick outside it is asked for.</summary>
internal sealed class TileReader : TraceReader
{
    // Few enough ticks that their lines of the box stay in cache while each shot and column is taken from them.
    private const int TicksPerPass = 128;
    private readonly TraceSource source;
    private readonly TracePart[] parts;
    private readonly SampleCopy.Strided[] copies;
    private readonly int tileShots;
    private readonly int tileTicks;
    private readonly byte[] tile;

    /// <summary>What is read from the file before it is put in order; null where it is in order already.</summary>
    private readonly byte[]? box;
    private long firstShot = -1;
    private long firstTick;
    private int shots;
    private int ticks;

    public TileReader(TraceSource source, TracePart[] parts, int tileShots, int tileTicks)
    {
        this.source = source;
        this.parts = parts;
        this.tileShots = tileShots;
        this.tileTicks = tileTicks;
        copies = [.. parts.Select(part => SampleCopy.For(part.Plane.Type, source.Type))];
        tile = new byte[tileShots * tileTicks * source.TickBytes];
        box = parts is [var only] && IsInOrder(only, source.Type)
            ? null
            : new byte[tileShots * tileTicks * parts.Max(part => part.Places.Length * part.Plane.Data.ElementBytes)];
    }

    public override Block Read(long shot, long first)
    {
        if (shot < firstShot || shot >= firstShot + shots || first < firstTick || first >= firstTick + ticks)
        {
            Load(shot - shot % tileShots, first - first % tileTicks);
        }

        int skipped = (int)(first - firstTick);
        return new Block
        {
            Shot = (ulong)shot,
            First = (ulong)first,
            Type = source.Type,
            Data = tile.AsSpan(
                ((int)(shot - firstShot) * ticks + skipped) * source.TickBytes, (ticks - skipped) * source.TickBytes),
            Last = firstTick + ticks == source.Ticks,
        };
    }

    /// <summary>Whether a part is stored just as a tile holds it, so that it can be read without a copy.</summary>
    private static bool IsInOrder(TracePart part, SampleType type) =>
        part.Plane.Type == NumberType.Of(type) && part.Plane.Data.ElementBytes == type.Size()
        && IsAscending(part.Places) && IsAscending(part.Roles.Where(role => role != Axis.None));

    private static bool IsAscending<T>(IEnumerable<T> values) => values.SequenceEqual(values.Order());

    private void Load(long shot, long tick)
    {
        // The tile holds nothing until all of it is read.
        firstShot = long.MaxValue;
        firstTick = tick;
        shots = (int)Math.Min(tileShots, source.Shots - shot);
        ticks = (int)Math.Min(tileTicks, source.Ticks - tick);
        Span<long> start = stackalloc long[StoredArray.MaxAxes + 1];
        Span<long> count = stackalloc long[StoredArray.MaxAxes + 1];
        Span<int> strides = stackalloc int[(int)Axis.Iq + 1];
        for (int i = 0; i < parts.Length; i++)
        {
            var data = parts[i].Plane.Data;
            var roles = parts[i].Roles;
            int bytes = data.ElementBytes;
            strides.Clear();
            for (int axis = roles.Length - 1; axis >= 0; axis--)
            {
                (start[axis], count[axis]) =
                    roles[axis] switch { Axis.Shot => (shot, shots), Axis.Tick => (tick, ticks), _ => (0L, data.Lengths[axis]) };
                strides[(int)roles[axis]] = count[axis] > 1 ? bytes : 0;
                bytes *= (int)count[axis];
            }

            if (i == 0 || data != parts[i - 1].Plane.Data)
            {
                data.ReadBox(start[..roles.Length], count[..roles.Length], (box ?? tile).AsSpan(0, bytes));
            }

            if (box is not null)
            {
                Arrange(parts[i], copies[i], strides);
            }
        }

        firstShot = shot;
    }

    private void Arrange(TracePart part, SampleCopy.Strided copy, ReadOnlySpan<int> strides)
    {
        int perChannel = strides[(int)Axis.Iq] > 0 ? 2 : 1;
        int tickBytes = source.TickBytes;
        int sampleBytes = source.Type.Size();
        for (int tick = 0; tick < ticks; tick += TicksPerPass)
        {
            for (int i = 0; i < part.Places.Length; i++)
            {
                int from = part.Plane.ByteOffset + tick * strides[(int)Axis.Tick]
                    + i / perChannel * strides[(int)Axis.Channel] + i % perChannel * strides[(int)Axis.Iq];
                for (int shot = 0; shot < shots; shot++)
                {
                    var to = tile.AsSpan((shot * ticks + tick) * tickBytes + part.Places[i] * sampleBytes);
                    copy(box.AsSpan(from + shot * strides[(int)Axis.Shot]), strides[(int)Axis.Tick],
                        to, tickBytes, Math.Min(TicksPerPass, ticks - tick));
                }
            }
        }
    }
}
