using System.Buffers;
using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>Blocks to and from their MessagePack form, without allocating.</summary>
public static class BlockCodec
{
    [Flags]
    private enum Key
    {
        Unknown = 0,
        Version = 1,
        Shot = 2,
        First = 4,
        Dtype = 8,
        Data = 16,
        Layout = 32,
        Phase = 64,
        Last = 128,
        Lost = 256,
        Sent = 512,
        Required = Version | Shot | First | Dtype | Data,
    }

    /// <summary>Reads a frame. The samples stay where they are.</summary>
    /// <returns><see cref="FaultCause.None"/>, or why the frame is no block.</returns>
    public static FaultCause Read(ReadOnlyMemory<byte> frame, out Block block) => Read(frame, out block, out _);

    /// <summary>As the public overload; <paramref name="placed"/> says that a refused block's shot and first are known.</summary>
    internal static FaultCause Read(ReadOnlyMemory<byte> frame, out Block block, out bool placed)
    {
        block = default;
        placed = false;
        try
        {
            return frame.Length > Wire.MaxFrameBytes ? FaultCause.TooLarge : ReadMap(frame, out block, out placed);
        }
        catch (Exception error) when (MapReader.IsMalformed(error))
        {
            return FaultCause.NotAMessage;
        }
    }

    /// <summary>Appends a block to <paramref name="output"/>.</summary>
    public static void Write(in Block block, IBufferWriter<byte> output)
    {
        bool planar = block.Layout != SampleLayout.Interleaved, readout = block.Phase != ShotPhase.Storage;
        var writer = new MessagePackWriter(output);
        writer.WriteMapHeader(5 + MapWriter.Count(planar, readout, block.Last, block.Lost, block.Sent.HasValue));
        writer.Entry("v"u8, (ulong)Wire.Version);
        writer.Entry("shot"u8, block.Shot);
        writer.Entry("first"u8, block.First);
        writer.Entry("dtype"u8, WireNames.Types.Utf8(block.Type));
        writer.Entry("layout"u8, planar ? WireNames.Layouts.Utf8(block.Layout) : default);
        writer.Entry("phase"u8, readout ? WireNames.Phases.Utf8(block.Phase) : default);
        writer.Entry("last"u8, block.Last);
        writer.Entry("lost"u8, block.Lost);
        writer.Entry("sent"u8, block.Sent);
        writer.WriteString("data"u8);
        writer.Write(block.Data);
        writer.Flush();
    }

    private static FaultCause ReadMap(ReadOnlyMemory<byte> frame, out Block block, out bool placed)
    {
        block = default;
        placed = false;
        var reader = new MessagePackReader(frame);
        if (!reader.TryMap(out int count))
        {
            return FaultCause.NotAMessage;
        }

        var fields = default(Fields);
        Key seen = default, bad = default;
        for (int i = 0; i < count; i++)
        {
            if (!reader.TryText(out var name) || reader.End)
            {
                return FaultCause.NotAMessage;
            }

            // Python's None in an optional key means that the key is absent.
            Key key = reader.IsNil ? Key.Unknown : Identify(name);
            var value = reader;
            if (key == Key.Unknown || (seen & key) != 0 || !fields.TryRead(key, ref reader))
            {
                bad |= key;
                reader = value;
                if (!reader.TrySkip())
                {
                    return FaultCause.TooLarge;
                }
            }

            seen |= key;
        }

        block = fields.ToBlock();
        placed = (seen & ~bad).Has(Key.Shot | Key.First);
        return !reader.End ? FaultCause.NotAMessage
            : seen.Has(Key.Version) && (bad.Has(Key.Version) || fields.Version != Wire.Version) ? FaultCause.UnknownVersion
            : !seen.Has(Key.Required) ? FaultCause.MissingKey
            : bad.Has(Key.Dtype) ? FaultCause.UnknownDtype
            : bad != 0 ? FaultCause.BadValue
            : FaultCause.None;
    }

    // Enum.HasFlag boxes until the method has been recompiled.
    private static bool Has(this Key keys, Key wanted) => (keys & wanted) == wanted;

    private static Key Identify(ReadOnlySpan<byte> name) =>
        name.SequenceEqual("v"u8) ? Key.Version
        : name.SequenceEqual("shot"u8) ? Key.Shot
        : name.SequenceEqual("first"u8) ? Key.First
        : name.SequenceEqual("dtype"u8) ? Key.Dtype
        : name.SequenceEqual("data"u8) ? Key.Data
        : name.SequenceEqual("layout"u8) ? Key.Layout
        : name.SequenceEqual("phase"u8) ? Key.Phase
        : name.SequenceEqual("last"u8) ? Key.Last
        : name.SequenceEqual("lost"u8) ? Key.Lost
        : name.SequenceEqual("sent"u8) ? Key.Sent
        : Key.Unknown;

    private ref struct Fields
    {
        public ulong Version;
        private ulong shot, first, sent;
        private bool last, lost, hasSent;
        private SampleType type;
        private SampleLayout layout;
        private ShotPhase phase;
        private ReadOnlySpan<byte> data;

        public bool TryRead(Key key, scoped ref MessagePackReader reader) => key switch
        {
            Key.Version => reader.TryUnsigned(out Version),
            Key.Shot => reader.TryUnsigned(out shot),
            Key.First => reader.TryUnsigned(out first),
            Key.Dtype => reader.TryName(WireNames.Types, out type),
            Key.Data => reader.TryBinary(out data),
            Key.Layout => reader.TryName(WireNames.Layouts, out layout),
            Key.Phase => reader.TryName(WireNames.Phases, out phase),
            Key.Last => reader.TryFlag(out last),
            Key.Lost => reader.TryFlag(out lost),
            _ => hasSent = reader.TryUnsigned(out sent),
        };

        public readonly Block ToBlock() => new()
        {
            Shot = shot,
            First = first,
            Type = type,
            Data = data,
            Layout = layout,
            Phase = phase,
            Last = last,
            Lost = lost,
            Sent = hasSent ? sent : null,
        };
    }
}
