using System.Buffers;
using NetMQ;
using NetMQ.Sockets;
using Serilog;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Pipeline.Queues;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Control;

/// <summary>The control socket: answers an operator's requests, on a thread of its own.</summary>
internal sealed class ControlServer : IDisposable
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromMilliseconds(200);

    // A ROUTER, since a REP socket is stuck for good after one request that it cannot answer.
    private readonly RouterSocket socket = new();
    private readonly bool hasReadout, canDecode;
    private Worker? worker;

    public ControlServer(LinkSettings settings, Code code)
    {
        hasReadout = code.HasReadout;
        canDecode = !hasReadout || settings.Framing == LinkFraming.Blocks || settings.Stream.StorageTicks is not null;
        try
        {
            socket.Options.Linger = TimeSpan.Zero;
            Endpoint = NetMqSockets.Open(socket, settings.Control!, "link.control", settings);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public Endpoint Endpoint { get; }

    public void Start(ControlQueue queue, Func<MonitorStatus> status, ILogger log, Action<Exception> fail) =>
        worker = new Worker("control", () => Serve(queue, status, log), () => { }, fail);

    public void Stop() => worker?.Stop(() => 0);

    public void Dispose() => socket.Dispose();

    private byte[] Answer(OperatorRequest? request, ControlQueue queue, Func<MonitorStatus> status, ILogger log)
    {
        if (request is not { } asked)
        {
            return Reply(false, null, "A request is a MessagePack map with v = 1 and cmd = status, decode or terminate.");
        }

        if (asked == OperatorRequest.Decode && !canDecode)
        {
            return Reply(false, null, "A stream of bare samples has no readout phase without shot.storage, so nothing was done.");
        }

        if (queue.Ask(asked, MaxWait) is not var (done, shot))
        {
            return Reply(false, null, "The monitor's detection thread does not answer. Nothing was done.");
        }

        if (asked == OperatorRequest.Status)
        {
            var bytes = new ArrayBufferWriter<byte>(2048);
            EventCodec.Write(status(), bytes);
            return bytes.WrittenSpan.ToArray();
        }

        string outcome = (asked, done) switch
        {
            (OperatorRequest.Decode, true) when hasReadout => $"Shot {shot} is to be read out; its verdict follows the readout.",
            (OperatorRequest.Decode, true) => $"Shot {shot} has had its verdict: decode, unless a check failed.",
            (OperatorRequest.Decode, false) => "No shot is in storage, so nothing was done.",
            (_, true) => $"Shot {shot} is terminated.",
            _ => "No shot awaits a verdict, so nothing was done.",
        };
        log.Information("An operator asked to {Request}. {Outcome}", ControlCodec.Requests[asked], outcome);
        return Reply(done, done ? shot : null, outcome);
    }

    private static byte[] Reply(bool ok, ulong? shot, string message) =>
        ControlCodec.Write(new ControlReply(Wire.Version, ok, shot, message));

    // One request in each of the worker's periods, so that a script in a loop can take only so much from the monitor.
    private void Serve(ControlQueue queue, Func<MonitorStatus> status, ILogger log)
    {
        if (socket.TryReceiveFrameBytes(ReceiveTimeout, out byte[]? sender))
        {
            // The frames before the last route the reply.
            var frames = socket.ReceiveMultipartBytes();
            frames[^1] = Answer(ControlCodec.ReadRequest(frames[^1]), queue, status, log);
            socket.TrySendMultipartBytes([sender, .. frames]);
        }
    }
}
