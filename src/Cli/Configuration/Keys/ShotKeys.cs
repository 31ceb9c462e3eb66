using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class ShotKeys
{
    public static readonly Section Section = new(
        "shot", 40,
        "The timing of a shot: one logical qubit, from its encoding to its verdict.");

    public static readonly Key<double?> Storage = Key.Optional(
        "shot.storage", Values.Time(1e-12, 1e6), 180e-6,
        "How long the qubit is stored before its readout, or with bit-flip-3 its verdict. "
        + "By default the rig or the operator decides.");

    public static readonly Key<double?> Readout = Key.Optional(
        "shot.readout", Values.Time(1e-12, 1e3), 20e-6,
        "The length of the readout after the storage, in which the Z channels give the gauge. By default 20 tau_m. "
        + "bit-flip-3 has none.");

    public static readonly Key<SyndromePolicy> OnSyndrome = Key.Of(
        "shot.on_syndrome", Values.Choice<SyndromePolicy>(), new ShotSettings().OnSyndrome,
        "For bacon-shor-4: what follows a detected error. \"terminate\" ends the shot, \"decode\" reads it out at once, and "
        + "\"track\" notes the error and goes on. The decode command then names the syndrome.");

    public static readonly Key<double?> MaxLateError = Key.Optional(
        "shot.max_late_error", Values.Number(1e-12, 1), 0.1,
        "For detector.kind = \"bayes\": terminates a shot that ends with a higher probability than this of an error that has "
        + "raised no alarm yet. By default no limit.");

    public static readonly Rule PhasesHoldTicks = new(config =>
    {
        double tick = config.Get(InputKeys.SamplePeriod);
        foreach (var phase in new[] { Storage, Readout }.Where(phase => config.Get(phase) < tick))
        {
            throw config.Refuse(phase, $"it must be at least one tick, and input.sample_period is {Show.Time(tick)}");
        }
    });

    /// <summary>Everything that decides a verdict.</summary>
    public static MonitorSettings Monitor(this Config config) => new()
    {
        Input = config.Input(),
        Measurement = config.Measurement(),
        Detector = config.Detector(),
        Health = config.Health(),
        Evidence = config.Evidence(),
        Shot = new()
        {
            Storage = config.Get(Storage),
            Readout = config.Get(Readout),
            OnSyndrome = config.Get(OnSyndrome),
            MaxLateError = config.Get(MaxLateError),
            MaxLogicalError = config.Get(CorrectionKeys.MaxLogicalError),
            Initial = config.Get(CodeKeys.Initial),
        },
    };
}
