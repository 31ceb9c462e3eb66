using System.Runtime.Intrinsics;

namespace SyndromeMonitor.Detector;

/// <summary>Scores <see cref="StabilizerSums"/> for what a working code must show, and for what it must not.</summary>
internal sealed class StabilizerScorer
{
    // In fewer segments one flip, such as a rig may inject in every shot, would outweigh the rest.
    private const int FewestSteadySegments = 16;

    // Gauge channels have no mean. Three offsets of half this size lift a product by about half of its own mean.
    private const float HidingOffset = 0.9f;

    // The square of a parity that is beyond doubt too large. The line is halfway from 1, at a level of 1.64.
    private const float ExcessiveSquare = 4.4f;

    // Noise is taken to be at least this share of the configured, so that a flip of two quiet channels is no shared noise.
    private const float LeastPower = 0.7f;
    private readonly SegmentModel model;
    private readonly Vector128<float> followedMean, followedVariance;

    public StabilizerScorer(SegmentModel model)
    {
        this.model = model;

        // The past is weighted as by a Kalman filter for a sign that errors flip at a high rate.
        float sign = (float)Math.Exp(-2 * PairingScorer.FlipsPerTauM * Math.Min(model.InTauM, 2));
        var noise = model.ProductNoise;
        var half = ((noise - Vector128<float>.One) * (1 - (sign * sign))) / 2;
        var uncertainty = Vector128.Sqrt((half * half) + (noise * (1 - (sign * sign)))) - half;
        Kept = noise / (uncertainty + noise) * sign;
        followedMean = Vector128.Create(sign * sign) / (Vector128<float>.One - (Kept * sign));
        var power = noise + Vector128<float>.One;
        followedVariance = power * power / (Vector128<float>.One - (Kept * Kept));
    }

    /// <summary>What <see cref="StabilizerPast.Smoothed"/> keeps from one segment to the next.</summary>
    public Vector128<float> Kept { get; }

    /// <param name="sums">Of a shot or a stretch.</param>
    /// <param name="fromStart">Whether they begin with the shot, so that the first segments have no past.</param>
    public StabilizerEvidence Score(in StabilizerSums sums, bool fromStart)
    {
        int changes = sums.Segments - (fromStart ? 1 : 0);
        int products = sums.Segments - (fromStart ? 2 : 0);
        var startWeight = Vector128.Create((float)sums.StartSegments) / model.ProductNoise;
        var evidence = new StabilizerEvidence
        {
            Start = new Scores(sums.Start / model.ProductNoise, startWeight),
            Loudness = Vector128<float>.One,
        };
        if (products <= 0)
        {
            return evidence;
        }

        for (int factor = 0; factor < model.Factors; factor++)
        {
            var power = sums.Changes[factor] / (model.Change[factor] * 2);
            evidence.Power[factor] = new Scores(power, Vector128.Create((float)changes));
            var loudness = Vector128.Max(power / changes, Vector128<float>.One);
            evidence.Loudness *= loudness;
            evidence.OffsetOdds[factor] = model.Factors == 1
                ? ExcessOdds(sums)
                : OffsetOdds(sums.Means[factor], sums.Segments, model.MeanNoise[factor] * loudness);
        }

        evidence.Shared = Shared(sums, changes);
        evidence.Steady = sums.Segments < FewestSteadySegments ? default : Steady(sums, products);
        return evidence;
    }

    /// <summary>For stabilizers of one channel: the log odds that each stands far beyond ±1.</summary>
    public Vector128<float> ExcessOdds(in StabilizerSums sums)
    {
        const float Line = (1 + ExcessiveSquare) / 2;
        var noise = Vector128.Max(model.ProductNoise, sums.Changes[0] / (2 * Math.Max(1, sums.Segments - 1)));
        var variance = noise * (noise + Vector128.Create(4 * Line));
        return (sums.Lagged - Vector128.Create(Line * Math.Max(0, sums.Segments - 2))) * (ExcessiveSquare - 1) / variance;
    }

    // Of either sign, so that slow pickup counts too: ln cosh(odds), less what the offset's own power explains.
    private static Vector128<float> OffsetOdds(Vector128<float> sum, int count, Vector128<float> noise)
    {
        var odds = Vector128.Abs(sum) * HidingOffset / noise;
        var logCosh = odds + Vector128.Log((Vector128<float>.One + Vector128.Exp(odds * -2)) / 2);
        return logCosh - (Vector128.Create(count * HidingOffset * HidingOffset / 2) / noise);
    }

    // Scaled to the configured power, so that a wrong gain or τm changes nothing.
    private Scores Steady(in StabilizerSums sums, int count)
    {
        var scale = (model.ProductNoise + Vector128<float>.One) * sums.Segments / sums.Squares;
        var weight = followedMean / followedVariance;
        return new Scores(sums.Followed * scale * weight, followedMean * weight * count).Finite;
    }

    // Neighbouring changes share a segment, so three of them tell as much as two that do not.
    private Scores Shared(in StabilizerSums sums, int count)
    {
        var first = Vector128.Max(sums.Changes[0], model.Change[0] * (2 * LeastPower * count));
        var second = model.Factors == 1
            ? ChannelVector.SwapPartners(first)
            : Vector128.Max(sums.Changes[1], model.Change[1] * (2 * LeastPower * count));
        float weight = count * 2f / 3;
        return new Scores(sums.Shared / Vector128.Sqrt(first * second) * weight, Vector128.Create(weight));
    }
}
