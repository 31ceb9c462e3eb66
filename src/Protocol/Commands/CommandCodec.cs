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
    public static bool TryRead(ReadOnlyMemory<byte> frame, out Command command) =>
        new CommandReader(frame.Span).TryRead(out command);

    /// <summary>How many keys <see cref="WriteEntries"/> writes.</summary>
    internal static int CountEntries(in Command command) => command.Kind == CommandKind.Heartbeat ? 1 : 3 + MapWriter.Count(
        command.Sent.HasValue, command.Reason != default, command.Syndrome != default, command.Gauge != default,
        command.Cause != default, command.Channel != default,
        command.Probability.HasValue, command.ErrorTick.HasValue, command.LateError.HasValue,
        command.Pauli != default, command.Qubit > 0, command.Frame.HasValue, HasSigns(command), command.LogicalError.HasValue);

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
        writer.Entry("pauli"u8, WireNames.Syndromes.Utf8(command.Pauli));
        writer.Entry("qubit"u8, command.Qubit > 0 ? (ulong?)command.Qubit : null);
        writer.Entry("logical_error"u8, command.LogicalError);
        if (command.Frame is { } frame)
        {
            writer.WriteString("frame"u8);
            FrameCodec.Write(frame, ref writer);
        }

        if (HasSigns(command))
        {
            WriteSigns(command.Signs, ref writer);
        }
    }

    // They share their key with the gauge of the four-qubit code.
    private static bool HasSigns(in Command command) => command.Signs.Count > 0 && command.Gauge == Gauge.None;

    private static void WriteSigns(GaugeSigns signs, ref MessagePackWriter writer)
    {
        writer.WriteString("gauge"u8);
        writer.WriteStringHeader(signs.Count);
        writer.Advance(signs.Format(writer.GetSpan(GaugeSigns.MostChannels)).Length);
    }
}
