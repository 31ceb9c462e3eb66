using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>Runs one shot through a decoder once more, and plots its signals and what the detector made of them.</summary>
internal sealed class ShotPicture : IWaveformSink
{
    private const int MostSignalPoints = 250;
    private const int MostDetectorBins = 600;
    private const double Microseconds = 1e6;
    private readonly TraceSource source;
    private readonly MonitorSettings settings;
    private readonly Command verdict;
    private readonly long signalWindow, detectorWindow;
    private readonly double[,] sums;

    /// <summary>The least and greatest value of each row in each bin, so that thinning hides no crossing.</summary>
    private readonly (float Least, float Greatest)?[,] extremes = new (float, float)?[4, MostDetectorBins + 1];
    private long ticks;

    public ShotPicture(TraceSource source, long shot, MonitorSettings settings, Command verdict, CancellationToken cancellation)
    {
        // A recorded shot's readout began where its rig said, which its verdict tells.
        bool readOut = (verdict.Gauge != Gauge.None || verdict.Reason == TerminateReason.Parity)
            && verdict.Tick >= settings.ReadoutTicks;
        double? storage = readOut
            ? (verdict.Tick + 1 - settings.ReadoutTicks) * settings.Input.SamplePeriod
            : settings.Shot.Storage;
        this.source = source;
        this.verdict = verdict;
        this.settings = settings with { Shot = settings.Shot with { Storage = storage } };
        signalWindow = (long)Math.Clamp(
            2 * settings.Measurement.TauM.Mean / settings.Input.SamplePeriod, 1, Math.Max(1, source.Ticks / 50));
        signalWindow = Math.Max(signalWindow, source.Ticks / MostSignalPoints + 1);
        detectorWindow = source.Ticks / MostDetectorBins + 1;
        sums = new double[source.Columns, MostSignalPoints + 1];

        var decoder = new ShotDecoder(this.settings, new VerdictTally()) { WaveformSink = this, TraceWholeStorage = true };
        var marker = new ShotMarker(this.settings, decoder);
        var reader = source.OpenReader();
        for (bool last = false; !last;)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = reader.Read(shot, ticks);
            marker.Accept(block);
            Sum(block);
            last = block.Last;
        }
    }

    public string Caption => $"Signals are averaged over {TimeUnits.Format(signalWindow * settings.Input.SamplePeriod)}."
        + (settings.StorageTicks < (ulong)ticks ? " Grey is the readout phase." : "");

    public void Trace(ulong firstTick, int ticksPerStep, int rows, Signals values)
    {
        for (int row = 0; row < rows; row++)
        {
            for (int step = 0; step < values.Length; step++)
            {
                float value = values[row][step];
                ref var bin = ref extremes[row, ((long)firstTick + (long)step * ticksPerStep) / detectorWindow];
                bin = (Math.Min(value, bin?.Least ?? value), Math.Max(value, bin?.Greatest ?? value));
            }
        }
    }

    public Plot[] Panels() => [SignalPanel(Channel.X12, Channel.X34), SignalPanel(Channel.Z13, Channel.Z24), DetectorPanel()];

    private void Sum(in Block block)
    {
        Span<double> tick = stackalloc double[source.Columns];
        for (var data = block.Data; !data.IsEmpty; data = data[source.TickBytes..], ticks++)
        {
            SampleCopy.Convert(data[..source.TickBytes], block.Type, MemoryMarshal.AsBytes(tick), SampleType.F64);
            for (int column = 0; column < tick.Length; column++)
            {
                sums[column, ticks / signalWindow] += tick[column];
            }
        }
    }

    private Plot SignalPanel(params Channel[] pair)
    {
        int parts = source.Columns / ChannelNames.All.Count;
        var plot = new Plot(TimeAxis, new PlotAxis(parts == 1 ? "Signal (normalised)" : "I and Q (as read)"))
        {
            Width = 430,
            Height = 230,
        };
        foreach (var channel in pair)
        {
            var (offset, gain) = parts == 1 ? (settings.Input.Offset[(int)channel], settings.Input.Gain[(int)channel]) : (0, 1);
            foreach (var (part, label) in ChannelNames.Labels([$"{channel}"], source.Columns).Index())
            {
                int column = settings.Input.Channels.ToList().IndexOf(channel) * parts + part;
                plot.Line(label, Enumerable.Range(0, (int)(ticks / signalWindow)).Select(
                    bin => (Time((bin + 0.5) * signalWindow), (sums[column, bin] / signalWindow - offset) / gain)));
            }
        }

        return Annotated(plot, labelled: false);
    }

    private Plot DetectorPanel()
    {
        var detector = settings.Predict();
        var plot = new Plot(TimeAxis, new PlotAxis(detector.Kind == DetectorKind.Correlator ? "Correlator" : "Probability"))
        {
            Width = 870,
            Height = 260,
        };
        foreach (var (row, name) in detector.TraceNames.Index())
        {
            plot.Line(name, DetectorLine(row));
        }

        var thresholds = detector.Thresholds.Zip(detector.TraceNames)
            .Where(row => row.First is not null).GroupBy(row => row.First!.Value);
        foreach (var level in thresholds)
        {
            plot.Threshold(level.Key, $"threshold of {string.Join(", ", level.Select(row => row.Second))}");
        }

        return Annotated(plot, labelled: true);
    }

    private IEnumerable<(double, double)> DetectorLine(int row)
    {
        float previous = 0;
        for (int bin = 0; bin <= MostDetectorBins; bin++)
        {
            if (extremes[row, bin] is var (least, greatest))
            {
                bool falling = previous > (least + greatest) / 2;
                yield return (Time((bin + 0.25) * detectorWindow), falling ? greatest : least);
                yield return (Time((bin + 0.75) * detectorWindow), previous = falling ? least : greatest);
            }
        }
    }

    private PlotAxis TimeAxis => new("Time (µs)", Min: 0, Max: Time(ticks));

    private Plot Annotated(Plot plot, bool labelled)
    {
        if (settings.StorageTicks is { } storage && storage < (ulong)ticks)
        {
            plot.Shade(Time(storage), Time(Math.Min((ulong)ticks, storage + settings.ReadoutTicks)));
        }

        return verdict.Kind == CommandKind.Terminate ? plot.Marker(Time(verdict.Tick), labelled ? "terminate" : "") : plot;
    }

    private double Time(double tick) => tick * settings.Input.SamplePeriod * Microseconds;
}
