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
    internal const double DefaultFalseAlarmsPerTauM = 2e-5;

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

    /// <summary>The code path of the filters.</summary>
    public VectorWidth VectorWidth { get; init; }

    internal void Validate()
    {
        Require.That(Theta is > 0 and < 2, $"Θ must be between 0 and 2, not {Theta}.");
        Require.Positive(FalseAlarmRate, "The false-alarm rate");
        Require.Positive(Integration, "The integration time");
        Require.Positive(TauC, "τc");
        for (int pair = 0; pair < 2; pair++)
        {
            Require.Positive(Mean?[pair], "A correlator's mean");
            Require.Positive(NoisePower?[pair], "A correlator's noise power");
        }
    }
}
