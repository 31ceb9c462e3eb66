using System.Net.Sockets;
using System.Reflection;
using AsyncIO;
using NetMQ;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Every private member of NetMQ that the guard relies on. NetMQ offers no way to survive an exception on its I/O thread, nor
/// to tell its peers apart. Its version is pinned, and NetMqInternalsTests names any member that another version lacks.
/// </summary>
internal static class NetMqInternals
{
    private const string Proactor = "NetMQ.Core.Utils.Proactor";
    private const string Engine = "NetMQ.Core.Transports.StreamEngine";

    // To run the I/O loop under the guard.
    private static readonly PrivateMember Context = new("NetMQ.NetMQConfig", "Context");
    private static readonly PrivateMember IoThreads = new("NetMQ.Core.Ctx", "m_ioThreads");
    private static readonly PrivateMember ThreadProactor = new("NetMQ.Core.IOThread", "m_proactor");
    private static readonly PrivateMember ThreadMailbox = new("NetMQ.Core.IOThread", "m_mailbox");
    private static readonly PrivateMember Port = new(Proactor, "m_completionPort");
    private static readonly PrivateMember Stopping = new(Proactor, "m_stopping");
    private static readonly PrivateMember Worker = new(Proactor, "m_worker");
    private static readonly PrivateMember Loop = new(Proactor, "Loop");

    // To find the NetMQ socket that a completion is for.
    private static readonly PrivateMember SocketCore = new("NetMQ.NetMQSocket", "SocketHandle");
    private static readonly PrivateMember ItemEvents = new(Proactor + "+Item", "ProactorEvents");
    private static readonly PrivateMember Handler = new("NetMQ.Core.IOObject", "m_handler");
    private static readonly PrivateMember EngineCore = new(Engine, "m_socket");
    private static readonly PrivateMember ListenerCore = new("NetMQ.Core.Transports.Tcp.TcpListener", "m_socket");
    private static readonly PrivateMember ConnectorCore = new("NetMQ.Core.Transports.Tcp.TcpConnector", "m_socket");

    // To follow a connection, and to drop it.
    private static readonly PrivateMember Greeting = new(Engine, "m_greeting");
    private static readonly PrivateMember NextStep = new(Engine, "m_processMsg");
    private static readonly PrivateMember DataStep = new(Engine, "DecodeAndPush");
    private static readonly PrivateMember Cancelled = new(Proactor + "+Item", "Cancelled");
    private static readonly PrivateMember NewCompletion = new("AsyncIO.CompletionStatus", ".ctor", library: "AsyncIO");

    /// <summary>
    /// Stops NetMQ's I/O thread, which exists once a socket does, and puts another completion port under its loop.
    /// </summary>
    /// <returns>The loop, for another thread to run.</returns>
    public static Action TakeOverIoThread(Func<CompletionPort, CompletionPort> wrap)
    {
        object ioThread = ((IEnumerable<object>)IoThreads.Get(Context.Get(null))).Single();
        object proactor = ThreadProactor.Get(ioThread);
        var port = (CompletionPort)Port.Get(proactor);
        if (port.GetType().Namespace != "AsyncIO.DotNet")
        {
            throw new InvalidOperationException("A NetMQ socket was made before NetMqBackEnd chose the back end.");
        }

        Stopping.Set(proactor, true);
        port.Signal(ThreadMailbox.Get(ioThread));
        ((Thread)Worker.Get(proactor)).Join();
        Stopping.Set(proactor, false);
        Port.Set(proactor, wrap(port));
        return ((MethodInfo)Loop.Info).CreateDelegate<Action>(proactor);
    }

    /// <summary>NetMQ's inner object for a socket.</summary>
    public static object CoreOf(NetMQSocket socket) => SocketCore.Get(socket);

    /// <summary>The listener, connector or stream engine that a completion's state stands for.</summary>
    public static object HandlerOf(object state) => Handler.Get(ItemEvents.Get(state));

    public static object CoreOfHandler(object handler) =>
        new[] { EngineCore, ListenerCore, ConnectorCore }.First(core => core.BelongsTo(handler)).Get(handler);

    /// <summary>Whether the handler is that of a connection.</summary>
    public static bool IsEngine(object handler) => EngineCore.BelongsTo(handler);

    public static bool IsClosed(object state) => (bool)Cancelled.Get(state);

    /// <summary>The buffer that an engine reads its peer's greeting into.</summary>
    public static byte[] GreetingOf(object engine) => (byte[])Greeting.Get(engine);

    // The step that waits for room in a full queue ends in the same name.
    public static bool HasShakenHands(object engine) =>
        ((Delegate)NextStep.Get(engine)).Method.Name.EndsWith(DataStep.Info.Name, StringComparison.Ordinal);

    /// <summary>The completion that an engine would get if its connection were reset.</summary>
    public static CompletionStatus Reset(AsyncSocket socket, object state, OperationType operation)
    {
        var constructor = (ConstructorInfo)NewCompletion.Info;
        return (CompletionStatus)constructor.Invoke([socket, state, operation, SocketError.ConnectionReset, 0]);
    }
}
