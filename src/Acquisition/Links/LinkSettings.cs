using System.Net;
using SyndromeMonitor.Acquisition.Streams;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>What speaks ZeroMQ on the samples and commands links.</summary>
internal enum LinkEngine
{
    Direct,
    NetMq,
}

/// <summary>The monitor's socket for samples.</summary>
internal enum LinkPattern
{
    Pull,
    Sub,
}

/// <summary>What a frame of the samples link holds.</summary>
internal enum LinkFraming
{
    Blocks,
    Raw,
    GnuRadioTags,
}

/// <summary>How the receiving thread waits for a frame.</summary>
internal enum LinkWait
{
    Block,
    Spin,
}

/// <summary>The links as the monitor sees them; a rig mirrors the endpoints. Times are in seconds.</summary>
internal sealed record LinkSettings
{
    public LinkEngine Engine { get; init; }

    public Endpoint Samples { get; init; } = Endpoint.Loopback(5555);

    public Endpoint Commands { get; init; } = Endpoint.Loopback(5556);

    /// <summary>The path of a shared-memory ring, in place of <see cref="Samples"/> and <see cref="Commands"/>.</summary>
    public string? Ring { get; init; }

    /// <summary>"direct", "netmq" or "ring", for the status and for reports.</summary>
    public string KindName => Ring is null ? Engine.ToString().ToLowerInvariant() : "ring";

    /// <summary>Where a rig sends its samples, for messages.</summary>
    public string SamplesAddress => Ring ?? Samples.Mirror.Address;

    /// <summary>Where a rig gets its commands, for messages.</summary>
    public string CommandsAddress => Ring ?? Commands.Mirror.Address;

    /// <summary>Null turns the socket off.</summary>
    public Endpoint? Events { get; init; } = Endpoint.Loopback(5557);

    /// <summary>Null turns the socket off.</summary>
    public Endpoint? Control { get; init; } = Endpoint.Loopback(5558);

    public LinkPattern Pattern { get; init; }

    /// <summary>The prefix that a SUB socket subscribes to.</summary>
    public string Topic { get; init; } = "";

    public LinkFraming Framing { get; init; }

    /// <summary>How to read and cut the samples, unless they come as blocks.</summary>
    public StreamSettings Stream { get; init; } = new();

    public LinkWait Wait { get; init; }

    /// <summary>The silence that ends an open shot, and after which another sender may take over.</summary>
    public double StallTimeout { get; init; } = 1;

    /// <summary>How long a peer may take over its handshake, or over answering a ping.</summary>
    public double PeerTimeout { get; init; } = 3;

    /// <summary>How long a command waits for its rig before it counts as lost.</summary>
    public double CommandTimeout { get; init; } = 1;

    /// <summary>Whether an endpoint may bind an address other than loopback.</summary>
    public bool AllowRemote { get; init; }

    /// <summary>The only addresses that may connect. Empty allows all.</summary>
    public IReadOnlyList<IPNetwork> AllowedPeers { get; init; } = [];

    /// <summary>Samples and commands links of the same kind, which clash with no other monitor's.</summary>
    /// <param name="socketFolder">Where Unix sockets go. Without it, TCP takes their place.</param>
    public LinkSettings Isolated(string? socketFolder = null)
    {
        Endpoint Like(Endpoint given, string name) => given.IsIpc && socketFolder is not null
            ? new Endpoint(Binds: true, Path.Combine(socketFolder, name), Port: null)
            : Endpoint.Loopback(0);

        return this with
        {
            Samples = Like(Samples, "samples"),
            Commands = Like(Commands, "commands"),
            Ring = Ring is null ? null : $"{Ring}.{Environment.ProcessId}",
            AllowedPeers = [],
        };
    }

    public bool Allows(IPAddress address) => AllowedPeers.Count == 0 || AllowedPeers.Any(network => network.Contains(address));
}
