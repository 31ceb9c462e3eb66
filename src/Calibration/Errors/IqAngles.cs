using System.Numerics.Tensors;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Calibration;

/// <summary>
/// How far each I/Q angle is off. The quadrature at right angles to the true one shares nothing with the channel's partner.
/// </summary>
internal static class IqAngles
{
    private const double SampleInTauM = 1e5;
    private const double SliceInTauM = 4;

    /// <summary>What to add to each angle, in radians. Null without I and Q.</summary>
    public static Measured[]? Corrections(ErrorPosterior errors, MeasurementSettings measurement)
    {
        if (errors.Input.IqAngle is not { } angle)
        {
            return null;
        }

        // Unmixing would bring the partner's own signal into the turned channel.
        var input = errors.Input with { Crosstalk = Crosstalk.None };
        double tauM = measurement.TauM.Mean;
        double tauC = CorrelatorTheory.BestTauC(measurement);
        double sliceTicks = Math.Min(SliceInTauM * tauM / input.SamplePeriod, errors.Stretches.UsualTicks() / 2.0);
        int sliceSteps = (int)Math.Max(1, sliceTicks / input.Decimate);

        // With the first (0) or the second (1) channel of both pairs turned by a right angle, or with neither.
        Slices Products(int? turnedOfPair)
        {
            var turned = PerChannel.From(channel => angle[channel] + (channel % 2 == turnedOfPair ? Math.PI / 2 : 0));
            var steps = errors.Repaired(input with { IqAngle = turned }, SampleInTauM * tauM / input.SamplePeriod);
            return Slices.OfProducts(steps, CorrelatorForm.Symmetric, tauC / input.StepPeriod, sliceSteps);
        }

        Slices along = Products(null);
        Slices[] across = [Products(0), Products(1)];
        Measured Correction(int channel)
        {
            // The errors were drawn without a look at the other quadrature, so they put it right only where they are certain.
            int pair = channel / 2;
            double full = TensorPrimitives.Average(along[pair]) * errors.Certainty[pair];
            var values = across[channel % 2][pair];
            double error = TensorPrimitives.StdDev(values) / Math.Sqrt(values.Length);
            return new Measured(Math.Atan2(TensorPrimitives.Average(values), full), error / full);
        }

        return along.Count == 0 ? null : [.. Enumerable.Range(0, 4).Select(Correction)];
    }
}
