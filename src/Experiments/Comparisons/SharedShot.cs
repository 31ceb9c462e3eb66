using SyndromeMonitor.Decoder;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>One simulated shot after another, played to several detectors at once.</summary>
internal sealed class SharedShot(IShotEngine engine, IEnumerable<MonitorSettings> monitors)
{
    public const int BlockTicks = 256;

    private readonly float[] block = new float[4 * BlockTicks];
    private RigAmplifier? amplifier;

    public IShotEngine Engine => engine;

    public DetectorUnderTest[] Detectors { get; } = [.. monitors.Select(settings => new DetectorUnderTest(settings))];

    public bool AnyWithoutAlarm => Array.Exists(Detectors, detector => detector.AlarmAfter is null);

    public void Begin(ulong number, RigAmplifier atRest)
    {
        amplifier = atRest;
        engine.Begin(number);
        Array.ForEach(Detectors, detector => detector.Start());
    }

    /// <summary>Plays these ticks, or until all detectors have raised their alarms.</summary>
    public void Play(int ticks)
    {
        for (int left = ticks; left > 0 && AnyWithoutAlarm; left -= BlockTicks)
        {
            var samples = block.AsSpan(0, 4 * Math.Min(left, BlockTicks));
            engine.Fill(samples);
            amplifier?.Pass(samples);
            foreach (var detector in Detectors)
            {
                detector.Feed(samples);
            }
        }
    }
}
