using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;
using static Microsoft.Playwright.Assertions;
using static SyndromeMonitor.Dashboard.Tests.Events;

namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>The real tool in processes of its own, seen through Chromium.</summary>
public sealed class PageTests
{
    private const string Markup = "<img src=x onerror=\"document.title='run'\"><b>bold</b> &amp; </script>";

    [Fact]
    public async Task The_demo_is_seen_live_then_lost_then_back_and_leaves_no_process_when_killed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs POSIX signals.");

        // The long timeout keeps a busy machine, and the stop below, from counting as a stalled rig.
        using var demo = Start(
            "demo", "--watch", "--port=0", "--set=noise.depolarising=2000/s", "--set=host.warm_up=0s",
            "--set=link.stall_timeout=600s");
        string address = AddressOf(demo);
        await using var browser = await Browser.Open(address);
        await browser.Shows("#state", "Healthy");
        await browser.Shows("#channels", "Z24");
        await browser.Draws("#strip");
        await browser.Shows("#evidence", "The signals pass as the code's");
        await browser.Draws("#history");

        // A chosen shot stays where it is while others pour in.
        var row = browser["#shots .has-waveform"].Nth(1);
        await row.ClickAsync();
        string shot = await row.Locator("span").First.InnerTextAsync();
        string listed = await browser["#shots"].InnerTextAsync();
        await browser.Draws("#waveform");
        long seen = await ShotsCounted(browser);
        while (await ShotsCounted(browser) < seen + 600)
        {
            await browser.Shows("#state", "Healthy");
            await Task.Delay(250, TestContext.Current.CancellationToken);
        }

        Assert.Equal($"Shot {shot}", await browser["#detail-title"].InnerTextAsync());
        Assert.Equal(listed, await browser["#shots"].InnerTextAsync());
        await browser["#hold"].ClickAsync();
        await Expect(browser["#detail-title"]).Not.ToHaveTextAsync($"Shot {shot}");

        demo.Signal("STOP");
        await browser.Shows("#state", "Monitor lost");
        demo.Signal("CONT");
        await browser.Shows("#state", "Healthy");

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
            await browser.Draws("#waveform");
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
    public async Task Short_shots_have_times_on_their_axis_and_a_mark_for_a_termination_in_the_readout()
    {
        int port = Loopback.FreePort();
        using var watch = Start("watch", "--port=0", $"--set=link.events=@tcp://127.0.0.1:{port}");
        await using var browser = await Browser.Open(AddressOf(watch));
        using var monitor = new FakeMonitor(port, ShortShots);

        await browser.Writes("#strip", "Time in the shot (µs)");
        await browser.Writes("#strip", "20");
        await browser.Writes("#strip", "parity at 90 µs");
        await browser.Writes("#waveform", "parity at 90 µs");
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task A_correcting_code_shows_its_channels_rows_corrections_and_frames()
    {
        int port = Loopback.FreePort();
        using var watch = Start("watch", "--port=0", $"--set=link.events=@tcp://127.0.0.1:{port}");
        await using var browser = await Browser.Open(AddressOf(watch));
        using var monitor = new FakeMonitor(port, CorrectedShots);

        await Expect(browser["#channels tbody tr"]).ToHaveCountAsync(12);
        await browser.Shows("#strip-title", "Stabilizer probabilities");
        await browser.Shows("#corrections", "X43000.3");
        await browser.Shows("#tiles", "Corrections320310 pulses reportedLogical error0.20%");
        await browser.Shows("#detail-text", "Its corrections: X4, Z2. Decoded, frame Z2 X4.");
        await browser.Writes("#waveform", "X4 Z2");
        await browser.Writes("#waveform", "P(X23·X56·X89 = +1)");

        await browser.Page.SetViewportSizeAsync(360, 800);
        Assert.Equal(360, await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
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
        Waveform(time, ulong.MaxValue, 4200),
        Waveform(time, 1),
    ];

    // 30 µs of storage in 30 points, and a verdict at 90 µs.
    private static MonitorEvent[] ShortShots(double time)
    {
        ulong shot = (ulong)Math.Round(10 * time);
        var whole = Waveform(time, shot);
        var waveform = whole with { Series = [.. whole.Series.Select(series => series with { Values = series.Values[30..60] })] };
        var marked = waveform with { Mark = new(900, "parity", null, null) };
        return [Status(time), Terminate(time, shot, 900, TerminateReason.Parity), waveform, marked];
    }

    private static MonitorEvent[] CorrectedShots(double time)
    {
        ulong shot = (ulong)Math.Round(10 * time);
        string[] stabilizers = ["Z14·Z25·Z36", "Z47·Z58·Z69", "X12·X45·X78", "X23·X56·X89"];
        var plain = Waveform(time, shot);
        var waveform = plain with
        {
            Series = [.. stabilizers.Select(name => new WaveformSeries($"P({name} = +1)", 0.1, plain.Series[0].Values))],
        };
        return
        [
            NineQubitStatus(time), Correct(time, shot, 900, Syndrome.X, 4), Correct(time, shot, 900, Syndrome.Z, 2),
            Decode(time, shot, PauliString.On(4, Syndrome.X) * PauliString.On(2, Syndrome.Z)),
            waveform, waveform with { Mark = new(900, "correct", null, null) },
        ];
    }

    private static ChildProcess Start(params string[] arguments) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [typeof(Cli.Shell.Application).Assembly.Location, .. arguments]);

    private static string AddressOf(ChildProcess process)
    {
        process.WaitFor("http://");
        return Regex.Match(process.Output, @"http://\S+").Value;
    }

    private static async Task<long> ShotsCounted(Browser browser)
    {
        string count = await browser[".tile strong"].Nth(1).InnerTextAsync();
        return long.Parse(count, NumberStyles.AllowThousands, CultureInfo.InvariantCulture);
    }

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
