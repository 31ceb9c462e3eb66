using System.Buffers;
using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>Commands to and from their MessagePack form, without allocating.</summary>
public static class CommandCodec
{
    /// <summary>Appends a command to <paramref name="output"/>.</summary>
    public static void Write(in Command command, IBufferWriter<byte> output)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteMapHeader(1 + CountEntries(command));
        writer.Entry("v"u8, (ulong)Wire.Version);
        WriteEntries(command, ref writer);
        writer.Flush();
    }

    /// <summary>Reads a frame as a rig would.</summary>
    /// <returns>False if it is no version 1 command.</returns>
    public static bool TryRead(ReadOnlyMemory<byte> frame, out Command command)
    {
        try
        {
            return TryReadMap(frame, out command);
        }
        catch (Exception error) when (MapReader.IsMalformed(error))
        {
            command = default;
            return false;
        }
    }

    internal static int CountEntries(in Command command) => command.Kind == CommandKind.Heartbeat ? 1 : 3 + MapWriter.Count(
        command.Sent.HasValue, command.Reason != default, command.Syndrome != default, command.Gauge != default,
        command.Cause != default, command.Channel != default,
        command.Probability.HasValue, command.ErrorTick.HasValue, command.LateError.HasValue);

    /// <summary>All keys but the version, for messages that carry a command among other keys.</summary>
    internal static void WriteEntries(in Command command, ref MessagePackWriter writer)
    {
        writer.Entry("cmd"u8, WireNames.Kinds.Utf8(command.Kind));
        if (command.Kind == CommandKind.Heartbeat)
        {
            return;
        }

        writer.Entry("shot"u8, command.Shot);
        writer.Entry("tick"u8, command.Tick);
        writer.Entry("sent"u8, command.Sent);
        writer.Entry("reason"u8, WireNames.Reasons.Utf8(command.Reason));
        writer.Entry("syndrome"u8, WireNames.Syndromes.Utf8(command.Syndrome));
        writer.Entry("gauge"u8, WireNames.Gauges.Utf8(command.Gauge));
        writer.Entry("cause"u8, WireNames.Causes.Utf8(command.Cause));
        writer.Entry("channel"u8, WireNames.Channels.Utf8(command.Channel));
        writer.Entry("probability"u8, command.Probability);
        writer.Entry("error_tick"u8, command.ErrorTick);
        writer.Entry("late_error"u8, command.LateError);
    }

    private static bool TryReadMap(ReadOnlyMemory<byte> frame, out Command command)
    {
        command = default;
        var reader = new MessagePackReader(frame);
        bool valid = reader.TryMap(out int count);
        bool hasKind = false;
        ulong version = 0;
        for (int i = 0; valid && i < count; i++)
        {
            valid = reader.TryText(out var key) && (
                reader.TryReadNil()
                || (key.SequenceEqual("v"u8) ? reader.TryUnsigned(out version) : TryReadEntry(key, ref reader, ref command)));
            hasKind |= key.SequenceEqual("cmd"u8);
        }

        return valid && hasKind && version == Wire.Version && reader.End;
    }

    private static bool TryReadEntry(ReadOnlySpan<byte> key, ref MessagePackReader reader, ref Command c)
    {
        bool valid;
        (valid, c) =
            key.SequenceEqual("cmd"u8) ? (reader.TryName(WireNames.Kinds, out var kind), c with { Kind = kind })
            : key.SequenceEqual("shot"u8) ? (reader.TryUnsigned(out ulong shot), c with { Shot = shot })
            : key.SequenceEqual("tick"u8) ? (reader.TryUnsigned(out ulong tick), c with { Tick = tick })
            : key.SequenceEqual("sent"u8) ? (reader.TryUnsigned(out ulong sent), c with { Sent = sent })
            : key.SequenceEqual("reason"u8) ? (reader.TryName(WireNames.Reasons, out var reason), c with { Reason = reason })
            : key.SequenceEqual("syndrome"u8) ? (reader.TryName(WireNames.Syndromes, out var error), c with { Syndrome = error })
            : key.SequenceEqual("gauge"u8) ? (reader.TryName(WireNames.Gauges, out var gauge), c with { Gauge = gauge })
            : key.SequenceEqual("cause"u8) ? (reader.TryText(out var cause), c with { Cause = Lenient(WireNames.Causes, cause) })
            : key.SequenceEqual("channel"u8) ? (reader.TryText(out var on), c with { Channel = Lenient(WireNames.Channels, on) })
            : key.SequenceEqual("probability"u8) ? (reader.TryNumber(out double probability), c with { Probability = probability })
            : key.SequenceEqual("error_tick"u8) ? (reader.TryUnsigned(out ulong errorTick), c with { ErrorTick = errorTick })
            : key.SequenceEqual("late_error"u8) ? (reader.TryNumber(out double late), c with { LateError = late })
            : (reader.TrySkip(), c);
        return valid;
    }

    // A later monitor may know more causes, and its verdicts must still be obeyed.
    private static T Lenient<T>(WireNames<T> names, ReadOnlySpan<byte> word)
        where T : unmanaged, Enum => names.TryParse(word, out var value) ? value : default;
}
