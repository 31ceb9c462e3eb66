using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Pipeline.Replay;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>Runs one shot through a decoder once more, and plots its signals and what the detector made of them.</summary>
internal sealed class ShotPlots
{
    private const int MinSignalPoints = 50;
    private const int MaxSignalPoints = 250;

    private readonly MonitorSettings settings;
    private readonly Command verdict;
    private readonly Pulse[] pulses;
    private readonly SignalMeans signals;
    private readonly WaveformEnvelope waveform;

    public ShotPlots(TraceSource source, long shot, MonitorSettings monitor, Command verdict, CancellationToken cancellation)
    {
        this.verdict = verdict;
        settings = monitor with { Shot = monitor.Shot with { Storage = StorageOf(verdict, monitor) } };
        signals = new SignalMeans(settings, BinTicks(settings, source.Ticks), source.Ticks);
        waveform = new WaveformEnvelope(settings.Predict().RowNames.Count, source.Ticks);
        pulses = source.PulsesOf(shot);

        var decoder = new ShotDecoder(settings, new VerdictTally()) { WaveformSink = waveform, WaveformPastVerdict = true };
        var marker = new PhaseSplitter(settings, decoder);
        var reader = source.OpenReader();
        for (bool last = false; !last;)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = reader.Read(shot, signals.Ticks);
            marker.Accept(block with { Applied = source.PulsesIn(shot, signals.Ticks, block.Data.Length / source.TickBytes) });
            signals.Add(block);
            last = block.Last;
        }
    }

    /// <summary>The shot's <c>correct</c> commands.</summary>
    public IReadOnlyList<Command> Corrections { get; init; } = [];

    public string Caption =>
        $"The signals as the detector gets them, averaged over {Show.Time(signals.BinTicks * settings.Input.SamplePeriod)}. "
        + "An eigenstate reads ±1." + (ReadoutFrom is null ? "" : " Grey is the readout phase.")
        + (Corrections.Count > 0 ? " A dashed line marks each correction, among the signals only where it changes one." : "");

    private ulong? ReadoutFrom =>
        settings.Code.HasReadout && settings.StorageTicks < (ulong)signals.Ticks ? settings.StorageTicks : null;

    private Show.Unit TimeUnit => Show.TimeUnit(signals.Ticks * settings.Input.SamplePeriod);

    // A little longer than the shot, so that the frame does not hide a termination at its last tick.
    private PlotAxis TimeAxis => new($"Time ({TimeUnit.Name})", Min: 0, Max: 1.02 * Time(signals.Ticks));

    public Plot[] Panels()
    {
        var code = settings.Code;
        ChannelSet[] ofStabilizers = [.. code.Stabilizers.ToArray().Select(one => one.Channels).OrderBy(set => set.First)];
        return [.. ofStabilizers.Select(SignalPanel), DetectorPanel()];
    }

    // A recorded shot's readout began where its rig said, which its verdict tells.
    private static double? StorageOf(Command verdict, MonitorSettings settings)
    {
        bool readOut = verdict.Gauge != Gauge.None || verdict.Signs.Count > 0 || verdict.Reason == TerminateReason.Parity;
        return readOut && verdict.Tick >= settings.ReadoutTicks
            ? (verdict.Tick + 1 - settings.ReadoutTicks) * settings.Input.SamplePeriod
            : settings.Shot.Storage;
    }

    // Two τm, unless that gives too few points or too many.
    private static long BinTicks(MonitorSettings settings, long shotTicks)
    {
        double twoTauM = 2 * settings.Measurement.TauM.Mean / settings.Input.SamplePeriod;
        return Math.Max((long)Math.Min(twoTauM, shotTicks / MinSignalPoints), shotTicks / MaxSignalPoints + 1);
    }

    private Plot SignalPanel(ChannelSet channels)
    {
        var plot = new Plot(TimeAxis, new PlotAxis("Conditioned signal")) { Width = 430, Height = 230 };
        foreach (int channel in channels.Members)
        {
            plot.Line(settings.Code.Channels[channel], InTime(signals.Of(channel)));
        }

        bool Flips(Syndrome pauli, int qubit) => !(settings.Code.Flipped(PauliString.On(qubit, pauli)) & channels).IsEmpty;
        if (Array.FindAll(pulses, pulse => Flips(pulse.Pauli, pulse.Qubit)) is [_, ..] applied)
        {
            plot.Points("pulse applied", applied.Select(pulse => (Time(pulse.Tick), 0.0)));
        }

        foreach (var correction in Corrections.Where(correction => Flips(correction.Pauli, correction.Qubit)))
        {
            plot.Marker(Time(correction.Tick));
        }

        return Annotated(plot, terminationLabel: "");
    }

    private Plot DetectorPanel()
    {
        var detector = settings.Predict();
        var plot = new Plot(TimeAxis, DetectorAxis(detector.Kind)) { Width = 870, Height = 260 };
        foreach (var (row, name) in detector.RowNames.Index())
        {
            plot.Line(name, InTime(waveform.Of(row)));
        }

        var thresholds = detector.Thresholds.Zip(detector.RowNames, (level, name) => (Level: level, Name: name));
        foreach (var names in thresholds.Where(row => row.Level is not null).GroupBy(row => row.Level!.Value, row => row.Name))
        {
            bool ofAll = settings.Code.Corrects && names.Count() == detector.RowNames.Count;
            plot.Threshold(names.Key, ofAll ? "threshold" : $"threshold of {string.Join(", ", names)}");
        }

        foreach (var together in Corrections.GroupBy(command => command.Tick, command => $"{command.Pauli}{command.Qubit}"))
        {
            plot.Marker(Time(together.Key), string.Join(' ', together));
        }

        return Annotated(plot, "terminate");
    }

    // Above a probability of 1 there is room for the names of the corrections.
    private PlotAxis DetectorAxis(DetectorKind kind) => kind switch
    {
        DetectorKind.Correlator => new(settings.Code.HasReadout ? "Correlator" : "Filtered parity"),
        _ when settings.Code.Corrects => new("Probability", Min: -0.03, Max: 1.3),
        _ => new("Probability"),
    };

    private Plot Annotated(Plot plot, string terminationLabel)
    {
        if (ReadoutFrom is { } storage)
        {
            plot.Shade(Time(storage), Time(Math.Min((ulong)signals.Ticks, storage + settings.ReadoutTicks)));
        }

        return verdict.Kind == CommandKind.Terminate ? plot.Marker(Time(verdict.Tick), terminationLabel) : plot;
    }

    private IEnumerable<(double, double)> InTime(IEnumerable<(double Tick, double Value)> points) =>
        points.Select(point => (Time(point.Tick), point.Value));

    private double Time(double tick) => tick * settings.Input.SamplePeriod / TimeUnit.Size;
}
