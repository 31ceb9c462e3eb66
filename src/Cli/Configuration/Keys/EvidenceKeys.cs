using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Cli.Configuration.Keys;

internal static class EvidenceKeys
{
    public static readonly Section Section = new(
        "evidence", 55, "The checks that the signals are those of the code. Noise raises few alarms, so silence proves nothing.");

    private static readonly EvidenceSettings Defaults = new();

    public static readonly Key<bool> Enabled = Key.Of(
        "evidence.enabled", Values.Flag, Defaults.Enabled, "False turns every check here off, as does health.enabled = false.");

    public static readonly Key<bool> Readout = Key.Of(
        "evidence.readout", Values.Flag, Defaults.Readout, "Terminate a shot whose readout does not read +1 or -1.");

    public static readonly Key<bool> Repeats = Key.Of(
        "evidence.repeats", Values.Flag, Defaults.Repeats, "Terminate a shot in which samples repeat earlier ones.");

    public static readonly Key<bool> AcrossShots = Key.Of(
        "evidence.across_shots", Values.Flag, Defaults.AcrossShots,
        "Terminate every shot for as long as the latest ones show that the signals are not the code's.");

    public static readonly Key<IdenticalShotPolicy> IdenticalShots = Key.Of(
        "evidence.identical_shots", Values.Choice<IdenticalShotPolicy>(), Defaults.IdenticalShots,
        "What follows a shot that has the samples of the one before.");

    public static readonly Key<bool> Warnings = Key.Of(
        "evidence.warnings", Values.Flag, Defaults.Warnings, "Warn of an inverted gauge, and of settings that do not fit the rig.");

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
