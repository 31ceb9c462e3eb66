using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Protocol;

/// <summary>A parsed block frame: where its numbers, flags and samples lie, and its dtype, layout and phase.</summary>
internal struct BlockShape
{
    public PackValue Shot, First, Sent, Last, Lost, Data;
    private SampleType type;
    private SampleLayout layout;
    private ShotPhase phase;
    private ulong version;
    private Key seen, bad;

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

    /// <summary>Whether the block's shot and first tick are known, even if it is refused.</summary>
    public readonly bool HasPosition => Has(seen & ~bad, Key.Shot | Key.First);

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

    /// <summary>The block of a frame that has this shape.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Block Read(ReadOnlySpan<byte> frame) => new()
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

    // Enum.HasFlag boxes until the method has been recompiled.
    private static bool Has(Key keys, Key wanted) => (keys & wanted) == wanted;

    private static Key Identify(ReadOnlySpan<byte> name) => name.Length switch
    {
        1 when name.SequenceEqual("v"u8) => Key.Version,
        4 when name.SequenceEqual("shot"u8) => Key.Shot,
        4 when name.SequenceEqual("data"u8) => Key.Data,
        4 when name.SequenceEqual("last"u8) => Key.Last,
        4 when name.SequenceEqual("sent"u8) => Key.Sent,
        4 when name.SequenceEqual("lost"u8) => Key.Lost,
        5 when name.SequenceEqual("first"u8) => Key.First,
        5 when name.SequenceEqual("dtype"u8) => Key.Dtype,
        5 when name.SequenceEqual("phase"u8) => Key.Phase,
        6 when name.SequenceEqual("layout"u8) => Key.Layout,
        _ => Key.Unknown,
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
            if (name.Kind != PackKind.Text || cursor.IsBroken)
            {
                return FaultCause.NotAMessage;
            }

            // Python's None in an optional key means that the key is absent.
            var key = value.Kind == PackKind.Nil ? Key.Unknown : Identify(name.Bytes(frame));
            if (key == Key.Unknown || (seen & key) != 0 || !TryKeep(key, value, frame))
            {
                bad |= key;
                if (!cursor.TrySkipItems(value))
                {
                    return cursor.IsBroken ? FaultCause.NotAMessage : FaultCause.TooLarge;
                }
            }

            seen |= key;
        }

        return FaultCause.None;
    }

    private bool TryKeep(Key key, PackValue value, ReadOnlySpan<byte> frame)
    {
        var word = value.Text(frame);
        switch (key)
        {
            case Key.Version:
                version = value.IsUnsigned(frame) ? value.Unsigned(frame) : 0;
                return value.IsUnsigned(frame);
            case Key.Shot: return Keep(value, value.IsUnsigned(frame), ref Shot);
            case Key.First: return Keep(value, value.IsUnsigned(frame), ref First);
            case Key.Sent: return Keep(value, value.IsUnsigned(frame), ref Sent);
            case Key.Last: return Keep(value, value.Kind == PackKind.Flag, ref Last);
            case Key.Lost: return Keep(value, value.Kind == PackKind.Flag, ref Lost);
            case Key.Data: return Keep(value, value.Kind == PackKind.Binary, ref Data);
            case Key.Dtype: return WireNames.Types.TryParse(word, out type);
            case Key.Layout: return WireNames.Layouts.TryParse(word, out layout);
            default: return WireNames.Phases.TryParse(word, out phase);
        }
    }

    private readonly FaultCause Validate()
    {
        if (Has(seen, Key.Version) && (Has(bad, Key.Version) || version != Wire.Version))
        {
            return FaultCause.UnknownVersion;
        }

        if (!Has(seen, Key.Required))
        {
            return FaultCause.MissingKey;
        }

        if (Has(bad, Key.Dtype))
        {
            return FaultCause.UnknownDtype;
        }

        return bad == 0 ? FaultCause.None : FaultCause.BadValue;
    }
}
