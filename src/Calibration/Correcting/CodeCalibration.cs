using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>What was measured of one channel. Levels are in the file's unit, and τm is in seconds.</summary>
internal sealed record ChannelEstimate(Measured Offset, Measured Gain, Measured TauM)
{
    /// <summary>In radians, for I and Q.</summary>
    public Measured? Angle { get; init; }

    public Measured? Efficiency { get; init; }
}

/// <summary>A qubit's errors as [noise] takes them: rates per second, and T1 in seconds or 0 for none.</summary>
internal readonly record struct QubitNoise(double X, double Z = 0, double T1 = 0)
{
    /// <summary>As a detector's prior. Relaxation is X and Y, each at a quarter of its rate.</summary>
    public PauliRates Rates => T1 > 0 ? new(X + (0.25 / T1), 0.25 / T1, Z) : new(X, 0, Z);
}

/// <summary>The results for a code that corrects errors. Channels are in the code's own order.</summary>
internal abstract record CodeCalibration
{
    public required TraceSource Source { get; init; }

    /// <summary>The settings before.</summary>
    public required MonitorSettings Given { get; init; }

    public required MonitorSettings Settings { get; init; }

    /// <summary>Everything that was read.</summary>
    public required RawLevels Whole { get; init; }

    /// <summary>The ticks on which the results rest.</summary>
    public required RawLevels Levels { get; init; }

    public required ChannelEstimate[] Channels { get; init; }

    /// <summary>By qubit. Null if the errors are too few to measure.</summary>
    public required QubitNoise[]? Noise { get; init; }

    /// <summary>Of the normalised steps.</summary>
    public required LagSpectrum Spectrum { get; init; }

    /// <summary>Null where the recorded shots do not start as the settings say.</summary>
    public required TrialRun? Trial { get; init; }
}
