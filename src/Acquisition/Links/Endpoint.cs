using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>
/// One end of a ZeroMQ link, written <c>@tcp://127.0.0.1:5555</c> to bind or <c>&gt;tcp://rig:5555</c> to connect.
/// </summary>
/// <param name="Binds">Whether this end listens.</param>
/// <param name="Host">A name, an address or <c>*</c>; for <c>ipc://</c>, the path.</param>
/// <param name="Port">0 binds any free port. Null for <c>ipc://</c>.</param>
internal sealed record Endpoint(bool Binds, string Host, int? Port)
{
    // The shortest limit on a Unix socket's path among Linux, macOS and Windows.
    private const int MaxPathBytes = 103;

    public bool IsIpc => Port is null;

    /// <summary>The endpoint as ZeroMQ writes it, without @ or &gt;.</summary>
    public string Address => IsIpc ? $"ipc://{Host}" : $"tcp://{BracketedHost}:{Port}";

    /// <summary>What the other side opens to meet this end.</summary>
    public Endpoint Mirror => this with
    {
        Binds = !Binds,
        Host = IsIpc ? Host : Host switch { "*" or "0.0.0.0" => "127.0.0.1", "::" => "::1", _ => Host },
    };

    private string BracketedHost => Host.Contains(':') ? $"[{Host}]" : Host;

    public static Endpoint Loopback(int port) => new(Binds: true, "127.0.0.1", port);

    /// <param name="text">The endpoint.</param>
    /// <param name="bindsByDefault">What text without @ or &gt; means. Null refuses such text.</param>
    public static Endpoint Parse(string text, bool? bindsByDefault = null)
    {
        bool marked = text.StartsWith('@') || text.StartsWith('>');
        string rest = marked ? text[1..] : text;
        if (!rest.StartsWith("tcp://", StringComparison.Ordinal) && !rest.StartsWith("ipc://", StringComparison.Ordinal))
        {
            throw Invalid(text, "the transport must be tcp:// or ipc://, as in \"@tcp://127.0.0.1:5555\"");
        }

        bool binds = marked ? text[0] == '@'
            : bindsByDefault ?? throw Invalid(text, $"write \"@{text}\" to bind or \">{text}\" to connect");
        return rest[0] == 'i' ? ParseIpc(text, binds, rest[6..]) : ParseTcp(text, binds, rest[6..]);
    }

    /// <summary>Looks the host up, and refuses to bind beyond loopback unless that was asked for.</summary>
    public EndPoint Resolve(string key, bool allowRemote)
    {
        if (Port is not { } port)
        {
            // As in libzmq, a leading @ names a socket in Linux's abstract namespace.
            return new UnixDomainSocketEndPoint(Host[0] == '@' ? '\0' + Host[1..] : Host);
        }

        var address = HostAddress(key);
        return Binds && !allowRemote && !IPAddress.IsLoopback(address)
            ? throw new InputException(
                $"{key} = \"{this}\" would be open to other machines, and ZeroMQ peers are not authenticated. "
                + "Bind 127.0.0.1, or set link.allow_remote = true if the network is trusted.")
            : new IPEndPoint(address, port);
    }

    /// <summary>The error for a bind that the system refused.</summary>
    public InputException CannotBind(string key, SocketError error) => new($"{key} = \"{this}\" cannot be bound: " + error switch
    {
        SocketError.AddressAlreadyInUse =>
            "the address is already in use. Stop the program that holds it (another monitor?), or choose another.",
        SocketError.AddressNotAvailable when IsIpc => "its folder does not exist.",
        SocketError.AddressNotAvailable =>
            $"{Host} is no address of this machine. To reach another machine, write > in place of @.",
        SocketError.AccessDenied => "permission was denied. Choose a port above 1023, or a folder that you may write to.",
        _ => $"{new SocketException((int)error).Message}.",
    });

    public override string ToString() => (Binds ? "@" : ">") + Address;

    private static Endpoint ParseIpc(string text, bool binds, string path) =>
        System.Text.Encoding.UTF8.GetByteCount(path) is 0 or > MaxPathBytes || path.Contains('\0')
            ? throw Invalid(text, $"the path must have 1 to {MaxPathBytes} bytes")
            : new Endpoint(binds, path, null);

    private static Endpoint ParseTcp(string text, bool binds, string hostAndPort)
    {
        int colon = hostAndPort.LastIndexOf(':');
        string host = colon < 0 ? "" : hostAndPort[..colon];
        string digits = hostAndPort[(colon + 1)..];
        host = host is ['[', .. var inner, ']'] ? inner : host;
        if (host != "*" && Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw Invalid(text, "it needs a host and a port, as in \"@tcp://127.0.0.1:5555\"");
        }

        if (!ushort.TryParse(digits == "*" ? "0" : digits, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port))
        {
            throw Invalid(text, "the port must be a number up to 65535, or * for any free one");
        }

        return !binds && (port == 0 || host == "*")
            ? throw Invalid(text, "connecting needs a definite host and port")
            : new Endpoint(binds, host, port);
    }

    private static InputException Invalid(string text, string why) => new($"\"{text}\" is no endpoint: {why}.");

    private IPAddress HostAddress(string key) => Host.ToLowerInvariant() switch
    {
        "*" => IPAddress.Any,
        "localhost" => IPAddress.Loopback,
        _ => IPAddress.TryParse(Host, out var literal) ? literal : LookUp(key),
    };

    private IPAddress LookUp(string key)
    {
        try
        {
            return Dns.GetHostAddresses(Host).MinBy(address => address.AddressFamily) ?? throw new SocketException();
        }
        catch (SocketException error)
        {
            throw new InputException($"{key} = \"{this}\": the host \"{Host}\" is not known. Give its IP address.", error);
        }
    }
}
