using SyndromeMonitor.Detector;
using SyndromeMonitor.Reports;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>
/// How well a correcting code keeps its qubit, from a second or so of closed-loop shots. Where those would hold too few logical
/// errors, the noise is raised, and the result is scaled back by <see cref="LogicalErrorLaw"/>.
/// </summary>
/// <param name="Rate">Logical errors a second. None where whole shots were simulated instead.</param>
/// <param name="Error">The probability of one in a shot, terminated or not. None without a storage time.</param>
/// <param name="Yield">The shots decoded. None unless whole shots were simulated at the true noise.</param>
/// <param name="NoiseFactor">By how much the noise was raised.</param>
internal sealed record MemoryForecast(Estimate Rate, Estimate Error, Estimate Yield, double NoiseFactor)
{
    private const long ThreeQubitTicks = 20_000_000;
    private const long NineQubitTicks = 3_200_000;
    private const long Batches = 2;
    private const long LeastShots = 128;
    private const long MostShots = 40_000;
    private const double WantedErrors = 100;
    private const double LeastNoiseFactor = 2;
    private const double MostNoiseFactor = 1e15;

    // Logical errors in a response time, up to which the law's leading order holds.
    private const double MostInAResponse = 0.04;

    /// <summary>The same setup gives the same forecast, on any number of cores.</summary>
    /// <exception cref="ArgumentException">The settings are impossible.</exception>
    public static MemoryForecast Simulate(MemorySetup setup, CancellationToken cancellation)
    {
        setup = setup.Faultless();
        long budget = setup.Code.HasReadout ? NineQubitTicks : ThreeQubitTicks;
        double? storage = setup.Monitor.Shot.Storage;
        bool whole = storage is not null && setup.ShotTicks * LeastShots <= budget;
        long MostOf(MemorySetup shot) => Math.Clamp(budget / shot.ShotTicks, Batches, MostShots);
        double factor = NoiseFactorFor(setup, (whole ? MostOf(setup) * setup.ShotTicks : budget) * setup.SamplePeriod);

        // Three qubits that relax do not err at a steady rate, so only whole shots at the true noise get the real decays.
        var simulated = whole && factor == 1 ? setup : setup.With(Raised(setup, factor));
        if (!whole)
        {
            simulated = simulated.WithStorage(Math.Min(simulated.StorageForRate, budget * setup.SamplePeriod / Batches));
        }

        double scale = setup.RateByLaw > 0 ? setup.RateByLaw / simulated.RateByLaw : 1;
        var scored = Run(simulated, ClosedLoop.WholeGroups(setup.Code, MostOf(simulated) / Batches), cancellation);
        var channel = LogicalChannel.Of(setup);
        if (whole)
        {
            var wrong = Estimate.Binomial(scored.Count(one => one.Logical != Syndrome.None), scored.Count);
            var decoded = Estimate.Binomial(scored.Count(one => one.IsDecoded), scored.Count);
            return factor == 1
                ? new(Estimate.None, wrong, decoded, factor)
                : new(Estimate.None, wrong.Map(share => channel.Scaled(share, scale)), Estimate.None, factor);
        }

        var changes = scored.Aggregate(default(LogicalChanges), (sum, one) => sum + one.Changes);
        var rate = changes.Rate(setup.SamplePeriod).Times(scale);
        var error = storage is null ? Estimate.None : rate.Times(setup.ShotTime).Map(channel.Probability);
        return new(rate, error, Estimate.None, factor);
    }

    private static NoiseModel Raised(MemorySetup setup, double factor)
    {
        PerQubit Rates(Syndrome kind) =>
            PerQubit.From(qubit => factor * setup.Noise.TwirledRate(new(kind, qubit + 1)), setup.Code.Qubits);
        var flips = new NoiseModel { XRate = Rates(Syndrome.X), YRate = Rates(Syndrome.Y) };
        return setup.Code.HasReadout ? flips with { ZRate = Rates(Syndrome.Z) } : flips;
    }

    private static double NoiseFactorFor(MemorySetup setup, double simulatedTime)
    {
        bool IsEnough(double factor)
        {
            var raised = setup.With(Raised(setup, factor));
            double rate = raised.RateByLaw;
            double response = raised.Monitor.Predict().ResponseTime;

            return rate * simulatedTime >= WantedErrors || rate * response >= MostInAResponse
                || ErrorRates.Seen(raised.Noise, setup.Code) * response >= 1;
        }

        // A little more noise is not worth an extrapolation. With errors on one line alone, the law has nothing to scale by.
        return IsEnough(LeastNoiseFactor) || setup.RateByLaw == 0
            ? 1
            : Significant.Round(Roots.Bisect(IsEnough, LeastNoiseFactor, MostNoiseFactor, 0.1), 2);
    }

    // Every other batch of three qubits starts in the other logical state.
    private static List<ScoredShot> Run(MemorySetup setup, long batchShots, CancellationToken cancellation)
    {
        var loops = Enumerable.Range(0, (int)Batches)
            .Select(batch => new ClosedLoop(batch % 2 == 0 || setup.Code.HasReadout ? setup : setup.Complement(), (ulong)batch))
            .ToList();
        return
        [
            .. loops.AsParallel().WithCancellation(cancellation)
                .SelectMany(loop => Enumerable.Range(0, (int)batchShots).Select(shot => loop.Run((ulong)shot, cancellation))),
        ];
    }
}
