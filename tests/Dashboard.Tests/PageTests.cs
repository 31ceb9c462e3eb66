using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using SyndromeMonitor.Protocol.Events;
using static Microsoft.Playwright.Assertions;
using static SyndromeMonitor.Dashboard.Tests.Events;

namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>The real tool in processes of its own, seen through Chromium.</summary>
public sealed class PageTests
{
    private const string Markup = "<img src=x onerror=\"document.title='run'\"><b>bold</b> &amp; </script>";

    // A busy machine may stall the rig, which is a fault for ten seconds.
    private static readonly Regex Alive = new("Healthy|Fault");

    [Fact]
    public async Task The_demo_is_seen_live_then_lost_then_back_and_leaves_no_process_when_killed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs POSIX signals.");
        using var demo = Start("demo", "--watch", "--port=0", "--set=noise.depolarising=2000/s", "--set=host.warm_up=0s");
        string address = AddressOf(demo);
        await using var browser = await Browser.Open(address);
        await browser.Shows("#state", "Healthy");
        await browser.Shows("#channels", "Z24");
        await browser.Draws("#strip");
        await browser.Shows("#evidence", "The signals pass as the code's");
        await browser.Draws("#history");

        // A chosen shot stays where it is while others pour in.
        var row = browser["#shots .traced"].Nth(1);
        await row.ClickAsync();
        string shot = await row.Locator("span").First.InnerTextAsync();
        string listed = await browser["#shots"].InnerTextAsync();
        await browser.Draws("#trace");
        long seen = await ShotsCounted(browser);
        while (await ShotsCounted(browser) < seen + 600)
        {
            await Expect(browser["#state"]).ToHaveTextAsync(Alive);
            await Task.Delay(250, TestContext.Current.CancellationToken);
        }

        Assert.Equal($"Shot {shot}", await browser["#detail-title"].InnerTextAsync());
        Assert.Equal(listed, await browser["#shots"].InnerTextAsync());
        await browser["#hold"].ClickAsync();
        await Expect(browser["#detail-title"]).Not.ToHaveTextAsync($"Shot {shot}");

        demo.Signal("STOP");
        await browser.Shows("#state", "Monitor lost");
        demo.Signal("CONT");
        await Expect(browser["#state"]).ToHaveTextAsync(Alive);

        demo.Signal("KILL");
        await browser.Shows("#state", "Page offline");
        await Closes(new Uri(address).Port);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Text_stays_text_numbers_stay_exact_and_a_restarted_monitor_is_picked_up()
    {
        int port = Loopback.FreePort();
        using var watch = Start("watch", "--port=0", $"--set=link.events=@tcp://127.0.0.1:{port}");
        await using var browser = await Browser.Open(AddressOf(watch));
        await browser.Shows("#state", "No monitor");

        using (new FakeMonitor(port, Faulty))
        {
            await browser.Shows("#state-detail", $"{Markup}: {Markup}");
            await browser.Shows("#faults", Markup);
            await browser.Shows("#link", Markup);
            await Expect(browser["img, b"]).ToHaveCountAsync(0);
            await browser.Shows("#detail-title", "Shot 18446744073709551615");
            await browser.Shows("#detail-text", "syndrome X at tick 4,200 (420 µs)");
            await browser.Draws("#trace");
            await Expect(browser[".tile strong"]).ToHaveTextAsync(["75.0%", "1,000", "0/s", "45 µs", "0 s", "3"]);
            await browser.Shows("#channels", "X12−0.504.472.0%");
            await browser.Shows("#reasons", "gap101.0%");

            await browser.Page.SetViewportSizeAsync(360, 800);
            Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }

        await browser.Shows("#state", "Monitor lost");
        using (new FakeMonitor(port, time => [Status(time, started: 1.8e9)]))
        {
            await browser.Shows("#state", "Healthy");
            await browser.Shows("#run", "restarted");
            await Expect(browser["#shots button"]).ToHaveCountAsync(0);
        }

        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_demo_of_so_many_shots_ends_with_its_summary_and_its_page()
    {
        using var demo = Start("demo", "--watch", "--port=0", "--shots=5", "--set=host.warm_up=0s");
        var result = demo.Finish();

        Assert.Equal(0, result.ExitCode);
        Assert.Matches(@"Shots +5\b", result.Output);
        await Closes(new Uri(AddressOf(demo)).Port);
    }

    [Fact]
    public void A_demo_whose_port_is_taken_says_so()
    {
        using var holder = new TcpListener(IPAddress.Loopback, 0);
        holder.Start();
        int port = ((IPEndPoint)holder.LocalEndpoint).Port;
        using var demo = Start("demo", "--watch", $"--port={port}", "--set=host.warm_up=0s");
        var result = demo.Finish();

        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith($"error: The page cannot have port {port}: it is already in use", result.Error);
    }

    private static MonitorEvent[] Faulty(double time) =>
    [
        Status(time) with { Healthy = false, Faults = [new(Markup, 1, time, Markup)], Recording = new(Markup, 1, 1) },
        Terminate(time, ulong.MaxValue, 4200),
        Trace(time, ulong.MaxValue, 4200),
        Trace(time, 1),
    ];

    private static ChildProcess Start(params string[] arguments) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [typeof(Cli.Shell.Application).Assembly.Location, .. arguments]);

    private static string AddressOf(ChildProcess process)
    {
        process.WaitFor("http://");
        return Regex.Match(process.Output, @"http://\S+").Value;
    }

    private static async Task<long> ShotsCounted(Browser browser) =>
        long.Parse(await browser[".tile strong"].Nth(1).InnerTextAsync(), NumberStyles.AllowThousands, CultureInfo.InvariantCulture);

    // A port can be bound again once its server is gone.
    private static async Task Closes(int port)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return;
            }
            catch (SocketException) when (attempt < 600)
            {
                await Task.Delay(100, TestContext.Current.CancellationToken);
            }
        }
    }
}
