namespace SyndromeMonitor.Detector;

/// <summary>
/// One side's predicted false corrections and response time. Γ is the rate of errors that its test assumes, and H is the
/// confidence as odds. The crowding Γ·H/growth says how hard those errors make it to reach the confidence at all.
/// </summary>
internal static class TrackerTheory
{
    // These limits are no fits. They lie far beyond the fitted range, and keep the predictions sane there.
    private const double MostCrowding = 20;
    private const double MostShortfall = 0.5;

    /// <summary>How fast the logarithm of an error's odds grows once it has happened, per second.</summary>
    public static double Growth(SideModel model, GrowthFit fit)
    {
        var measurement = model.Measurement;
        int[] channels = model.Side.Channels.Members;
        double tauM = channels.Average(channel => measurement.TauM[channel]);

        // With equal channels the gauge values decay at 4/3ητm on average.
        double eta = model.Side.HasGauge ? 4 / (3 * tauM * channels.Average(model.Decay)) : 1;
        double loss = 1 + (fit.StepLoss * model.StepPeriod / (eta * tauM));
        return fit.Gain * eta * eta / ((1 + (fit.Saturation * eta)) * loss * tauM);
    }

    /// <inheritdoc cref="Growth(SideModel, GrowthFit)"/>
    public static double Growth(SideModel model) => Growth(model, GrowthFit.Of(model.Side));

    /// <summary>Commands per second on error-free signals.</summary>
    /// <remarks>
    /// The odds of an error are a martingale but for the inflow Γ, so they reach H at the rate Γ/H. Each time takes two commands.
    /// Where the gauge hops within a step, the model is a little too sure, and the rate falls more slowly than that.
    /// </remarks>
    public static double CommandRate(SideModel model, CommandFit fit)
    {
        double odds = model.ConfidenceOdds;
        double growth = Growth(model);
        double reached = Math.Exp(-fit.Overshoot * Math.Sqrt(growth * model.RoundPeriod));
        double crowding = Crowding(model, growth) * reached;
        double damping = Math.Exp(-(fit.Damping * Math.Pow(crowding, fit.DampingPower)) - crowding);
        double chatter = 1 + (fit.Chatter / (odds * odds));
        double excess = Math.Pow(1 + (odds * growth / model.TestedRate), Math.Min(MostShortfall, fit.Shortfall * Blur(model)));
        return 2 * model.TestedRate / odds * reached * damping * chatter * excess;
    }

    /// <inheritdoc cref="CommandRate(SideModel, CommandFit)"/>
    public static double CommandRate(SideModel model) => CommandRate(model, CommandFit.Of(model.Side));

    /// <summary>The mean time from an error until the frame undoes it.</summary>
    public static double ResponseTime(SideModel model, GrowthFit fit)
    {
        double growth = Growth(model, fit);
        double baseline = fit.Baseline * model.TestedRate / growth;
        return Math.Log(1 + (model.ConfidenceOdds / baseline)) / growth * Math.Exp(fit.Waiting * Crowding(model, growth));
    }

    // The part of the signal's power that averaging over a step takes away, over the variance of a step's noise.
    private static double Blur(SideModel model) => model.Side.Channels.Members.Average(
        channel => (1 - Math.Pow(model.Size(channel), 2)) * model.StepPeriod / model.Measurement.TauM[channel]);

    private static double Crowding(SideModel model, double growth) =>
        Math.Min(MostCrowding, model.TestedRate * model.ConfidenceOdds / growth);
}
