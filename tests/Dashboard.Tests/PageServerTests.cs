using System.Net;
using System.Net.Sockets;
using System.Text;
using static SyndromeMonitor.Dashboard.Tests.Events;

namespace SyndromeMonitor.Dashboard.Tests;

public sealed class PageServerTests : IDisposable
{
    private readonly ManualClock clock = new();
    private readonly MonitorView view;
    private readonly PageServer server;
    private readonly HttpClient client;

    public PageServerTests()
    {
        view = new MonitorView("tcp://127.0.0.1:5557", clock);
        server = new PageServer(view, 0, Print);
        client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Address };
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("GET", "/", "localhost:8080", 200)]
    [InlineData("HEAD", "/page/main.js", "127.0.0.1", 200)]
    [InlineData("GET", "/page/feed?after=nonsense", "[::1]:5559", 200)]
    [InlineData("GET", "/", "lab.example", 403)]
    [InlineData("GET", "/metrics", "localhost.example", 403)]
    [InlineData("POST", "/page/feed", "localhost", 405)]
    [InlineData("GET", "/page/absent.js", "localhost", 404)]
    public async Task Only_reading_under_a_loopback_name_is_answered(string method, string path, string host, int code)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Headers = { Host = host } };
        using var response = await client.SendAsync(request, Cancellation);

        Assert.Equal((code, "127.0.0.1"), ((int)response.StatusCode, server.Address.Host));
        Assert.StartsWith("default-src 'none';", response.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Fact]
    public void A_port_in_use_is_a_clear_error() => Assert.Contains(
        $"port {server.Address.Port}: it is already in use",
        Assert.Throws<InputException>(() => new PageServer(view, server.Address.Port, Print)).Message);

    [Fact]
    public async Task Metrics_follow_the_monitor_through_its_loss_and_restart()
    {
        view.Take(Status() with { Faults = [new("a \"quoted\"\nname", 2, 0, "")] }, missed: 5);
        Assert.Subset(await Metrics(), new HashSet<string>
        {
            "up 1", "decoded_shots_total 750", "terminated_shots_total{reason=\"gap\"} 10", "syndromes_total{syndrome=\"X\"} 140",
            "channel_level{channel=\"X12\"} -0.5", "latency_seconds{percentile=\"100\"} 0.25", "losses_total{kind=\"records\"} 3",
            "faults_total{fault=\"a \\\"quoted\\\"\\nname\"} 2", "watch_missed_events_total 5",
            "evidence_failing 1", "evidence_trips_total 2", "pair_correlation{pair=\"C12\"} 0.02",
        });

        clock.Seconds = 10;
        Assert.Equal(["up 0"], (await Metrics()).Where(line => !line.StartsWith("watch_", StringComparison.Ordinal)));

        view.Take(Status(started: 1.8e9) with { Decoded = 1 }, missed: 5);
        Assert.Subset(await Metrics(), new HashSet<string> { "up 1", "decoded_shots_total 1", "watch_restarts_total 1" });
    }

    [Fact]
    public async Task A_correcting_code_has_its_corrections_and_stabilizers_and_faults_on_its_own_channels()
    {
        view.Take(NineQubitStatus(), 0);
        var metrics = await Metrics();

        Assert.Subset(metrics, new HashSet<string>
        {
            "code_info{code=\"bacon-shor-9\"} 1", "corrections_total{pauli=\"X\",qubit=\"4\"} 300", "pulses_total 310",
            "framed_shots_total 9", "predicted_logical_errors_total 1.5", "channel_level{channel=\"X89\"} 0.25",
            "stabilizer_signal_expected{stabilizer=\"Z14·Z25·Z36\"} 0.625",
            "fault_events_total{fault=\"clipping\",channel=\"X89\",socket=\"\"} 0",
        });
        Assert.DoesNotContain(metrics, line => line.Contains("Z13", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_latency_histogram_has_the_monitors_own_counts_and_sum()
    {
        view.Take(Status(), 0);

        Assert.Subset(await Metrics(), new HashSet<string>
        {
            "command_latency_seconds_bucket{le=\"0.25\"} 998", "command_latency_seconds_bucket{le=\"0.5\"} 998",
            "command_latency_seconds_bucket{le=\"+Inf\"} 1000", "command_latency_seconds_count 1000",
            "command_latency_seconds_sum 127.75",
        });
    }

    [Fact]
    public async Task A_status_without_a_histogram_is_served_and_one_with_a_broken_histogram_is_passed_over()
    {
        var latency = Status().Latency;
        view.Take(Status() with { Latency = latency with { Histogram = null } }, 0);
        view.Take(Status() with { Decoded = 1, Latency = latency with { Histogram = new([2, 1], [1, 1, 1], [1, 1, 1]) } }, 0);

        Assert.Contains("decoded_shots_total 750", await Metrics());
    }

    [Theory]
    [InlineData("stall", "fault=\"stall\",channel=\"\",socket=\"\"")]
    [InlineData("no-signal on X12,X34", "fault=\"no-signal\",channel=\"X12,X34\",socket=\"\"")]
    [InlineData("swapped-channels on X34,Z13", "fault=\"swapped-channels\",channel=\"X34,Z13\",socket=\"\"")]
    [InlineData("not-zmtp on link.samples", "fault=\"not-zmtp\",channel=\"\",socket=\"samples\"")]
    public async Task A_fault_is_counted_from_zero_under_plain_labels(string name, string labels)
    {
        view.Take(Status(), 0);
        Assert.Contains($"fault_events_total{{{labels}}} 0", await Metrics());

        view.Take(Status() with { Faults = [new(name, 3, 0, "")] }, 0);
        Assert.Contains($"fault_events_total{{{labels}}} 3", await Metrics());
    }

    [Fact]
    public async Task The_manual_names_every_metric()
    {
        var status = Status() with { Faults = [new("lost", 1, 0, "")], Settled = new() { ["Y"] = 1 } };
        view.Take(status with { Recording = new("a", 1, 1) }, 0);
        var metrics = await Metrics();
        view.Take(NineQubitStatus(), 0);
        metrics.UnionWith(await Metrics());
        string manual = await File.ReadAllTextAsync(Repository.PathOf("docs/reference/watch.md"), Cancellation);

        Assert.All(metrics.Select(line => line.Split('{', ' ')[0]), name => Assert.Matches($"`{name}[`{{]", manual));
    }

    [Fact]
    public async Task A_browser_that_stops_reading_holds_up_neither_the_events_nor_another_browser()
    {
        void Publish(int from) =>
            Enumerable.Range(from, 100).ToList().ForEach(shot => view.Take(Waveform(shot, (ulong)shot), 0));

        Publish(0);
        using var stuck = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 1024 };
        await stuck.ConnectAsync(IPAddress.Loopback, server.Address.Port, Cancellation);
        const string Request = "GET /page/feed HTTP/1.1\r\nHost: localhost\r\n\r\n";
        stuck.Send(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(Request, 50))));
        stuck.Receive(new byte[1]);
        Publish(100);

        string[] lines = (await client.GetStringAsync("/page/feed", Cancellation)).TrimEnd().Split('\n');
        Assert.Equal(1 + Feed.PiecesKept, lines.Length);
        Assert.Contains("\"shot\":\"198\"", lines[^1]);
    }

    public void Dispose()
    {
        client.Dispose();
        server.Dispose();
    }

    private static void Print(Exception error) => Console.Error.WriteLine(error);

    private async Task<HashSet<string>> Metrics() =>
    [
        .. (await client.GetStringAsync("/metrics", Cancellation)).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line[0] != '#').Select(line => line["syndrome_monitor_".Length..]),
    ];
}
