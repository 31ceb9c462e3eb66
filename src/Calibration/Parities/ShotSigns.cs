using SyndromeMonitor.Decoder;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>Which level of each channel is even parity. Only the start of the shots can tell.</summary>
/// <param name="Even">By channel, the share of the shots that start at even parity.</param>
/// <param name="Strays">The largest share at a channel's rarer level, less what flips during the blanking explain.</param>
internal sealed record ShotSigns(double[] Even, double Strays)
{
    // More shots than this at the other level are no mishaps of the preparation.
    private const double MostStrays = 0.25;
    private const double MostExplained = 0.12;

    /// <summary>Whether the shots start alike, and so were taken to start in code.initial.</summary>
    public bool IsKnown => Strays < MostStrays;

    /// <summary>code.initial as a state of <see cref="ParityModel"/>.</summary>
    public static int StateOf(MonitorSettings settings) =>
        (settings.Shot.Initial ?? "").Select((bit, qubit) => (bit - '0') << qubit).Sum();

    /// <summary>Turns the stage's fit the right way up, or else to the given signs.</summary>
    public static ShotSigns Settle(ParityStage stage, MonitorSettings given)
    {
        int initial = StateOf(given);
        var fit = stage.Fit;
        double[] even = EvenShares(fit);
        double Explained(int channel) => Math.Min(
            MostExplained, (fit.Model.Rate(channel, 0) + fit.Model.Rate(channel + 1, 0)) * stage.FirstTick / fit.Slices.Ticks);
        double strays = even.Select((share, channel) => Math.Min(share, 1 - share) - Explained(channel)).Max();
        bool isKnown = strays < MostStrays;
        double Gain(int channel) => fit.Model.Gain(channel) * Math.Sign(
            isKnown
                ? (even[channel] - 0.5) * Parity(initial, channel)
                : stage.Normalised.Gain[channel] * given.Input.Gain[channel]);
        var turned = (fit.Model with { Initial = initial })
            .With(Enumerable.Range(0, Channels).Select(channel => (GainAt(channel), Gain(channel))))
            .With(Enumerable.Range(Starts, Qubits).Select(place => (place, isKnown ? -3.0 : 0)));
        stage.Fit = fit.Refit(turned);
        return new ShotSigns(EvenShares(stage.Fit), strays);
    }

    private static double[] EvenShares(ParityFit fit) =>
        [.. fit.Parities.Select(parity => fit.Slices.At(0).Average(slice => (1 + parity[slice]) / 2))];
}
