using System.Text.Json.Nodes;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Protocol.Events;
using static SyndromeMonitor.Dashboard.Tests.Events;

namespace SyndromeMonitor.Dashboard.Tests;

public sealed class MonitorViewTests
{
    private readonly ManualClock clock = new();
    private readonly MonitorView view;

    public MonitorViewTests() => view = new MonitorView("tcp://127.0.0.1:5557", clock);

    [Fact]
    public void A_waveform_finds_its_verdict_whichever_comes_first()
    {
        Take(Terminate(1, 7, 4200), Waveform(1.01, 7, 4200), Waveform(1.02, 8, 300), Terminate(1.019, 8, 300), Status(5));

        Assert.Equal(["7", "8"], Items().Select(item => $"{item["outcome"]!["shot"]}"));
        Assert.Equal(["7", "8"], Items().Select(item => $"{item["waveform"]!["shot"]}"));
    }

    [Fact]
    public void A_piece_of_the_plot_is_marked_only_with_what_is_surely_its_own()
    {
        Take(Terminate(1, 1, 4200), new AlarmEvent { Time = 1, Shot = 2, Tick = 9000, Syndrome = "X" });
        Take(Terminate(1, 3, 100), Terminate(1, 3, 200));
        Take(Waveform(1, 1), Waveform(1, 2), Waveform(1, 3), Status(1.2));

        Assert.Equal(["4200", "", ""], Items().Select(MarkedTicks));
    }

    [Fact]
    public void A_termination_after_the_end_of_a_waveform_is_marked_whatever_its_reason()
    {
        var reasons = Enum.GetValues<TerminateReason>().Where(reason => reason != TerminateReason.None).ToList();
        foreach (var (shot, reason) in reasons.Index())
        {
            Take(Terminate(1, (ulong)shot, 9000, reason), Waveform(1, (ulong)shot));
        }

        Take(Status(1.2));
        Assert.Equal(reasons.Select(_ => "9000"), Items().Select(MarkedTicks));
    }

    [Fact]
    public void A_corrected_shot_is_listed_once_with_all_its_corrections_and_its_frame()
    {
        var waveform = Waveform(1, 7);
        Take(Correct(1, 7, 100, Syndrome.X, 1), Correct(1, 7, 300, Syndrome.X, 1), Correct(1, 7, 300, Syndrome.X, 2));
        Take(Decode(1, 7, PauliString.On(2, Syndrome.X)), waveform with { Mark = new(100, "correct", null, null) }, waveform);
        Take(Status(1.2), Status(5));

        var items = Items();
        Assert.Equal(2, items.Count);
        Assert.Equal(["X1", "X1", "X2", ""], items[0]["course"]!.AsArray().Select(step => $"{step!["correction"]}"));
        Assert.Equal("""["X2"]""", items[0]["course"]![3]!["frame"]!.ToJsonString());
        Assert.Equal("1003003009000", MarkedTicks(items[1]));
    }

    [Fact]
    public void A_flood_of_syndromes_lists_those_with_waveforms_and_does_not_hide_one_gap()
    {
        Take(Terminate(0, 999_999, 5, TerminateReason.Gap));
        for (ulong shot = 0; shot < 10_000; shot++)
        {
            Take(Terminate(shot / 1e3, shot, 4200), shot % 100 == 0 ? Waveform(shot / 1e3, shot, 4200) : null);
        }

        Take(Status(20));
        var byKind = Items().ToLookup(item => $"{item["outcome"]!["kind"]}");
        Assert.Equal("999999", $"{Assert.Single(byKind["gap"])["outcome"]!["shot"]}");
        Assert.Equal(Feed.ShotsKept, byKind["syndrome"].Count(item => item["waveform"] is not null));
    }

    [Fact]
    public void An_alarm_that_lets_its_shot_go_on_is_listed_but_its_settled_label_is_not()
    {
        var alarm = new AlarmEvent { Time = 1, Shot = 4, Tick = 4200, Syndrome = "X" };
        Take(alarm, Waveform(1, 4, 4200), alarm with { Time = 3, Syndrome = "Y", Settled = true }, Status(9));

        var item = Assert.Single(Items());
        Assert.Equal(("alarm", "4200"), ($"{item["outcome"]!["kind"]}", $"{item["waveform"]!["mark"]!["tick"]}"));
    }

    [Fact]
    public void A_slow_browser_gets_a_bounded_answer_and_the_count_of_what_it_missed()
    {
        var (start, _) = view.Since(null, 0);
        Take([.. Enumerable.Range(0, 200).Select(shot => Waveform(shot, (ulong)shot)), Status(1000)]);

        var (update, items) = view.Since(start.Feed, start.Latest);
        Assert.Equal((Feed.PiecesKept, 200 - Feed.PiecesKept), (items.Length, update.Skipped));
        Assert.Equal(0, view.Since(null, 0).Update.Skipped);
        Assert.Empty(view.Since(update.Feed, update.Latest).Items);
        Assert.Equal(200 - Feed.PiecesKept, view.TakeSnapshot().SkippedItems);
    }

    [Fact]
    public void A_silent_monitor_is_lost_and_its_last_termination_is_still_listed()
    {
        Take(Status(1), Terminate(1.1, 7, 4200));
        clock.Seconds = 1;
        Take([null]);
        Assert.True(view.TakeSnapshot().IsUp);
        Assert.Empty(Items());

        clock.Seconds = 3;
        Take([null]);
        Assert.False(view.TakeSnapshot().IsUp);
        Assert.Single(Items());
    }

    [Fact]
    public void A_restart_leaves_nothing_of_the_run_before()
    {
        Take(Status(1), Waveform(1, 1), Status(2), Terminate(2, 2, 10));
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
        Assert.Null(view.TakeSnapshot().Status);

        var whole = Waveform(0, 1);
        Take(whole with { Series = [] }, whole with { Series = null! }, whole with { Stride = 0 }, Status(9));
        Assert.Empty(Items());
    }

    private static string MarkedTicks(JsonNode piece) => string.Concat(piece["marks"]!.AsArray().Select(mark => mark!["tick"]));

    private void Take(params MonitorEvent?[] messages) => Array.ForEach(messages, message => view.Take(message, 0));

    private List<JsonNode> Items() => [.. view.Since(null, 0).Items.Select(item => JsonNode.Parse(item)!)];
}
