using Prometheus;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Dashboard;

/// <summary>
/// The page's counters for Prometheus. Each scrape gets a new registry, so that counters fall to zero with a restarted monitor,
/// and a lost monitor's values are absent rather than stale.
/// </summary>
internal sealed class MonitorMetrics
{
    private const string Prefix = "syndrome_monitor_";

    private readonly MetricFactory factory;

    private MonitorMetrics(CollectorRegistry registry) => factory = Metrics.WithCustomRegistry(registry);

    public static CollectorRegistry Of(Snapshot monitor)
    {
        var registry = Metrics.NewCustomRegistry();
        var metrics = new MonitorMetrics(registry);
        metrics.Add("up", "1 while the monitor's status arrives.", Flag(monitor.IsUp));
        metrics.Add("watch_restarts_total", "Restarts of the monitor that watch has seen.", monitor.Restarts);
        metrics.Add("watch_missed_events_total", "Events that were published but did not reach watch.", monitor.MissedEvents);
        metrics.Add("watch_skipped_items_total", "Waveforms and shots that browsers were too slow for.", monitor.SkippedItems);
        if (monitor is { IsUp: true, Status: { } status })
        {
            metrics.AddShots(status);
            metrics.AddCorrections(status.Corrections);
            metrics.AddHealth(status);
            metrics.AddFaults(status.Faults, CodeOf(status));
            metrics.AddEvidence(status.Evidence);
            metrics.AddLink(status);
            metrics.AddLatencies(status.Latency.Histogram);
            metrics.AddProcess(status);
        }

        return registry;
    }

    private void AddShots(MonitorStatus status)
    {
        Add("code_info", "1, under the code's name.", "code", [(CodeOf(status).Name, 1)]);
        Add("decoded_shots_total", "Shots that were decoded.", status.Decoded);
        Add("marked_shots_total", "Decoded shots that were marked with a syndrome.", status.Marked);
        Add("terminated_shots_total", "Shots that were terminated.", "reason", Rows(status.Reasons));
        Add("syndromes_total", "Shots that were terminated for a syndrome.", "syndrome", Rows(status.Syndromes));
        Add("settled_alarms_total", "Alarms by the label that they settled on.", "syndrome", Rows(status.Settled));
    }

    private void AddCorrections(CorrectionStatus? corrections)
    {
        if (corrections is null)
        {
            return;
        }

        foreach (var (name, count) in corrections.Commands.Where(command => command.Key.Length > 1))
        {
            Set("corrections_total", "Commands to correct.", ["pauli", "qubit"], [name[..1], name[1..]], count);
        }

        Add("pulses_total", "Pulses that the rig has reported.", corrections.Pulses);
        Add("framed_shots_total", "Decoded shots whose frame was not empty.", corrections.Framed);
        if (corrections.LogicalErrors is { } expected)
        {
            Add("predicted_logical_errors_total", "The sum of the decoded shots' probabilities of a logical error.", expected);
        }
    }

    private void AddHealth(MonitorStatus status)
    {
        IEnumerable<(string, double?)> Channels(Func<ChannelStatus, double?> value) =>
            status.Channels.Select(channel => (channel.Name, value(channel)));

        var means = Channels(level => level.Mean);
        Add("healthy", "0 for ten seconds after any fault, and while the evidence is failing.", Flag(status.Healthy));
        Add("receiving", "1 if a frame came in the last second.", Flag(status.State == "running"));
        Add("faults_total", "Faults by kind.", "fault", status.Faults.Select(fault => (fault.Name, (double?)fault.Count)));
        Add("channel_level", "Mean of the normalised signal in the latest health window.", "channel", means);
        Add("channel_noise", "Standard deviation of the normalised signal.", "channel", Channels(level => level.Noise));
        Add("channel_clipped_ratio", "Fraction of samples on a rail.", "channel", Channels(level => level.Clipped));
    }

    private void AddFaults(FaultStatus[] faults, Code code)
    {
        var counts = FaultLabels.Known(code).Select(labels => (Labels: labels, Count: 0L))
            .Concat(faults.Select(fault => (Labels: FaultLabels.Parse(fault.Name), fault.Count)));
        foreach (var (labels, count) in counts)
        {
            Set("fault_events_total", "Faults by name and place, each from 0.",
                ["fault", "channel", "socket"], [labels.Fault, labels.Channel, labels.Socket], count);
        }
    }

    private void AddEvidence(EvidenceStatus? evidence)
    {
        if (evidence is null)
        {
            return;
        }

        Add("evidence_failing", "1 while every shot is terminated for want of evidence.", Flag(evidence.State == "failing"));
        Add("evidence_trips_total", "How often the test across shots has begun to fail.", evidence.Trips);
        Add("bad_readouts_total", "Shots whose own readout did not read +1 or -1.", evidence.BadReadouts);
        AddMeasured("pair_correlation", "Mean correlation at the start of the latest shots.", "pair", evidence.Pairs);
        AddMeasured("stabilizer_signal", "Its mean signal at the start of the latest shots.", "stabilizer", evidence.Stabilizers);
    }

