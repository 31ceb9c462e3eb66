using System.Buffers;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Pipeline.Live;
using SyndromeMonitor.Pipeline.Waveforms;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>The events socket. It is an XPUB, so no event is made while there is no subscriber.</summary>
internal sealed class EventPublisher : IDisposable
{
    private const int QueuedEvents = 5000;

    private readonly XPublisherSocket socket = new();
    private readonly ArrayBufferWriter<byte> encoded = new(16 << 10);
    private readonly WaveformLegend legend;
    private ulong sequence;
    private int topics;

    public EventPublisher(LiveOptions options)
    {
        try
        {
            legend = new WaveformLegend(options.Monitor);
            socket.Options.SendHighWatermark = QueuedEvents;
            socket.Options.Linger = TimeSpan.FromMilliseconds(200);
            Endpoint = NetMqSockets.Open(socket, options.Link.Events!, "link.events", options.Link);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public Endpoint Endpoint { get; }

    /// <summary>The socket gives a 1 when a topic gets its first subscriber, and a 0 when it loses its last.</summary>
    public bool HasSubscribers()
    {
        while (socket.TryReceiveFrameBytes(out byte[]? change))
        {
            topics = Math.Max(0, topics + change switch { [1, ..] => 1, [0, ..] => -1, _ => 0 });
        }

        return topics > 0;
    }

    public void Publish(in Command command, double time, double? latency)
    {
        if (topics > 0)
        {
            EventCodec.Write(command, ++sequence, time, latency, encoded);
            Send();
        }
    }

    public void Publish(in Notice alarm, double time)
    {
        if (topics > 0)
        {
            EventCodec.Write(
                new AlarmEvent
                {
                    Sequence = ++sequence,
                    Time = time,
                    Shot = alarm.Shot,
                    Tick = alarm.Tick,
                    Syndrome = alarm.Syndrome == Syndrome.None ? null : WireNames.Syndromes[alarm.Syndrome],
                    Probability = alarm.Probability,
                    ErrorTick = alarm.ErrorTick,
                    Settled = alarm.Kind == NoticeKind.Settled,
                },
                encoded);
            Send();
        }
    }

    public void PublishWarning(in Notice warning, double time)
    {
        if (topics > 0)
        {
            string? channel = warning.Channel == FaultChannel.None ? null : WireNames.Channels[warning.Channel];
            string cause = WireNames.Causes[warning.Cause];
            Publish(new WarningEvent { Time = time, Shot = warning.Shot, Cause = cause, Channel = channel });
        }
    }

    public void Publish(MonitorEvent message)
    {
        if (topics > 0)
        {
            EventCodec.Write(message with { Sequence = ++sequence }, encoded);
            Send();
        }
    }

    public void PublishWaveforms(WaveformQueue waveforms, double time)
    {
        for (; waveforms.Queue.TryPeek(out _, out var record); waveforms.Queue.Release())
        {
            Publish(legend.Describe(record, time));
        }
    }

    public void Dispose() => socket.Dispose();

    private void Send()
    {
        var message = default(Msg);
        message.InitPool(encoded.WrittenCount);
        encoded.WrittenSpan.CopyTo(message.Slice());
        socket.TrySend(ref message, TimeSpan.Zero, more: false);
        message.Close();
        encoded.ResetWrittenCount();
    }
}
