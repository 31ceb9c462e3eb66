using System.Buffers;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links.NetMq;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>Publishes whatever the script gives for the present time, ten times a second.</summary>
internal sealed class FakeMonitor : IDisposable
{
    private readonly ManualResetEventSlim stop = new();
    private readonly Thread thread;

    public FakeMonitor(int port, Func<double, MonitorEvent[]> script)
    {
        NetMqBackEnd.Choose();
        var socket = new PublisherSocket($"@tcp://127.0.0.1:{port}");
        thread = new Thread(() =>
        {
            using (socket)
            {
                ulong sequence = 0;
                for (double time = 0; !stop.Wait(100); time += 0.1)
                {
                    foreach (var message in script(time))
                    {
                        var frame = new ArrayBufferWriter<byte>();
                        EventCodec.Write(message with { Sequence = ++sequence }, frame);
                        socket.SendFrame(frame.WrittenSpan.ToArray());
                    }
                }
            }
        });
        thread.Start();
    }

    public void Dispose()
    {
        stop.Set();
        thread.Join();
        stop.Dispose();
    }
}
