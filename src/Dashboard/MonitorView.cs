using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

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
    private long statusTimestamp;
    private long restarts;
    private long missedEvents;
    private long skippedItems;

    public MonitorView(string source, TimeProvider clock)
    {
        this.source = source;
        this.clock = clock;
        statusTimestamp = clock.GetTimestamp();
        matcher = new WaveformMatcher(feed.Add, feed.Add);
    }

    /// <param name="message">Null if none came for a while.</param>
    /// <param name="missed">The subscriber's running count.</param>
    public void Take(MonitorEvent? message, long missed)
    {
        lock (gate)
        {
            missedEvents = missed;
            if (message is not null && IsComplete(message))
            {
                TakeStatus(message as MonitorStatus);
                matcher.Take(message);
            }
            else if (status is not null && !TakeSnapshot().IsUp)
            {
                matcher.Flush();
            }
        }
    }

    public Snapshot TakeSnapshot()
    {
        lock (gate)
        {
            double silence = clock.GetElapsedTime(statusTimestamp).TotalSeconds;
            return new(source, status, silence, restarts, missedEvents, skippedItems);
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
            return (new Update(TakeSnapshot(), feed.Id, feed.Latest, skipped), items);
        }
    }

    public HistoryPoint[] History()
    {
        lock (gate)
        {
            return [.. history.Points];
        }
    }

    private void TakeStatus(MonitorStatus? latest)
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
        statusTimestamp = clock.GetTimestamp();
    }

    // MessagePack puts a nil or a missing key into any member, whatever its type says.
    private static bool IsComplete(MonitorEvent message) => double.IsFinite(message.Time) && message switch
    {
        MonitorStatus status =>
            status is { State: { }, Reasons: { }, Syndromes: { }, Settled: { } }
            && status is { Latency: { }, Link: { }, Losses: { }, Runtime: { } }
            && (status.Latency.Histogram is null || IsComplete(status.Latency.Histogram))
            && status.Faults?.All(fault => fault?.Name is not null) == true
            && status.Channels?.All(channel => channel?.Name is not null) == true
            && status.Corrections is null or { Commands: { } }
            && (status.Evidence is null || (AreNamed(status.Evidence.Pairs) && AreNamed(status.Evidence.Measured))),
        WaveformEvent waveform =>
            waveform is { Stride: > 0, SamplePeriod: > 0 and < double.PositiveInfinity }
            && waveform.Series is [{ Values.Length: > 0 and var points }, ..]
            && waveform.Series.All(series => series?.Name is not null && series.Values.Length == points),
        _ => true,
    };

    private static bool AreNamed(PairStatus[]? pairs) => pairs?.All(pair => pair?.Name is not null) == true;

    private static bool IsComplete(LatencyHistogram histogram) =>
        histogram is { Bounds: [_, ..] bounds, Counts: { } counts, Sums: { } sums }
        && counts.Length == bounds.Length + 1
        && sums.Length == counts.Length
        && bounds.Concat(sums).All(double.IsFinite)
        && bounds.Zip(bounds.Skip(1)).All(pair => pair.First < pair.Second);
}
