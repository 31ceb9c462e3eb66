using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;

namespace SyndromeMonitor.Cli.Commands.Demo;

/// <summary>What the demo runs with, where the user says nothing else.</summary>
internal static class DemoSettings
{
    private const string Source = "the demo's settings";

    private const string Rig = """
        input.gain = 1000
        emulator.await_verdict = true
        """;

    // With pauses between the shots, a demo that is left running needs only part of one core.
    private const string Page = """
        emulator.shot_period = "5ms"
        emulator.pace = "flat-out"
        """;

    /// <summary>The layer below <paramref name="user"/>, which chooses the code.</summary>
    public static Config Below(Config user, bool withPage)
    {
        // Errors are frequent enough for the demo to show some logical ones, and rare enough for the code to pay.
        var (storage, noise) = user.Code switch
        {
            { Corrects: false } => ("180us", "noise.depolarising = \"400/s\""),
            { HasReadout: false } => ("100us", "noise.x_rate = \"1000/s\""),
            _ => ("2ms", "noise.depolarising = \"80/s\""),
        };

        // More noise would spoil the comparison of the user's qubits with a bare one.
        bool keepsNoise = user.Code.Corrects && Schema.Keys.Any(key => IsNoise(user, key));
        return Config.Defaults.WithToml($"{Rig}\nshot.storage = \"{storage}\"", Source)
            .WithToml(keepsNoise ? "" : noise, Source)
            .WithToml(withPage ? Page : "", Source);
    }

    private static bool IsNoise(Config user, Key key) => key.Section == SimulationKeys.Section.Name && user.IsSet(key);
}
