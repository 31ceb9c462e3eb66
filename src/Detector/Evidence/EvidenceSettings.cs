namespace SyndromeMonitor.Detector;

/// <summary>What follows a shot whose samples are those of the shot before.</summary>
public enum IdenticalShotPolicy
{
    /// <summary>It keeps its verdict, with a warning.</summary>
    Warn,

    /// <summary>It is terminated for bad data.</summary>
    Terminate,

    /// <summary>Nothing, for a test rig that sends one capture again and again.</summary>
    Allow,
}

/// <summary>The checks that the signals are those of the code. Noise raises few alarms, so silence proves nothing.</summary>
public sealed record EvidenceSettings
{
    internal static EvidenceSettings Off { get; } = new()
    {
        Enabled = false,
        Readout = false,
        Repeats = false,
        AcrossShots = false,
        IdenticalShots = IdenticalShotPolicy.Allow,
        Warnings = false,
    };

    /// <summary>False turns every check below off. So does turning the health checks off.</summary>
    public bool Enabled { get; init; } = true;

    /// <summary>Terminates a shot whose readout does not read +1 or −1.</summary>
    public bool Readout { get; init; } = true;

    /// <summary>Terminates a shot in which samples repeat earlier ones.</summary>
    public bool Repeats { get; init; } = true;

    /// <summary>Terminates every shot for as long as the latest ones show that the signals are not the code's.</summary>
    public bool AcrossShots { get; init; } = true;

    /// <summary>What follows a shot whose samples are those of the shot before.</summary>
    public IdenticalShotPolicy IdenticalShots { get; init; }

    /// <summary>Warns of an inverted gauge, and of settings that do not fit the rig.</summary>
    public bool Warnings { get; init; } = true;
}
