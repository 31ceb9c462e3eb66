using System.Buffers;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Emulator;

/// <summary>Turns a block into the frames that the rig sends for it: one, unless a fault makes it none or two.</summary>
internal sealed class BlockFramer(int columns)
{
    private static readonly byte[][] ForeignFrames =
    [
        "hello\n"u8.ToArray(),
        [],
        [0x81, 0xA1, (byte)'a', 1], // Another program's map.
        [0x92, 1, 2], // A list.
        [0xDF, 0xFF, 0xFF, 0xFF, 0xFF], // A map that claims 2^32 - 1 entries.
        [0xC1], // A byte that MessagePack never uses.
    ];

    private readonly ArrayBufferWriter<byte> writer = new();
    private readonly ReadOnlyMemory<byte>[] frames = new ReadOnlyMemory<byte>[2];

    /// <summary>The frames are valid until the next call.</summary>
    public ReadOnlySpan<ReadOnlyMemory<byte>> Frames(in Block block, FaultKind fault)
    {
        writer.ResetWrittenCount();
        BlockCodec.Write(Mislabelled(block, fault), writer);
        var frame = writer.WrittenMemory;
        frames[0] = frames[1] = frame;
        switch (fault)
        {
            case FaultKind.MissingTicks or FaultKind.JoinedLate:
            case var _ when fault.Abandons():
                return [];
            case FaultKind.RepeatedTicks:
                return frames;
            case FaultKind.ForeignFrame:
                frames[0] = ForeignFrames[block.Shot % (ulong)ForeignFrames.Length];
                return frames;
            case FaultKind.CutFrame:
                frames[0] = frame[..(1 + (int)(block.First % (ulong)(frame.Length - 1)))];
                break;
            case FaultKind.UnknownVersion:
                frames[0] = WithByteAfterKey(frame.ToArray(), "v"u8, skip: 0, value: Wire.Version + 1);
                break;
            case FaultKind.UnknownDtype:
                frames[0] = WithByteAfterKey(frame.ToArray(), "dtype"u8, skip: 1, value: 'q');
                break;
        }

        return frames.AsSpan(0, 1);
    }

    private static byte[] WithByteAfterKey(byte[] frame, ReadOnlySpan<byte> key, int skip, int value)
    {
        frame[frame.AsSpan().IndexOf(key) + key.Length + skip] = (byte)value;
        return frame;
    }

    private Block Mislabelled(in Block block, FaultKind fault) => fault switch
    {
        FaultKind.Lost => block with { Lost = true },
        FaultKind.OverlappingTicks => block with { First = block.First - 1 },
        FaultKind.EndedEarly => block with { Data = [], Last = true },
        FaultKind.PartialTick =>
            block with { Data = block.Data[..^(1 + (int)(block.Shot % (ulong)(columns * block.Type.Size() - 1)))] },

        // The first is right in its low 32 bits, and the second overflows once the block's ticks are added.
        FaultKind.CounterJump => block with { First = block.Shot % 2 == 0 ? block.First + (1UL << 32) : ulong.MaxValue },
        _ => block,
    };
}
