using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace SyndromeMonitor.Dashboard;

/// <summary>Kestrel on loopback, without a host: that would handle signals and take addresses from the environment.</summary>
internal sealed class PageServer : IDisposable
{
    private const int MaxConnections = 100;
    private const int MaxRequestBytes = 64 << 10;

    private readonly KestrelServer server;

    /// <param name="view">What it shows.</param>
    /// <param name="port">0 takes any free one.</param>
    /// <param name="failed">Takes what went wrong in answering a request.</param>
    public PageServer(MonitorView view, int port, Action<Exception> failed)
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = MaxConnections;
        options.Limits.MaxRequestBodySize = MaxRequestBytes;
        options.Listen(IPAddress.Loopback, port, listener => listener.Protocols = HttpProtocols.Http1);
        var sockets = Options.Create(new SocketTransportOptions { MaxReadBufferSize = MaxRequestBytes });
        server = new KestrelServer(
            Options.Create(options), new SocketTransportFactory(sockets, NullLoggerFactory.Instance), NullLoggerFactory.Instance);
        try
        {
            server.StartAsync(new PageRoutes(view, failed), CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            server.Dispose();
            bool inUse = error.InnerException is AddressInUseException;
            string why = inUse ? "it is already in use (by another watch?)" : error.Message;
            throw new InputException(
                $"The page cannot have port {port}: {why}. Choose another with --port, or --port 0 for any free one.", error);
        }

        Address = new Uri(server.Features.Get<IServerAddressesFeature>()!.Addresses.Single());
    }

    public Uri Address { get; }

    public void Dispose() => server.Dispose();
}
