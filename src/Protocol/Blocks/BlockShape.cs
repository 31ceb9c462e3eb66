using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>A parsed block frame: where its numbers, flags and samples lie, and its dtype, layout and phase.</summary>
internal struct BlockShape
{
    public PackValue Shot, First, Sent, Last, Lost, Data;
    private PackValue applied;
    private SampleType type;
    private SampleLayout layout;
    private ShotPhase phase;
    private BlockKey seen, bad;

    /// <summary>Whether the block's shot and first tick are known, even if it is refused.</summary>
    public readonly bool HasPosition => (seen & ~bad).Has(BlockKey.Shot | BlockKey.First);

    /// <summary>Whether no number is a float and no flag a number. Only then does a value's kind say that it will do.</summary>
    public readonly bool IsPlain => Shot.Kind != PackKind.Float && First.Kind != PackKind.Float && Sent.Kind != PackKind.Float
        && Last.Kind is PackKind.Flag or PackKind.Broken && Lost.Kind is PackKind.Flag or PackKind.Broken;

    /// <summary>How many pulses the block tells of.</summary>
    public int Pulses { get; private set; }

    /// <summary>The key that the frame is refused for, if it is one key.</summary>
    public BlockKey RefusedKey { get; private set; }

    /// <returns><see cref="FaultCause.None"/>, or why the frame is no block.</returns>
    public static FaultCause Parse(ReadOnlySpan<byte> frame, out BlockShape shape)
    {
        shape = default;
        if (frame.Length > Wire.MaxFrameBytes)
        {
            return FaultCause.TooLarge;
        }

        var cursor = new PackCursor(frame);
        var fault = shape.ParseMap(frame, ref cursor);
        if (fault != FaultCause.None)
        {
            shape = default;
            return fault;
        }

        return cursor.IsAtEnd ? shape.Validate() : FaultCause.NotAMessage;
    }

    /// <summary>The block of the frame that was parsed.</summary>
    public readonly Block Read(ReadOnlySpan<byte> frame) => IsPlain ? ReadPlain(frame) : new()
    {
        Shot = Shot.Whole(frame) ?? 0,
        First = First.Whole(frame) ?? 0,
        Type = type,
        Data = Data.Bytes(frame),
        Layout = layout,
        Phase = phase,
        Last = Last.Truth(frame) ?? false,
        Lost = Lost.Truth(frame) ?? false,
        Sent = Sent.Whole(frame),
    };

    /// <summary>The pulses of the frame that was parsed, in the room that is given for them.</summary>
    public readonly ReadOnlySpan<Pulse> ReadPulses(ReadOnlySpan<byte> frame, Span<Pulse> room)
    {
        if (Pulses > 0)
        {
            PulseCodec.TryRead(frame, applied, room);
        }

        return room[..Pulses];
    }

    /// <summary>The block of any frame that has this shape, which must be plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block ReadPlain(ReadOnlySpan<byte> frame) => new()
    {
        Shot = Shot.Unsigned(frame),
        First = First.Unsigned(frame),
        Type = type,
        Data = Data.Bytes(frame),
        Layout = layout,
        Phase = phase,
        Last = Last.IsTrue(frame),
        Lost = Lost.IsTrue(frame),
        Sent = Sent.IsPresent ? Sent.Unsigned(frame) : null,
    };

    private static bool Keep(PackValue value, bool fits, ref PackValue place)
    {
        place = fits ? value : default;
        return fits;
    }

    private FaultCause ParseMap(ReadOnlySpan<byte> frame, ref PackCursor cursor)
    {
        var map = cursor.Next();
        if (map.Kind != PackKind.Map)
        {
            return FaultCause.NotAMessage;
        }

        for (long left = map.Items(frame); left > 0; left -= 2)
        {
            var name = cursor.Next();
            var value = cursor.Next();
            if (!name.IsBytes || cursor.IsBroken)
            {
                return FaultCause.NotAMessage;
            }

            // Python's None in an optional key means that the key is absent.
            var key = value.Kind == PackKind.Nil ? BlockKey.Unknown : BlockKeys.Identify(name.Bytes(frame));
            bool kept = key != BlockKey.Unknown && (seen & key) == 0 && TryKeep(key, value, frame);
            bad |= kept ? BlockKey.Unknown : key;
            if (value.Kind is PackKind.Array or PackKind.Map && !cursor.TrySkipItems(value))
            {
                return cursor.IsBroken ? FaultCause.NotAMessage : FaultCause.TooLarge;
            }

            seen |= key;
        }

        return FaultCause.None;
    }

    private bool TryKeep(BlockKey key, PackValue value, ReadOnlySpan<byte> frame)
    {
        var word = value.IsBytes ? value.Bytes(frame) : default;
        switch (key)
        {
            case BlockKey.V: return value.Whole(frame) == Wire.Version;
            case BlockKey.Shot: return Keep(value, value.Whole(frame).HasValue, ref Shot);
            case BlockKey.First: return Keep(value, value.Whole(frame).HasValue, ref First);
            case BlockKey.Sent: return Keep(value, value.Whole(frame).HasValue, ref Sent);
            case BlockKey.Last: return Keep(value, value.Truth(frame).HasValue, ref Last);
            case BlockKey.Lost: return Keep(value, value.Truth(frame).HasValue, ref Lost);
            case BlockKey.Data: return Keep(value, value.IsBytes, ref Data);
            case BlockKey.Applied: return TryKeepPulses(value, frame);
            case BlockKey.Dtype: return WireNames.Types.TryParse(word, out type);
            case BlockKey.Layout: return WireNames.Layouts.TryParse(word, out layout);
            default: return WireNames.Phases.TryParse(word, out phase);
        }
    }

    private bool TryKeepPulses(PackValue value, ReadOnlySpan<byte> frame)
    {
        bool fits = Keep(value, PulseCodec.TryRead(frame, value, []), ref applied);
        Pulses = fits ? (int)value.Items(frame) : 0;
        return fits;
    }

    private FaultCause Validate()
    {
        if (bad.Has(BlockKey.V))
        {
            return Refuse(BlockKey.V, FaultCause.UnknownVersion);
        }

        if (!seen.Has(BlockKeys.Required))
        {
            return Refuse(BlockKeys.Required & ~seen, FaultCause.MissingKey);
        }

        if (bad.Has(BlockKey.Dtype))
        {
            return Refuse(BlockKey.Dtype, FaultCause.UnknownDtype);
        }

        return bad == 0 ? FaultCause.None : Refuse(bad, FaultCause.BadValue);
    }

    private FaultCause Refuse(BlockKey keys, FaultCause cause)
    {
        RefusedKey = keys.Lowest();
        return cause;
    }
}
