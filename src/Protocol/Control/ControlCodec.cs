using System.Text;
using MessagePack;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Protocol.Control;

/// <summary>What an operator can ask of a running monitor.</summary>
internal enum OperatorRequest
{
    Status,
    Decode,
    Terminate,
}

/// <summary>The answer to a request. A status request gets a <see cref="MonitorStatus"/> instead.</summary>
[MessagePackObject]
internal sealed record ControlReply(
    [property: Key("v")] int Version,
    [property: Key("ok")] bool Ok,
    [property: Key("shot")] ulong? Shot,
    [property: Key("message")] string Message);

/// <summary>Requests and replies of the control socket, to and from their MessagePack form.</summary>
internal static class ControlCodec
{
    public static readonly WireNames<OperatorRequest> Requests = new("status", "decode", "terminate");

    public static byte[] Write(OperatorRequest request) =>
        MessagePackSerializer.Serialize(new Request(Wire.Version, Requests[request]), EventCodec.Options);

    public static byte[] Write(ControlReply reply) => MessagePackSerializer.Serialize(reply, EventCodec.Options);

    public static string ToJson(ControlReply reply) => MessagePackSerializer.ConvertToJson(Write(reply), EventCodec.Options);

    public static OperatorRequest? ReadRequest(ReadOnlyMemory<byte> frame)
    {
        if (EventCodec.TryRead<Request>(frame) is not { Version: Wire.Version, Name: { } name })
        {
            return null;
        }

        return Requests.TryParse(Encoding.UTF8.GetBytes(name), out var request) ? request : null;
    }

    public static ControlReply? ReadReply(ReadOnlyMemory<byte> frame) =>
        EventCodec.TryRead<ControlReply>(frame) is { Version: Wire.Version, Message: not null } reply ? reply : null;

    [MessagePackObject]
    internal sealed record Request([property: Key("v")] int Version, [property: Key("cmd")] string? Name);
}
