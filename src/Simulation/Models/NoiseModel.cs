namespace SyndromeMonitor.Simulation;

/// <summary>An error that every shot gets, this long after its start.</summary>
internal readonly record struct TimedError(PauliError Error, double Time);

/// <summary>What the environment does to the qubits. Rates are per second, or per unit of the measurement's times.</summary>
internal sealed record NoiseModel
{
    public PerQubit XRate { get; init; }

    public PerQubit YRate { get; init; }

    public PerQubit ZRate { get; init; }

    /// <summary>Γφ = 1/Tφ, which acts as Z errors at half that rate.</summary>
    public PerQubit Dephasing { get; init; }

    /// <summary>μ = 1/T1.</summary>
    public PerQubit Relaxation { get; init; }

    public IReadOnlyList<TimedError> Injected { get; init; } = [];

    /// <summary>X, Y and Z errors alike, at Γd in all for each qubit.</summary>
    public static NoiseModel Depolarising(double rate) => new() { XRate = rate / 3, YRate = rate / 3, ZRate = rate / 3 };

    /// <summary>The rate of one Pauli error, with pure dephasing included.</summary>
    public double Rate(PauliError error) => error.Kind switch
    {
        Syndrome.X => XRate[error.Qubit - 1],
        Syndrome.Y => YRate[error.Qubit - 1],
        _ => ZRate[error.Qubit - 1] + Dephasing[error.Qubit - 1] / 2,
    };

    /// <summary>
    /// With relaxation counted as X and Y errors, each at μ/4. A jump comes at μ/2 and is (X + iY)/2, which the measurement soon
    /// makes one or the other.
    /// </summary>
    public double TwirledRate(PauliError error) => Rate(error) + (error.Kind == Syndrome.Z ? 0 : Relaxation[error.Qubit - 1] / 4);

    /// <summary>With relaxation replaced by those errors.</summary>
    public NoiseModel Twirled(int qubits) => this with
    {
        XRate = PerQubit.From(qubit => TwirledRate(new(Syndrome.X, qubit + 1)), qubits),
        YRate = PerQubit.From(qubit => TwirledRate(new(Syndrome.Y, qubit + 1)), qubits),
        Relaxation = default,
    };

    /// <summary>Errors act between ticks, which is right only while a tick seldom has one.</summary>
    public void RequireRareErrors(double tickPeriod, Code code)
    {
        Validate();
        if ((code.Errors.Sum(Rate) + Relaxation.SumOver(code.Qubits)) * tickPeriod > 1)
        {
            throw new ArgumentException(
                $"The error rates add up to more than one error a tick. Keep their sum below {1 / tickPeriod:G4} per second.");
        }
    }

    /// <exception cref="ArgumentException">A rate or time is negative or not finite.</exception>
    public void Validate()
    {
        static bool Valid(double value) => value >= 0 && double.IsFinite(value);
        PerQubit[] rates = [XRate, YRate, ZRate, Dephasing, Relaxation];
        if (!rates.All(rate => rate.All(Valid)) || !Injected.All(error => Valid(error.Time)))
        {
            throw new ArgumentException("Error rates and the times of injected errors must be finite and at least 0.");
        }
    }
}
