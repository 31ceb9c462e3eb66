using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;

namespace SyndromeMonitor.Design;

/// <summary>One setting of a correcting code's detector, and what to expect of it.</summary>
/// <param name="Setup">With that setting.</param>
/// <param name="Design">What follows from it.</param>
/// <param name="Forecast">Null if the code sees none of the qubits' noise.</param>
internal sealed record CorrectorChoice(MemorySetup Setup, ICorrectorDesign Design, MemoryForecast? Forecast)
{
    /// <summary>The logical errors in a shot if there is a storage time, else in a second.</summary>
    public Estimate Errors => (Setup.Monitor.Shot.Storage is null ? Forecast?.Rate : Forecast?.Error) ?? Estimate.None;
}

/// <summary>The settings for a correcting code: as configured, and as recommended for the qubits' noise.</summary>
/// <param name="Configured">The detector as it was given.</param>
/// <param name="Recommended">Null if the code sees none of the qubits' noise.</param>
internal sealed record CorrectionSheet(CorrectorChoice Configured, CorrectorChoice? Recommended)
{
    public MemorySetup Setup => Configured.Setup;

    /// <summary>The errors a second on the best qubit, of the kinds that the code protects from.</summary>
    public double BareRate =>
        Enumerable.Range(1, Setup.Code.Qubits).Min(qubit => ErrorRates.Seen(Setup.Noise, Setup.Code, qubit));

    /// <summary>The probability of such an error during a shot. Null without a storage time.</summary>
    public double? BareError =>
        Setup.Monitor.Shot.Storage is null ? null : ErrorRates.BestBareQubit(Setup.Noise, Setup.Code, Setup.ShotTime);

    /// <summary>What <see cref="CorrectorChoice.Errors"/> compares with.</summary>
    public double BareErrors => BareError ?? BareRate;

    /// <summary>Takes a few seconds.</summary>
    /// <exception cref="ArgumentException">The settings are impossible.</exception>
    public static CorrectionSheet For(MemorySetup setup, CancellationToken cancellation)
    {
        setup = setup with { Rig = setup.With(setup.Noise with { Injected = [] }).Rig };
        var design = Detectors.Choose(setup.Monitor.CorrectorSetup);
        if (ErrorRates.Seen(setup.Noise, setup.Code) == 0)
        {
            return new(new(setup, design, Forecast: null), Recommended: null);
        }

        var configured = new CorrectorChoice(setup, design, MemoryForecast.Simulate(setup, cancellation));
        var advised = setup.Advised();
        if (advised == setup)
        {
            return new(configured, configured);
        }

        var forecast = MemoryForecast.Simulate(advised, cancellation);
        return new(configured, new(advised, Detectors.Choose(advised.Monitor.CorrectorSetup), forecast));
    }
}
