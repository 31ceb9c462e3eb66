namespace SyndromeMonitor.Simulation;

internal enum EngineKind
{
    /// <summary>The gauge-qubit engine where it is exact, and the full one elsewhere.</summary>
    Auto,

    Gauge,

    Full,
}

/// <summary>Everything that an engine simulates.</summary>
internal sealed record SimulationModel(MeasurementModel Measurement, NoiseModel Noise, EngineKind Engine = EngineKind.Auto)
{
    public Code Code { get; init; } = Code.BaconShor4;

    /// <summary>X on the qubits that start in 1.</summary>
    public PauliString Initial { get; init; }

    /// <summary>Whether <see cref="CreateEngine"/> gives the 16-dimensional engine, which is several times slower.</summary>
    public bool UsesFullEngine => Engine == EngineKind.Full || (Engine == EngineKind.Auto && BeyondGaugeQubit is not null);

    /// <summary>The first effect in the model that the gauge engine cannot simulate, if there is one.</summary>
    private string? BeyondGaugeQubit => this switch
    {
        _ when Noise.Relaxation != default => "relaxation",
        _ when Measurement.PhaseBackAction != default => "phase back-action",
        _ when Measurement.EnergyShift != default => "an energy shift",
        _ => null,
    };

    /// <param name="seed">Fixes every shot.</param>
    /// <param name="ticksAhead">How much of each shot's storage may be made ahead, which pays if the shots come in order.</param>
    /// <exception cref="ArgumentException">The model is impossible. The message is fit for users.</exception>
    public IShotEngine CreateEngine(ulong seed, int ticksAhead = 0)
    {
        if (UsesFullEngine)
        {
            return new FullEngine(Measurement, Noise, seed);
        }

        RequireGaugeIsExact();
        return new GaugeEngine(Measurement, Noise, seed, ticksAhead);
    }

    public void RequireGaugeIsExact()
    {
        if (BeyondGaugeQubit is { } effect)
        {
            throw new ArgumentException($"The gauge engine cannot simulate {effect}. Choose the engine \"auto\" or \"full\".");
        }
    }
}
