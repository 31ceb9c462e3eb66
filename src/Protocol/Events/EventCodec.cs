using System.Buffers;
using MessagePack;
using MessagePack.Resolvers;

namespace SyndromeMonitor.Protocol.Events;

/// <summary>Events to and from their MessagePack form: one map a frame, told apart by its <c>event</c> key.</summary>
internal static class EventCodec
{
    public static MessagePackSerializerOptions Options { get; } =
        StandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData.WithMaximumObjectGraphDepth(Wire.MaxNesting));

    public static void Write(MonitorEvent message, IBufferWriter<byte> output)
    {
        if (message is CommandEvent sent)
        {
            Write(sent.Command, sent.Time, sent.Latency, output);
        }
        else
        {
            MessagePackSerializer.Serialize(message.GetType(), output, message, Options);
        }
    }

    /// <summary>Writes a <see cref="CommandEvent"/> without making one, since there may be thousands a second.</summary>
    public static void Write(in Command command, double time, double? latency, IBufferWriter<byte> output)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteMapHeader(3 + CommandCodec.CountEntries(command) + MapWriter.Count(latency.HasValue));
        writer.Entry("v"u8, (ulong)Wire.Version);
        writer.Entry("event"u8, command.IsVerdict ? "verdict"u8 : "readout"u8);
        writer.Entry("time"u8, time);
        writer.Entry("latency"u8, latency);
        CommandCodec.WriteEntries(command, ref writer);
        writer.Flush();
    }

    /// <summary>The event in a frame; null for anything else, a later release's new events included.</summary>
    public static MonitorEvent? Read(ReadOnlyMemory<byte> frame)
    {
        try
        {
            return Read<Head>(frame) is not { Version: Wire.Version } head ? null : head.Name switch
            {
                "status" => Read<MonitorStatus>(frame),
                "trace" => Read<TraceEvent>(frame),
                "alarm" => Read<AlarmEvent>(frame),
                "verdict" or "readout" when CommandCodec.TryRead(frame, out var command) =>
                    new CommandEvent(command, head.Latency) { Time = head.Time },
                _ => null,
            };
        }
        catch (MessagePackSerializationException)
        {
            return null;
        }
    }

    /// <summary>The same keys and values as JSON.</summary>
    public static string ToJson(MonitorEvent message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Write(message, bytes);
        return MessagePackSerializer.ConvertToJson(bytes.WrittenMemory, Options);
    }

    private static T Read<T>(ReadOnlyMemory<byte> frame) => MessagePackSerializer.Deserialize<T>(frame, Options);

    [MessagePackObject]
    internal sealed record Head(
        [property: Key("v")] int Version,
        [property: Key("event")] string? Name,
        [property: Key("time")] double Time,
        [property: Key("latency")] double? Latency);
}
