using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test that decides that an error happened.</summary>
public enum DetectorKind
{
    /// <summary>Two cross-correlators against a threshold.</summary>
    Correlator,
}

/// <summary>What a user may choose about detection. Whatever is null follows from the rest. Times are in seconds.</summary>
public sealed record DetectorSettings
{
    /// <summary>The test to run.</summary>
    public DetectorKind Kind { get; init; }

    /// <summary>The weight of the correlators' outer average.</summary>
    public CorrelatorKernel Kernel { get; init; }

    /// <summary>How the two channels of a pair are multiplied.</summary>
    public CorrelatorForm Form { get; init; }

    /// <summary>Θ, between 0 and 2: the threshold is (1 − Θ)·⟨C⟩.</summary>
    public double Theta { get; init; } = 1;

    /// <summary>False alarms of the whole monitor per second. By default 2·10⁻⁵/τm.</summary>
    public double? FalseAlarmRate { get; init; }

    /// <summary>Tc. Where given, it decides the false-alarm rate.</summary>
    public double? Integration { get; init; }

    /// <summary>τc. By default the optimum for τm and η.</summary>
    public double? TauC { get; init; }

    /// <summary>⟨C⟩ as measured on the rig, of C12 and of C34.</summary>
    public PerPair? Mean { get; init; }

    /// <summary>A² in seconds as measured on the rig, of C12 and of C34.</summary>
    public PerPair? NoisePower { get; init; }
}
