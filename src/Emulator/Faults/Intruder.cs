using System.Net.Sockets;
using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;

namespace SyndromeMonitor.Emulator;

/// <summary>A third party that connects for a while to the monitor that the rig is streaming to. One visit at a time.</summary>
internal sealed class Intruder(LinkSettings monitor, TimeSpan stay) : IDisposable
{
    // Far from the rig's own numbers, so that a verdict for the second rig cannot pass for one of the first's.
    private const ulong FirstShot = 1UL << 48;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(5);
    private Task visit = Task.CompletedTask;

    public void Start(FaultKind kind)
    {
        if (visit.IsCompleted)
        {
            visit.GetAwaiter().GetResult();
            Action act = kind switch { FaultKind.SecondReceiver => TakeCommands, FaultKind.SecondRig => SendShots, _ => Browse };
            visit = Task.Factory.StartNew(act, TaskCreationOptions.LongRunning);
        }
    }

    public void Dispose() => visit.GetAwaiter().GetResult();

    private void TakeCommands()
    {
        using var socket = new PullSocket();
        NetMqSockets.Open(socket, monitor.Commands.Mirror, "link.commands", monitor);
        using var over = new CancellationTokenSource(stay);
        while (!over.IsCancellationRequested)
        {
            socket.TrySkipFrame(Pause);
        }
    }

    private void SendShots()
    {
        try
        {
            using var port = new RigPort(monitor, (in _, _) => { });
            SendShots(port);
        }
        catch (InputException) when (monitor.Ring is not null)
        {
            // The ring refuses a second rig at once.
        }
    }

    private void SendShots(RigPort port)
    {
        var framer = new Framer(columns: 4);
        var rig = new VirtualRig(new RigSettings { StorageTicks = 1000 }, _ => { });
        using var over = new CancellationTokenSource(stay);
        for (ulong shot = FirstShot; !over.IsCancellationRequested; shot++)
        {
            for (rig.Begin(shot); rig.IsMeasuring;)
            {
                port.TrySend(framer.Frames(rig.NextBlock(), FaultKind.None)[0].Span);
            }

            port.WaitFor(() => false, RigClock.Nanoseconds(Pause.TotalSeconds), over.Token);
        }
    }

    private void Browse()
    {
        var address = monitor.Samples.Mirror.Resolve("link.samples", monitor.AllowRemote);
        using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Unspecified);
        socket.ReceiveTimeout = (int)Math.Max(1, stay.TotalMilliseconds);
        try
        {
            socket.Connect(address);
            socket.Send("GET / HTTP/1.1\r\nHost: localhost\r\nUser-Agent: Mozilla/5.0\r\nAccept: text/html\r\n\r\n"u8);
            while (socket.Receive(new byte[256]) > 0)
            {
            }
        }
        catch (SocketException)
        {
            // Being turned away, or ignored until the time is up, is how this visit should end.
        }
    }
}
