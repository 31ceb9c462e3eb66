namespace SyndromeMonitor.Design;

/// <summary>Logical errors that come at a steady rate, and may undo each other.</summary>
/// <param name="Limit">The probability of a changed qubit after very many.</param>
internal readonly record struct LogicalChannel(double Limit)
{
    /// <summary>Of one kind of error, or of all three where the noise strikes both sides of the code.</summary>
    public static LogicalChannel Of(MemorySetup setup)
    {
        var priors = ErrorRates.Priors(setup.Noise, setup.Code);
        bool both = priors.Any(rates => rates.X + rates.Y > 0) && priors.Any(rates => rates.Z + rates.Y > 0);
        return new(both && setup.Code.HasReadout ? 0.75 : 0.5);
    }

    /// <summary>That of a changed qubit after so many errors on average.</summary>
    public double Probability(double errors) => errors < 1e-6 ? errors : Limit * (1 - Math.Exp(-errors / Limit));

    /// <summary>What a probability becomes with so many times the errors.</summary>
    public double Scaled(double probability, double factor) =>
        Probability(-factor * Limit * Math.Log(Math.Max(0, 1 - (probability / Limit))));
}
