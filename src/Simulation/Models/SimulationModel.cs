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

    /// <summary>Whether <see cref="CreateEngine"/> gives four qubits' 16 dimensions, which are several times slower.</summary>
    public bool UsesFullEngine =>
        !Code.Corrects && (Engine == EngineKind.Full || (Engine == EngineKind.Auto && BeyondGaugeQubit is not null));

    /// <summary>The first effect in the model that the gauge engine cannot simulate, if there is one.</summary>
    private string? BeyondGaugeQubit => this switch
    {
        _ when Noise.Relaxation != default && !Code.Corrects => "relaxation",
        _ when Measurement.PhaseBackAction != default => "phase back-action",
        _ when Measurement.EnergyShift != default => "an energy shift",
        _ => null,
    };

    /// <param name="seed">Fixes every shot.</param>
    /// <param name="ticksAhead">How much of each shot's storage may be made ahead, which pays if the shots come in order.</param>
    /// <exception cref="ArgumentException">The model is impossible. The message is fit for users.</exception>
    public IShotEngine CreateEngine(ulong seed, int ticksAhead = 0)
    {
        RequireEngine();
        if (Code.Corrects)
        {
            Measurement.Validate(Code);
            return Code.HasReadout ? new NineQubitEngine(this, seed, ticksAhead) : new BitFlipEngine(this, seed);
        }

        return UsesFullEngine ? new FullEngine(Measurement, Noise, seed) : new GaugeEngine(Measurement, Noise, seed, ticksAhead);
    }

    /// <exception cref="ArgumentException">The engine that was chosen cannot simulate this model.</exception>
    public void RequireEngine()
    {
        if (Code.Corrects && Engine != EngineKind.Auto)
        {
            throw new ArgumentException($"Only bacon-shor-4 has a choice of engines. Leave it at \"auto\" for {Code}.");
        }

        if (!Code.Corrects && Measurement.FlipTime > 0)
        {
            throw new ArgumentException($"The signals of {Code} change at once. Only a correcting code takes a flip time.");
        }

        if (!UsesFullEngine)
        {
            RequireGaugeIsExact();
        }
    }

    public void RequireGaugeIsExact()
    {
        if (BeyondGaugeQubit is { } effect)
        {
            throw new ArgumentException(Code.Corrects
                ? $"The engine for {Code} cannot simulate {effect}. Only that for bacon-shor-4 can."
                : $"The gauge engine cannot simulate {effect}. Choose the engine \"auto\" or \"full\".");
        }
    }
}
