using System.Net;
using SyndromeMonitor.Acquisition.Links;

namespace SyndromeMonitor.Acquisition.Tests.Links;

public class EndpointTests
{
    [Theory]
    [InlineData("@tcp://127.0.0.1:5555", ">tcp://127.0.0.1:5555")]
    [InlineData(">tcp://rig.example:1", "@tcp://rig.example:1")]
    [InlineData("@tcp://*:5555", ">tcp://127.0.0.1:5555")]
    [InlineData("@tcp://[::1]:5555", ">tcp://[::1]:5555")]
    [InlineData("@ipc:///tmp/samples", ">ipc:///tmp/samples")]
    public void An_endpoint_is_written_as_it_was_read_and_mirrored_for_the_rig(string text, string mirrored)
    {
        Assert.Equal(text, Endpoint.Parse(text).ToString());
        Assert.Equal(mirrored, Endpoint.Parse(text).Mirror.ToString());
    }

    [Theory]
    [InlineData("", "tcp:// or ipc://")]
    [InlineData("@udp://127.0.0.1:1", "tcp:// or ipc://")]
    [InlineData("tcp://127.0.0.1:1", "to bind or")]
    [InlineData("@tcp://127.0.0.1", "a host and a port")]
    [InlineData("@tcp://:5555", "a host and a port")]
    [InlineData("@tcp://127.0.0.1:65536", "up to 65535")]
    [InlineData("@tcp://127.0.0.1:-1", "up to 65535")]
    [InlineData(">tcp://*:5555", "definite host and port")]
    [InlineData(">tcp://127.0.0.1:*", "definite host and port")]
    [InlineData("@ipc://", "1 to 103 bytes")]
    public void A_bad_endpoint_is_refused_with_what_would_do(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Endpoint.Parse(text)).Message);

    [Theory]
    [InlineData("@tcp://*:5555")]
    [InlineData("@tcp://0.0.0.0:5555")]
    [InlineData("@tcp://[::]:5555")]
    [InlineData("@tcp://192.0.2.1:5555")]
    public void Binding_beyond_loopback_must_be_asked_for(string text)
    {
        var endpoint = Endpoint.Parse(text);

        Assert.Contains("link.allow_remote",
            Assert.Throws<InputException>(() => endpoint.Resolve("link.samples", allowRemote: false)).Message);
        Assert.Equal(5555, Assert.IsType<IPEndPoint>(endpoint.Resolve("link.samples", allowRemote: true)).Port);
    }
}
