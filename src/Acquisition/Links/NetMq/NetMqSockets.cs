using System.Net;
using System.Net.Sockets;
using NetMQ;

namespace SyndromeMonitor.Acquisition.Links.NetMq;

/// <summary>The one way to bind or connect a NetMQ socket: within the loopback rule, with limits, and guarded.</summary>
internal static class NetMqSockets
{
    /// <summary>Room for any handshake, subscription or request.</summary>
    public const int MaxRequestBytes = 4096;

    /// <summary>Opens a socket of any type, such as those for events and control. Set other options first.</summary>
    /// <param name="socket">The caller's to dispose, also if this throws.</param>
    /// <param name="endpoint">Where to bind or connect.</param>
    /// <param name="key">The configuration key or flag that gave the endpoint, for messages.</param>
    /// <param name="settings">Says who may connect.</param>
    /// <param name="maxFrameBytes">A peer that sends a larger frame is dropped.</param>
    /// <param name="rules">The rules for its connections, if not those for a socket of many peers.</param>
    /// <returns>The endpoint, with the port that was really bound.</returns>
    public static Endpoint Open(
        NetMQSocket socket, Endpoint endpoint, string key, LinkSettings settings, int maxFrameBytes = MaxRequestBytes,
        ConnectionRules? rules = null)
    {
        if (endpoint.IsIpc)
        {
            throw new InputException(
                $"{key} = \"{endpoint}\": NetMQ's ipc:// is really loopback TCP, and cannot reach libzmq's Unix sockets. "
                + "Use tcp://127.0.0.1, or, for samples and commands, link.engine = \"direct\".");
        }

        var address = (IPEndPoint)endpoint.Resolve(key, settings.AllowRemote);
        IoThreadGuard.Instance.Register(socket, rules ?? new ConnectionRules(settings, endpoint.Binds));
        socket.Options.MaxMsgSize = maxFrameBytes;
        socket.Options.IPv4Only = address.AddressFamily == AddressFamily.InterNetwork;
        try
        {
            if (!endpoint.Binds)
            {
                socket.Connect($"tcp://{address}");
                return endpoint;
            }

            socket.Bind($"tcp://{address}");
            return endpoint with { Port = new Uri(socket.Options.LastEndpoint!).Port };
        }
        catch (NetMQException error)
        {
            var cause = error.InnerException as SocketException;
            throw endpoint.CannotBind(key, cause?.SocketErrorCode ?? SocketError.AddressAlreadyInUse);
        }
    }
}
