using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class EvidenceKeys
{
    public static readonly Section Section = new(
        "evidence", 55,
        "Checks that the signals come from the code. Pure noise raises few alarms, so a dead rig could otherwise pass.");

    private static readonly EvidenceSettings Defaults = new();

    public static readonly Key<bool> Enabled = Key.Of(
        "evidence.enabled", Values.Flag, Defaults.Enabled,
        "false turns off every check here, as does health.enabled = false.");

    public static readonly Key<bool> Readout = Key.Of(
        "evidence.readout", Values.Flag, Defaults.Readout,
        "Terminates a shot whose readout is not near +1 or -1. bit-flip-3 has no readout.");

    public static readonly Key<bool> Repeats = Key.Of(
        "evidence.repeats", Values.Flag, Defaults.Repeats,
        "Terminates a shot in which a run of samples repeats, as from a stuck buffer.");

    public static readonly Key<bool> AcrossShots = Key.Of(
        "evidence.across_shots", Values.Flag, Defaults.AcrossShots,
        "Terminates every shot while the latest ones lack the code's signals, as with a tone off or cables swapped.");

    public static readonly Key<IdenticalShotPolicy> IdenticalShots = Key.Of(
        "evidence.identical_shots", Values.Choice<IdenticalShotPolicy>(), Defaults.IdenticalShots,
        "What to do with a shot that has the same samples as the one before.");

    public static readonly Key<bool> Warnings = Key.Of(
        "evidence.warnings", Values.Flag, Defaults.Warnings,
        "Warns of settings that do not fit the signals, and with bacon-shor-4 of inverted Z channels.");

    public static EvidenceSettings Evidence(this Config config) => new()
    {
        Enabled = config.Get(Enabled),
        Readout = config.Get(Readout),
        Repeats = config.Get(Repeats),
        AcrossShots = config.Get(AcrossShots),
        IdenticalShots = config.Get(IdenticalShots),
        Warnings = config.Get(Warnings),
    };
}
