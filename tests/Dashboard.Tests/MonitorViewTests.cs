using System.Text.Json.Nodes;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;
using static SyndromeMonitor.Dashboard.Tests.Events;

namespace SyndromeMonitor.Dashboard.Tests;

public sealed class MonitorViewTests
{
    private readonly HandClock clock = new();
    private readonly MonitorView view;

    public MonitorViewTests() => view = new MonitorView("tcp://127.0.0.1:5557", clock);

    [Fact]
    public void A_trace_finds_its_verdict_whichever_comes_first()
    {
        Take(Terminate(1, 7, 4200), Trace(1.01, 7, 4200), Trace(1.02, 8, 300), Terminate(1.019, 8, 300), Status(5));

        Assert.Equal([("7", "7"), ("8", "8")], Items().Select(item => ($"{item["outcome"]!["shot"]}", $"{item["trace"]!["shot"]}")));
    }

    [Fact]
    public void A_sweep_is_marked_only_with_what_is_surely_its_own()
    {
        Take(Terminate(1, 1, 4200), Terminate(1, 2, 9000), Terminate(1, 3, 100), Terminate(1, 3, 200));
        Take(Trace(1, 1), Trace(1, 2), Trace(1, 3), Status(1.2));

        Assert.Equal(["4200", "", ""], Items().Select(item => string.Concat(item["marks"]!.AsArray().Select(mark => mark!["tick"]))));
    }

    [Fact]
    public void A_flood_of_syndromes_lists_those_with_traces_and_does_not_hide_one_gap()
    {
        Take(Terminate(0, 999_999, 5, TerminateReason.Gap));
        for (ulong shot = 0; shot < 10_000; shot++)
        {
            Take(Terminate(shot / 1e3, shot, 4200), shot % 100 == 0 ? Trace(shot / 1e3, shot, 4200) : null);
        }

        Take(Status(20));
        var byKind = Items().ToLookup(item => $"{item["outcome"]!["kind"]}");
        Assert.Equal("999999", $"{Assert.Single(byKind["gap"])["outcome"]!["shot"]}");
        Assert.Equal(Feed.ListingsKept, byKind["syndrome"].Count(item => item["trace"] is not null));
    }

    [Fact]
    public void An_alarm_that_lets_its_shot_go_on_is_listed_but_its_settled_label_is_not()
    {
        var alarm = new AlarmEvent { Time = 1, Shot = 4, Tick = 4200, Syndrome = "X" };
        Take(alarm, Trace(1, 4, 4200), alarm with { Time = 3, Syndrome = "Y", Settled = true }, Status(9));

        var item = Assert.Single(Items());
        Assert.Equal(("alarm", "4200"), ($"{item["outcome"]!["kind"]}", $"{item["trace"]!["mark"]!["tick"]}"));
    }

    [Fact]
    public void A_slow_browser_gets_a_bounded_answer_and_the_count_of_what_it_missed()
    {
        var (start, _) = view.Since(null, 0);
        Take([.. Enumerable.Range(0, 200).Select(shot => Trace(shot, (ulong)shot)), Status(1000)]);

        var (update, items) = view.Since(start.Feed, start.Latest);
        Assert.Equal((Feed.SweepsKept, 200 - Feed.SweepsKept), (items.Length, update.Skipped));
        Assert.Equal(0, view.Since(null, 0).Update.Skipped);
        Assert.Empty(view.Since(update.Feed, update.Latest).Items);
        Assert.Equal(200 - Feed.SweepsKept, view.Look().SkippedItems);
    }

    [Fact]
    public void A_silent_monitor_is_lost_and_its_last_termination_is_still_listed()
    {
        Take(Status(1), Terminate(1.1, 7, 4200));
        clock.Seconds = 1;
        Take([null]);
        Assert.True(view.Look().IsUp);
        Assert.Empty(Items());

        clock.Seconds = 3;
        Take([null]);
        Assert.False(view.Look().IsUp);
        Assert.Single(Items());
    }

    [Fact]
    public void A_restart_leaves_nothing_of_the_run_before()
    {
        Take(Status(1), Trace(1, 1), Status(2), Terminate(2, 2, 10));
        string before = view.Since(null, 0).Update.Feed;
        Take(Status(0, started: 1.8e9), Status(9, started: 1.8e9));

        var (update, items) = view.Since(before, 1);
        Assert.NotEqual(before, update.Feed);
        Assert.Equal((0, 0, 1), (items.Length, update.Skipped, update.Monitor.Restarts));
    }

    [Fact]
    public void Events_with_parts_missing_are_ignored()
    {
        Take(Status() with { Link = null! }, Status() with { Faults = [null!] }, Status(double.NaN));
        Assert.Null(view.Look().Status);

        Take(Trace(0, 1) with { Series = [] }, Trace(0, 1) with { Series = null! }, Trace(0, 1) with { Stride = 0 }, Status(9));
        Assert.Empty(Items());
    }

    private void Take(params MonitorEvent?[] messages) => Array.ForEach(messages, message => view.Take(message, 0));

    private List<JsonNode> Items() => [.. view.Since(null, 0).Items.Select(item => JsonNode.Parse(item)!)];
}
