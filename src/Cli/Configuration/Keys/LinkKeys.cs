using System.Net;
using System.Text;
using SyndromeMonitor.Acquisition.Links;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class LinkKeys
{
    // The C header keeps 255 bytes, and names that are made from this one are longer.
    private const int MostRingPathBytes = 200;
    private static readonly LinkSettings Defaults = new();

    private static readonly ValueKind<Endpoint> AnEndpoint = Values.Text.As(
        "an endpoint such as \"@tcp://127.0.0.1:5555\"", text => Endpoint.Parse(text), endpoint => endpoint.ToString());

    private static readonly ValueKind<Endpoint?> AnEndpointOrNone = Values.Text.As(
        AnEndpoint.Expected + ", or \"\"",
        text => text.Length == 0 ? null : Endpoint.Parse(text), endpoint => endpoint?.ToString() ?? "");

    public static readonly Section Section = new(
        "link", 60,
        "The connections to the rig and to other programs. In an address, @ makes the monitor listen, and > makes it connect.");

    public static readonly Key<LinkEngine> Engine = Key.Of(
        "link.engine", Values.Choice<LinkEngine>("direct", "netmq"), Defaults.Engine,
        "The ZeroMQ implementation for samples and commands: \"direct\" is built in; \"netmq\" is slower, and has no ipc://.");

    public static readonly Key<Endpoint> Samples =
        Key.Of("link.samples", AnEndpoint, Defaults.Samples, "Where samples arrive from the rig.");

    public static readonly Key<Endpoint> Commands =
        Key.Of("link.commands", AnEndpoint, Defaults.Commands, "Where commands leave for the rig.");

    public static readonly Key<string?> Ring = Key.OptionalObject(
        "link.ring",
        Values.Text.Where(IsRingPath, $"the path of a file, of under {MostRingPathBytes} bytes"),
        "/dev/shm/syndrome",
        "A shared-memory file in place of link.samples and link.commands, for a rig on the same Linux machine.");

    public static readonly Key<Endpoint?> Events = Key.Of(
        "link.events", AnEndpointOrNone, Defaults.Events,
        "Where verdicts, counters and waveforms are published, for `watch`. \"\" turns it off.");

    public static readonly Key<Endpoint?> Control = Key.Of(
        "link.control", AnEndpointOrNone, Defaults.Control, "Where `ctl` reaches the monitor. \"\" turns it off.");

    public static readonly Key<LinkPattern> Pattern = Key.Of(
        "link.pattern", Values.Choice<LinkPattern>(), Defaults.Pattern,
        "The ZeroMQ socket for samples. With \"pull\", a rig that is too fast must wait; with \"sub\", it drops blocks.");

    public static readonly Key<string> Topic = Key.Of(
        "link.topic",
        Values.Text.Where(text => Encoding.UTF8.GetByteCount(text) < 200, "text of under 200 bytes"),
        Defaults.Topic,
        "With pattern = \"sub\": the prefix to subscribe to, such as the key of a GNU Radio PUB sink.");

    public static readonly Key<LinkFraming> Framing = Key.Of(
        "link.framing",
        Values.Choice<LinkFraming>("blocks", "raw", "gnuradio-tags"),
        Defaults.Framing,
        "What a message holds: a MessagePack block, raw samples of input.dtype, or raw samples after GNU Radio's tags.");

    public static readonly Key<LinkWait> Wait = Key.Of(
        "link.wait", Values.Choice<LinkWait>(), Defaults.Wait,
        "How to wait for samples. \"block\" sleeps unless blocks come within 250 µs of each other. \"spin\" never sleeps, so "
        + "it answers sooner and takes a whole core.");

    public static readonly Key<double> StallTimeout = Key.Of(
        "link.stall_timeout", Values.Time(1e-3, 86400), Defaults.StallTimeout,
        "A shot is terminated if its samples stop for this long.");

    public static readonly Key<double> PeerTimeout = Key.Of(
        "link.peer_timeout", Values.Time(0.1, 3600), Defaults.PeerTimeout,
        "How long a connected program may take over its handshake, or to answer a ping, before it is dropped.");

    public static readonly Key<bool> AllowRemote = Key.Of(
        "link.allow_remote", Values.Flag, Defaults.AllowRemote,
        "Lets the monitor listen on addresses other than loopback. Nobody is authenticated, so use a trusted network.");

    public static readonly Key<IPNetwork[]> AllowedPeers = Key.Of(
        "link.allowed_peers", Values.List(Values.Text.As("an address or a network", ParseNetwork, network => network.ToString())),
        [], "The only addresses or networks that may connect, such as [\"127.0.0.1\", \"10.0.5.0/24\"]. Empty allows all.");

    public static readonly Rule TopicNeedsSub = new(config =>
    {
        if (config.Get(Topic).Length > 0 && config.Get(Pattern) != LinkPattern.Sub)
        {
            throw config.Refuse(Topic, "only a SUB socket has topics; set link.pattern = \"sub\"");
        }
    });

    public static readonly Rule RingHasNoSub = new(config =>
    {
        if (config.Get(Ring) is not null && config.Get(Pattern) == LinkPattern.Sub)
        {
            throw config.Refuse(Pattern, "link.ring always holds a fast rig back, as \"pull\" does; leave one of the two out");
        }
    });

    public static LinkSettings Link(this Config config) => new()
    {
        Engine = config.Get(Engine),
        Samples = config.Get(Samples),
        Commands = config.Get(Commands),
        Ring = config.Get(Ring),
        Events = config.Get(Events),
        Control = config.Get(Control),
        Pattern = config.Get(Pattern),
        Topic = config.Get(Topic),
        Framing = config.Get(Framing),
        Stream = config.Stream(),
        Wait = config.Get(Wait),
        StallTimeout = config.Get(StallTimeout),
        PeerTimeout = config.Get(PeerTimeout),
        AllowRemote = config.Get(AllowRemote),
        AllowedPeers = config.Get(AllowedPeers),
    };

    private static bool IsRingPath(string text) => Encoding.UTF8.GetByteCount(text) < MostRingPathBytes
        && Path.GetFileName(text).Length > 0 && !text.Contains('\0') && !text.Contains("://", StringComparison.Ordinal);

    // IPAddress reads "10.5" as 10.0.0.5, which nobody means.
    private static IPNetwork ParseNetwork(string text)
    {
        bool isVersion6 = text.Contains(':');
        string oneHost = isVersion6 ? "/128" : "/32";
        bool isComplete = isVersion6 || text.Count('.') == 3;
        return isComplete && IPNetwork.TryParse(text.Contains('/') ? text : text + oneHost, out var network)
            ? network
            : throw new FormatException($"\"{text}\" is no IP address or network, such as \"10.0.5.7\" or \"10.0.5.0/24\"");
    }
}
