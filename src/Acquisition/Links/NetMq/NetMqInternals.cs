using System.Net.Sockets;
using System.Reflection;
using AsyncIO;
using NetMQ;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>
/// Every private member of NetMQ that the guard relies on. NetMQ offers no way to survive an exception on its I/O thread, nor
/// to tell its peers apart. Its version is pinned, and the link tests use each of these, so an upgrade cannot break them unseen.
/// </summary>
internal static class NetMqInternals
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly PropertyInfo Cancelled =
        typeof(NetMQSocket).Assembly.GetType("NetMQ.Core.Utils.Proactor+Item", throwOnError: true)!.GetProperty("Cancelled")!;

    /// <summary>
    /// Stops NetMQ's I/O thread, which exists once a socket does, and puts another completion port under its loop.
    /// </summary>
    /// <returns>The loop, for another thread to run.</returns>
    public static Action TakeOverIoThread(Func<CompletionPort, CompletionPort> wrap)
    {
        object context = typeof(NetMQConfig).GetProperty("Context", Any)!.GetValue(null)!;
        object ioThread = ((IEnumerable<object>)Get(context, "m_ioThreads")).Single();
        object proactor = Get(ioThread, "m_proactor");
        var port = (CompletionPort)Get(proactor, "m_completionPort");
        Field(proactor, "m_stopping").SetValue(proactor, true);
        port.Signal(Get(ioThread, "m_mailbox"));
        ((Thread)Get(proactor, "m_worker")).Join();
        Field(proactor, "m_stopping").SetValue(proactor, false);
        Field(proactor, "m_completionPort").SetValue(proactor, wrap(port));
        return proactor.GetType().GetMethod("Loop", Any)!.CreateDelegate<Action>(proactor);
    }

    /// <summary>NetMQ's inner object for a socket.</summary>
    public static object CoreOf(NetMQSocket socket) => typeof(NetMQSocket).GetProperty("SocketHandle", Any)!.GetValue(socket)!;

    /// <summary>The listener, connector or stream engine that a completion's state stands for.</summary>
    public static object HandlerOf(object state) =>
        Get(state.GetType().GetProperty("ProactorEvents")!.GetValue(state)!, "m_handler");

    public static object CoreOfHandler(object handler) => Get(handler, "m_socket");

    public static bool IsEngine(object handler) => handler.GetType().Name == "StreamEngine";

    public static bool IsClosed(object state) => (bool)Cancelled.GetValue(state)!;

    /// <summary>The buffer that an engine reads its peer's greeting into.</summary>
    public static byte[] GreetingOf(object engine) => (byte[])Get(engine, "m_greeting");

    public static bool HasShakenHands(object engine) =>
        ((Delegate)Get(engine, "m_processMsg")).Method.Name.EndsWith("DecodeAndPush", StringComparison.Ordinal);

    /// <summary>What an engine would hear if its connection were reset.</summary>
    public static CompletionStatus Reset(AsyncSocket socket, object state, OperationType operation) =>
        (CompletionStatus)typeof(CompletionStatus).GetConstructors(BindingFlags.NonPublic | BindingFlags.Instance).Single()
            .Invoke([socket, state, operation, SocketError.ConnectionReset, 0]);

    private static object Get(object owner, string name) => Field(owner, name).GetValue(owner)!;

    private static FieldInfo Field(object owner, string name) =>
        owner.GetType().GetField(name, Any) ?? throw new MissingFieldException(owner.GetType().FullName, name);
}
