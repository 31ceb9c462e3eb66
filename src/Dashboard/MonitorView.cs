using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>The monitor as last heard, and what was lost on the way from it to the browsers.</summary>
/// <param name="Source">Where its events come from.</param>
/// <param name="Status">The latest one; null before the first.</param>
/// <param name="Silence">Seconds since that status, or since the start.</param>
/// <param name="Restarts">How often a new run has followed another.</param>
/// <param name="MissedEvents">Published, but never received here.</param>
/// <param name="SkippedItems">Gone before a browser asked for them, summed over all browsers.</param>
internal sealed record Snapshot(
    string Source, MonitorStatus? Status, double Silence, long Restarts, long MissedEvents, long SkippedItems)
{
    /// <summary>Eight statuses in a row have failed to come.</summary>
    public const double LostSeconds = 2;

    public bool IsUp => Status is { State: not "stopped" } && Silence < LostSeconds;
}

/// <summary>An answer to one browser: where it now stands in the feed, and how many items it was too slow for.</summary>
internal sealed record Update(Snapshot Monitor, string Feed, long Latest, long Skipped);

/// <summary>All that is known of the monitor. One thread puts events in, and any thread may read.</summary>
internal sealed class MonitorView
{
    private readonly Lock gate = new();
    private readonly string source;
    private readonly TimeProvider clock;
    private Feed feed = new();
    private WaveformMatcher matcher;
    private RunHistory history = new();
    private MonitorStatus? status;
    private long heardAt, restarts, missedEvents, skippedItems;

    public MonitorView(string source, TimeProvider clock)
    {
        this.source = source;
        this.clock = clock;
        heardAt = clock.GetTimestamp();
        matcher = new WaveformMatcher(feed.Add, feed.Add);
    }

    /// <param name="message">Null if none came for a while.</param>
    /// <param name="missed">The subscriber's running count.</param>
    public void Take(MonitorEvent? message, long missed)
    {
        lock (gate)
        {
            missedEvents = missed;
            if (message is not null && IsWhole(message))
            {
                Hear(message as MonitorStatus);
                matcher.Take(message);
            }
            else if (status is not null && !Look().IsUp)
            {
                matcher.Flush();
            }
        }
    }

    public Snapshot Look()
    {
        lock (gate)
        {
            return new(source, status, clock.GetElapsedTime(heardAt).TotalSeconds, restarts, missedEvents, skippedItems);
        }
    }

    /// <summary>What a browser has not seen. One that is new, or last saw another feed, gets all that is kept.</summary>
    public (Update Update, byte[][] Items) Since(string? feedId, long serial)
    {
        lock (gate)
        {
            bool follows = feedId == feed.Id && serial >= 0 && serial <= feed.Latest;
            byte[][] items = feed.After(follows ? serial : 0);
            long skipped = follows ? feed.Latest - serial - items.Length : 0;
            skippedItems += skipped;
            return (new Update(Look(), feed.Id, feed.Latest, skipped), items);
        }
    }

    public HistoryPoint[] History()
    {
        lock (gate)
        {
            return [.. history.Points];
        }
    }

    private void Hear(MonitorStatus? latest)
    {
        if (latest is null)
        {
            return;
        }

        if (status is not null && status.Started != latest.Started)
        {
            feed = new Feed();
            matcher = new WaveformMatcher(feed.Add, feed.Add);
            history = new();
            restarts++;
        }

        history.Add(latest);

        status = latest;
        heardAt = clock.GetTimestamp();
    }

    // MessagePack puts a nil or a missing key into any member, whatever its type says.
    private static bool IsWhole(MonitorEvent message) => double.IsFinite(message.Time) && message switch
    {
        MonitorStatus status =>
            status is { State: { }, Reasons: { }, Syndromes: { }, Settled: { }, Latency: { }, Link: { }, Losses: { }, Runtime: { } }
            && status.Faults?.All(fault => fault?.Name is not null) == true
            && status.Channels?.All(channel => channel?.Name is not null) == true
            && (status.Evidence is null || status.Evidence.Pairs?.All(pair => pair?.Name is not null) == true),
        WaveformEvent trace =>
            trace is { Stride: > 0, SamplePeriod: > 0 and < double.PositiveInfinity }
            && trace.Series is [{ Values.Length: > 0 and var points }, ..]
            && trace.Series.All(series => series?.Name is not null && series.Values.Length == points),
        _ => true,
    };
}
