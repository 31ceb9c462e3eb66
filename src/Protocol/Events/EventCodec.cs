using System.Buffers;
using MessagePack;
using MessagePack.Resolvers;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>Events to and from their MessagePack form: one map a frame, told apart by its <c>event</c> key.</summary>
internal static class EventCodec
{
    /// <summary>More than any event takes.</summary>
    public const int MaxFrameBytes = 1 << 20;

    public static MessagePackSerializerOptions Options { get; } =
        StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    public static void Write(MonitorEvent message, IBufferWriter<byte> output)
    {
        if (message is CommandEvent sent)
        {
            Write(sent.Command, sent.Sequence, sent.Time, sent.Latency, output);
        }
        else
        {
            MessagePackSerializer.Serialize(message.GetType(), output, message, Options);
        }
    }

    /// <summary>Writes a <see cref="CommandEvent"/> without making one, since there may be thousands a second.</summary>
    public static void Write(in Command command, ulong sequence, double time, double? latency, IBufferWriter<byte> output)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteMapHeader(4 + CommandCodec.CountEntries(command) + MapWriter.Count(latency.HasValue));
        writer.Entry("v"u8, (ulong)Wire.Version);
        writer.Entry("event"u8, command.IsVerdict ? "verdict"u8 : WireNames.Kinds.Utf8(command.Kind));
        writer.Entry("seq"u8, sequence);
        writer.Entry("time"u8, time);
        writer.Entry("latency"u8, latency);
        CommandCodec.WriteEntries(command, ref writer);
        writer.Flush();
    }

    /// <summary>The event in a frame; null for anything else, a later release's new events included.</summary>
    public static MonitorEvent? Read(ReadOnlyMemory<byte> frame)
    {
        if (TryRead<Head>(frame) is not { Version: Wire.Version } head)
        {
            return null;
        }

        return head.Name switch
        {
            "status" => TryRead<MonitorStatus>(frame),
            "trace" => TryRead<WaveformEvent>(frame),
            "alarm" => TryRead<AlarmEvent>(frame),
            "warning" => TryRead<WarningEvent>(frame),
            "verdict" or "readout" or "correct"
                when CommandCodec.TryRead(frame, out var command) && TryRead<Timing>(frame) is { } timing =>
                new CommandEvent(command, timing.Latency) { Sequence = head.Sequence, Time = head.Time },
            _ => null,
        };
    }

    /// <summary>The same keys and values as JSON.</summary>
    public static string ToJson(MonitorEvent message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Write(message, bytes);
        return MessagePackSerializer.ConvertToJson(bytes.WrittenMemory, Options);
    }

    public static T? TryRead<T>(ReadOnlyMemory<byte> frame)
        where T : class
    {
        try
        {
            // The serializer passes over unknown keys with no limit on depth, so the depth is checked first.
            return PackCursor.IsOneValue(frame.Span) ? MessagePackSerializer.Deserialize<T>(frame, Options) : null;
        }
        catch (Exception error) when (IsMalformed(error))
        {
            return null;
        }
    }

    private static bool IsMalformed(Exception error) =>
        error is EndOfStreamException or MessagePackSerializationException or OverflowException or ArgumentOutOfRangeException;

    [MessagePackObject]
    internal sealed record Head(
        [property: Key("v")] int Version,
        [property: Key("event")] string? Name,
        [property: Key("seq")] ulong Sequence,
        [property: Key("time")] double Time);

    [MessagePackObject]
    internal sealed record Timing([property: Key("latency")] double? Latency);
}
