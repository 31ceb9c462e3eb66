namespace SyndromeMonitor.Protocol;

/// <summary>Reads one frame as a command, passing over the keys that it does not know.</summary>
internal ref struct CommandReader(ReadOnlySpan<byte> frame)
{
    private readonly ReadOnlySpan<byte> frame = frame;
    private PackCursor cursor = new(frame);
    private ulong version;
    private bool hasKind;
    private bool valid = true;

    public bool TryRead(out Command command)
    {
        command = default;
        var map = cursor.Next();
        if (map.Kind != PackKind.Map)
        {
            return false;
        }

        for (long left = map.Items(frame); valid && left > 0; left -= 2)
        {
            var key = cursor.Next();
            var value = cursor.Next();
            valid = key.Kind == PackKind.Text && cursor.TrySkipItems(value);

            // Python's None means that the key is absent.
            if (valid && value.Kind != PackKind.Nil)
            {
                command = WithEntry(command, key.Bytes(frame), value);
            }
        }

        return valid && hasKind && version == Wire.Version && cursor.IsAtEnd;
    }

    private Command WithEntry(in Command command, ReadOnlySpan<byte> key, PackValue value)
    {
        if (key.SequenceEqual("v"u8))
        {
            version = Unsigned(value);
        }

        hasKind |= key.SequenceEqual("cmd"u8);
        return key switch
        {
            _ when key.SequenceEqual("cmd"u8) => command with { Kind = Name(WireNames.Kinds, value) },
            _ when key.SequenceEqual("shot"u8) => command with { Shot = Unsigned(value) },
            _ when key.SequenceEqual("tick"u8) => command with { Tick = Unsigned(value) },
            _ when key.SequenceEqual("sent"u8) => command with { Sent = Unsigned(value) },
            _ when key.SequenceEqual("reason"u8) => command with { Reason = Name(WireNames.Reasons, value) },
            _ when key.SequenceEqual("syndrome"u8) => command with { Syndrome = Name(WireNames.Syndromes, value) },
            _ when key.SequenceEqual("gauge"u8) => WithGauge(command, value),
            _ when key.SequenceEqual("cause"u8) => command with { Cause = NameOrNone(WireNames.Causes, value) },
            _ when key.SequenceEqual("channel"u8) => command with { Channel = NameOrNone(WireNames.Channels, value) },
            _ when key.SequenceEqual("probability"u8) => command with { Probability = Number(value) },
            _ when key.SequenceEqual("error_tick"u8) => command with { ErrorTick = Unsigned(value) },
            _ when key.SequenceEqual("late_error"u8) => command with { LateError = Number(value) },
            _ when key.SequenceEqual("pauli"u8) => command with { Pauli = Name(WireNames.Syndromes, value) },
            _ when key.SequenceEqual("qubit"u8) => command with { Qubit = Qubit(value) },
            _ when key.SequenceEqual("frame"u8) => command with { Frame = Product(value) },
            _ when key.SequenceEqual("logical_error"u8) => command with { LogicalError = Number(value) },
            _ => command,
        };
    }

    private Command WithGauge(in Command command, PackValue value) => GaugeSigns.Parse(value.Text(frame)) is { Count: > 2 } signs
        ? command with { Signs = signs }
        : command with { Gauge = Name(WireNames.Gauges, value) };

    private int Qubit(PackValue value)
    {
        ulong qubit = Unsigned(value);
        valid &= qubit is >= 1 and <= PauliString.MostQubits;
        return (int)qubit;
    }

    private PauliString? Product(PackValue value)
    {
        var product = FrameCodec.Read(frame, value);
        valid &= product.HasValue;
        return product;
    }

    private ulong Unsigned(PackValue value)
    {
        valid &= value.IsUnsigned(frame);
        return valid ? value.Unsigned(frame) : 0;
    }

    private double? Number(PackValue value)
    {
        double? number = value.Number(frame);
        valid &= number.HasValue;
        return number;
    }

    private T Name<T>(WireNames<T> names, PackValue value)
        where T : unmanaged, Enum
    {
        valid &= names.TryParse(value.Text(frame), out var name);
        return name;
    }

    // A later monitor may know more causes, and its verdicts must still be obeyed.
    private T NameOrNone<T>(WireNames<T> names, PackValue value)
        where T : unmanaged, Enum
    {
        valid &= value.Kind == PackKind.Text;
        return names.TryParse(value.Text(frame), out var name) ? name : default;
    }
}
