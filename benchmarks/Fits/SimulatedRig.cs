using System.Runtime.InteropServices;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Fits;

/// <summary>An ideal rig with equal channels, whose qubits have no errors but those injected. Times are in units of τm.</summary>
internal sealed record SimulatedRig(double Efficiency, double Step)
{
    private const int BlockTicks = 4096;

    public MeasurementSettings Measurement => new() { TauM = 1, Efficiency = Efficiency };

    public static IEnumerable<SimulatedRig> Grid(double[] efficiencies, double[] steps) =>
        from efficiency in efficiencies
        from step in steps
        select new SimulatedRig(efficiency, step);

    /// <summary>Interleaved samples as the detector takes them.</summary>
    public static RawSamples Raw(ReadOnlySpan<float> samples) =>
        new(MemoryMarshal.AsBytes(samples), SampleType.F32, planar: false, samples.Length / 4);

    public IShotEngine CreateEngine(ulong seed)
    {
        var measurement = new MeasurementModel { TickPeriod = Step, TauM = 1, Efficiency = Efficiency };
        return new SimulationModel(measurement, new NoiseModel()).CreateEngine(seed);
    }

    /// <summary>The monitor's own detector without its health checks, at the start of a shot.</summary>
    public SignalProcessor CreateProcessor(DetectorSettings detector, EvidencePlan? plan = null)
    {
        var input = new InputSettings { SamplePeriod = Step };
        var processor = new SignalProcessor(input, Measurement, detector, new() { Enabled = false }, plan ?? EvidencePlan.None);
        processor.BeginShot();
        return processor;
    }

    /// <summary>The false-alarm rate of each detector on one long record. A detector starts afresh after each alarm.</summary>
    public Measured[] FalseAlarmRates(IEnumerable<DetectorSettings> detectors, double duration, ulong seed)
    {
        SignalProcessor[] processors = [.. detectors.Select(detector => CreateProcessor(detector))];
        int[] alarms = new int[processors.Length];
        long blocks = (long)Math.Ceiling(duration / (Step * BlockTicks));
        float[] samples = new float[4 * BlockTicks];
        var engine = CreateEngine(seed);
        engine.Begin(0);
        for (long block = 0; block < blocks; block++)
        {
            engine.Fill(samples);
            for (int index = 0; index < processors.Length; index++)
            {
                alarms[index] += CountAlarms(processors[index], Raw(samples));
            }
        }

        return [.. alarms.Select(count => Measured.Rate(count, blocks * BlockTicks * Step))];
    }

    public override string ToString() => $"η {Efficiency}, dt {Step}";

    private static int CountAlarms(SignalProcessor processor, in RawSamples raw)
    {
        int alarms = 0;
        int position = 0;
        while (processor.TryFind(raw, ref position, BlockTicks))
        {
            alarms++;
            processor.BeginShot();
        }

        return alarms;
    }
}
