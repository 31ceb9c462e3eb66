using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>Measures a correcting code's stabilizers throughout the storage and whatever the detector says.</summary>
internal sealed class StabilizerMeter
{
    // A stretch counts as one shot in the test across shots.
    private const double StretchInTauM = 256;
    private readonly SegmentModel model;
    private readonly StabilizerScorer scorer;
    private readonly Boxcar? boxcar;
    private readonly TripleSegments? triples;
    private readonly PulseResponse? response;
    private readonly PickupMeter pickup;
    private readonly float leastOffsetOdds;
    private readonly PauliString initial;
    private readonly int segmentsInAStretch;
    private StabilizerSums sums;
    private StabilizerPast past;

    // The sign that each stabilizer would have without errors.
    private Vector128<float> signs;
    private long segments;

    public StabilizerMeter(CorrectorSetup setup, HealthSettings health)
    {
        model = new SegmentModel(setup);
        scorer = new StabilizerScorer(model);
        boxcar = model.StepsInASlice > 1 ? new Boxcar(model.StepsInASlice, setup.Code.ChannelCount) : null;
        triples = model.Factors > 1 ? new TripleSegments(model) : null;
        response = model.Factors > 1 ? null : new PulseResponse(model, setup.SettlingSteps * setup.StepPeriod);
        pickup = new PickupMeter(model, health);
        leastOffsetOdds = health is { Enabled: true, MaxOffset: > 0 and var sigmas }
            ? (float)(sigmas * sigmas / 2)
            : float.MaxValue;
        initial = setup.Initial;
        segmentsInAStretch = (int)Math.Ceiling(StretchInTauM / Math.Min(1, model.InTauM));
    }

    public bool HasStretch => sums.Segments >= segmentsInAStretch;

    public void BeginShot()
    {
        boxcar?.Reset();
        triples?.Reset();
        response?.Reset();
        pickup.Reset();
        sums = default;
        past = default;
        segments = 0;
        signs = SignsOf(model.Code.SyndromeOf(initial));
    }

    public void Apply(PauliString pulse)
    {
        int flipped = model.Code.SyndromeOf(pulse);
        signs *= SignsOf(flipped);
        response?.Begin(flipped, past.Smoothed + past.Last);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Signals steps)
    {
        var slices = boxcar?.Decimate(steps) ?? steps;
        if (triples is null)
        {
            AddParities(slices);
            return;
        }

        for (int n = 0; triples.TryComplete(slices, ref n);)
        {
            past.Means = segments == 0 ? triples.Means : past.Means;
            sums.Shared += AddFactor(0, triples.Means[0]) * AddFactor(1, triples.Means[1]);
            AddFactor(2, triples.Means[2]);
            AddStabilizers(triples.Product * signs);
        }
    }

    /// <summary>Finds pickup, or a parity far beyond ±1. These may hit some shots and not others, so they cannot wait.</summary>
    public SignalFault Check()
    {
        var odds = triples is null ? scorer.ExcessOdds(sums) : default;
        bool hasOffset = Math.Max(odds[0], odds[1]) > leastOffsetOdds;
        return hasOffset ? SignalFault.On(FaultCause.Offset, odds[0] > odds[1] ? 0 : 1) : pickup.Check();
    }

    /// <summary>The evidence since the last call.</summary>
    public StabilizerEvidence Take()
    {
        var evidence = scorer.Score(sums, fromStart: sums.Segments == segments);
        evidence.Pulses = response?.Take() ?? default;
        sums = default;
        return evidence;
    }

    private static Vector128<float> SignsOf(int negative) =>
        Vector128.ConditionalSelect(
            Vector128.Equals(Vector128.Create(negative) & Vector128.Create(1, 2, 4, 8), Vector128<int>.Zero).AsSingle(),
            Vector128<float>.One,
            -Vector128<float>.One);

    // Each of the two stabilizers is one channel, and each slice a segment.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddParities(Signals slices)
    {
        ReadOnlySpan<float> first = slices[0];
        ReadOnlySpan<float> second = slices[1];
        for (int n = 0; n < first.Length; n++)
        {
            var mean = Vector128.Create(first[n]).WithElement(1, second[n]);
            past.Means[0] = segments == 0 ? mean : past.Means[0];
            var change = AddFactor(0, mean);
            sums.Shared = Vector128.MultiplyAddEstimate(change, ChannelVector.SwapPartners(change), sums.Shared);
            AddStabilizers(mean * signs);
            response!.Add(past.Last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<float> AddFactor(int factor, Vector128<float> mean)
    {
        pickup.Add(factor, mean, past.Means[factor]);
        return sums.AddFactor(factor, mean, ref past);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddStabilizers(Vector128<float> value)
    {
        if (segments++ < model.StartSegments)
        {
            sums.Start += value;
            sums.StartSegments++;
        }

        sums.Add(value, scorer.Kept, ref past);
    }
}
