using NetMQ;
using NetMQ.Sockets;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Links.NetMq;

namespace SyndromeMonitor.Acquisition.Tests.Links.NetMq;

/// <summary>The sockets for events and control. Without the guard, the first two of these inputs end the test process.</summary>
public class NetMqGuardTests
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(1);

    public static byte[] NegativeMetadataLength =>
        [.. RawPeer.Greeting(), .. RawPeer.Frame([5, .. "READY"u8, 1, 65, 0xFF, 0xFF, 0xFF, 0xFF], flags: 4)];

    public static TheoryData<string> BadInputs => ["empty command", "negative length", "browser", "oversized", "endless message"];

    [Theory]
    [MemberData(nameof(BadInputs))]
    public void A_control_socket_drops_a_bad_peer_and_serves_its_other_client(string input)
    {
        using var server = new ResponseSocket();
        using var client = new RequestSocket();
        var endpoint = NetMqSockets.Open(server, Endpoint.Loopback(0), "link.control", new LinkSettings { PeerTimeout = 600 });
        NetMqSockets.Open(client, endpoint.Mirror, "link.control", new LinkSettings { PeerTimeout = 600 });
        AskAndAnswer(client, server);

        SendUntilDropped(input, endpoint, "REQ");

        AskAndAnswer(client, server);
    }

    [Theory]
    [MemberData(nameof(BadInputs))]
    public void An_events_socket_drops_a_bad_peer_and_serves_its_other_subscriber(string input)
    {
        using var publisher = new XPublisherSocket();
        using var subscriber = new SubscriberSocket();
        var endpoint = NetMqSockets.Open(publisher, Endpoint.Loopback(0), "link.events", new LinkSettings { PeerTimeout = 600 });
        NetMqSockets.Open(subscriber, endpoint.Mirror, "link.events", new LinkSettings { PeerTimeout = 600 });
        subscriber.SubscribeToAnyTopic();
        Assert.True(publisher.TrySkipFrame(MaxWait));

        SendUntilDropped(input, endpoint, "SUB");

        publisher.SendFrame("verdict");
        Assert.True(subscriber.TryReceiveFrameString(MaxWait, out string? heard));
        Assert.Equal("verdict", heard);
    }

    private static void SendUntilDropped(string input, Endpoint endpoint, string type)
    {
        using var peer = new RawPeer(endpoint.Port!.Value, input is "negative length" or "browser" ? null : type);
        byte[] bytes = input switch
        {
            "empty command" => [4, 0],
            "negative length" => NegativeMetadataLength,
            "browser" => [.. "GET / HTTP/1.1\r\n\r\n"u8],
            "oversized" => RawPeer.LongHeader(1 << 30),
            _ => [.. Enumerable.Repeat(RawPeer.Frame(new byte[200], flags: 1), 2000).SelectMany(frame => frame)],
        };
        int offered = 0;
        MonitorProbe.Await(() => peer.WasDropped, () =>
        {
            offered += peer.Offer(bytes.AsSpan(offered));
            Thread.Sleep(1);
        });
    }

    private static void AskAndAnswer(RequestSocket client, ResponseSocket server)
    {
        client.SendFrame("status");
        Assert.True(server.TryReceiveFrameString(MaxWait, out string? request));
        server.SendFrame(request + "!");
        Assert.True(client.TryReceiveFrameString(MaxWait, out string? answer));
        Assert.Equal("status!", answer);
    }
}