    private void AddMeasured(string name, string help, string label, PairStatus[]? measured)
    {
        IEnumerable<(string, double?)> Each(Func<PairStatus, double?> value) =>
            measured?.Select(one => (one.Name, value(one))) ?? [];

        Add(name, help, label, Each(one => one.Correlation));
        Add($"{name}_error", "Its standard error.", label, Each(one => one.Error));
        Add($"{name}_expected", "What the configuration expects of it.", label, Each(one => one.Expected));
    }

    private void AddLink(MonitorStatus status)
    {
        var link = status.Link;
        var latency = status.Latency;
        var lost = status.Losses;
        (string, double?)[] percentiles =
            [("50", latency.P50), ("90", latency.P90), ("99", latency.P99), ("99.9", latency.P999), ("100", latency.Max)];
        Add("frames_total", "Frames received.", status.Frames);
        Add("received_bytes_total", "Bytes received.", status.Bytes);
        Add("ticks_total", "Ticks received.", status.Ticks);
        Add("connected", "1 while the rig is connected.", "link",
            [("samples", Flag(link.Sender)), ("commands", Flag(link.Receiver))]);
        Add("dropped_peers_total", "Peers that were refused or dropped.", link.DroppedPeers);
        Add("backlog_seconds", "How long the monitor has worked without catching up.", link.Backlog);
        Add("backlog_max_seconds", "The longest backlog since the start.", link.MaxBacklog);
        Add("backlog_bytes", "Bytes that wait to be processed.", link.BacklogBytes);
        Add("busy_ratio", "The share of the last second that went on frames.", link.Busy);
        Add("timed_commands_total", "Commands whose latency was measured.", latency.Count);
        Add("latency_seconds", "From taking a block to having sent its command, since the start.", "percentile",
            latency.Count == 0 ? [] : percentiles);
        Add("losses_total", "What the monitor could not deliver.", "kind",
        [
            ("commands", lost.Commands), ("records", lost.Records), ("verdict_lines", lost.VerdictLines),
            ("log_lines", lost.LogLines), ("reports", lost.Reports), ("traces", lost.Traces),
        ]);
    }

    private void AddLatencies(LatencyHistogram? latencies)
    {
        if (latencies is null)
        {
            return;
        }

        var histogram = factory.CreateHistogram(
            Prefix + "command_latency_seconds", "From taking a block to having sent its command.",
            new HistogramConfiguration { Buckets = latencies.Bounds, ExemplarBehavior = ExemplarBehavior.NoExemplars() });

        // The library takes only observations. Each bucket's mean gives both its count and the sum.
        double[] edges = [double.NegativeInfinity, .. latencies.Bounds, double.PositiveInfinity];
        foreach (var (bucket, count) in latencies.Counts.Index().Where(entry => entry.Item > 0))
        {
            double mean = latencies.Sums[bucket] / count;
            histogram.Observe(Math.Clamp(mean, Math.BitIncrement(edges[bucket]), edges[bucket + 1]), count);
        }
    }

    private void AddProcess(MonitorStatus status)
    {
        var runtime = status.Runtime;
        Add("start_time_seconds", "Unix time of the monitor's start.", status.Started);
        Add("memory_bytes", "The monitor's working set.", runtime.MemoryBytes);
        Add("allocated_bytes_total", "Allocated on all threads.", runtime.AllocatedBytes);
        Add("hot_allocated_bytes_total", "Allocated on the thread that takes the blocks.", runtime.HotAllocatedBytes);
        Add("collections_total", "Garbage collections.", runtime.Collections);
        Add("paused_seconds_total", "Time spent in garbage collections.", runtime.Paused);
        if (status.Recording is { } recording)
        {
            Add("recorded_bytes_total", "Bytes written to the recording.", recording.Bytes);
        }
    }

    private void Add(string name, string help, double value) => Set(name, help, [], [], value);

    private void Add(string name, string help, string label, IEnumerable<(string Label, double? Value)> rows)
    {
        foreach (var row in rows.Where(row => row.Value is not null))
        {
            Set(name, help, [label], [row.Label], row.Value!.Value);
        }
    }

    // By Prometheus's convention, a counter's name ends in _total.
    private void Set(string name, string help, string[] labels, string[] labelValues, double value)
    {
        if (name.EndsWith("_total", StringComparison.Ordinal))
        {
            factory.CreateCounter(Prefix + name, help, labels).WithLabels(labelValues).IncTo(value);
        }
        else
        {
            factory.CreateGauge(Prefix + name, help, labels).WithLabels(labelValues).Set(value);
        }
    }

    private static IEnumerable<(string, double?)> Rows(Dictionary<string, long> counts) =>
        counts.Select(count => (count.Key, (double?)count.Value));

    private static Code CodeOf(MonitorStatus status) =>
        Code.All.FirstOrDefault(code => code.Name == status.CodeName) ?? Code.BaconShor4;

    private static double Flag(bool value) => value ? 1 : 0;
}
