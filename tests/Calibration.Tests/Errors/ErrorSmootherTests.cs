namespace SyndromeMonitor.Calibration.Tests;

public class ErrorSmootherTests
{
    private static readonly SimulatedRig Rig = new();

    // Errors are several of ErrorCounts' blocks apart. The longer history spans several of the smoother's windows.
    [Theory]
    [InlineData(16)]
    [InlineData(80)]
    public void A_known_history_is_found_and_its_errors_are_counted(int chunksBetween)
    {
        PauliError[] errors = [new(Syndrome.X, 1), new(Syndrome.Z, 3), new(Syndrome.X, 4), new(Syndrome.Y, 2)];
        Syndrome[] subspaces = [Syndrome.None, Syndrome.X, Syndrome.Y, Syndrome.Z, Syndrome.X];
        int stepsBetween = chunksBetween * SimulatedRig.ChunkTicks;
        double time = subspaces.Length * stepsBetween * Rig.Tick;
        var model = new ErrorModel([0, 2 / time, 1 / time, 1 / time], [0.97, 0.01, 0.01, 0.01]);
        var smoother = new ErrorSmoother(Rig.Monitor.Measurement, Rig.Tick, model);

        Smooth(smoother, errors, chunksBetween);

        Assert.Equal(subspaces.Length * stepsBetween, smoother.Steps.Count);
        Assert.All(subspaces, (subspace, index) =>
            Assert.Equal(1, smoother.Steps[(int)((index + 0.5) * stepsBetween)].Chances[(int)subspace], 0.01));
        Assert.Equal(errors.Length, smoother.Counts.Rates().Count, 0.5);
    }

    [Fact]
    public void The_fitted_rates_are_those_of_the_noise_within_their_stated_errors()
    {
        var rig = Rig with { Noise = new() { XRate = 2000, ZRate = 500, YRate = 1000 } };
        var trace = rig.Record(shots: 100, storageTicks: 4000);
        var wiring = new Wiring([0, 1, 2, 3], new double[4], new double[4]);
        var finder = new ErrorFinder(trace.Reader, wiring, rig.Monitor.Input, rig.Monitor.Measurement, new ChannelFilter[4]);

        var rates = finder.Find(trace.WholeShots, finder.Guess(trace.WholeShots)).Counts.Rates();

        Assert.Equal(4 * 2000, rates.X.Value, 3 * rates.X.Error);
        Assert.Equal(4 * 500, rates.Z.Value, 3 * rates.Z.Error);
        Assert.Equal(4 * 1000, rates.Y.Value, 3 * rates.Y.Error);

        // Some errors hide each other, so the error is somewhat above that of a plain count.
        Assert.InRange(rates.Total.RelativeError * Math.Sqrt(rates.Count), 1, 1.5);
    }

    private static void Smooth(ErrorSmoother smoother, PauliError[] errors, int chunksBetween)
    {
        var signal = Rig.CreateSignal();
        void Advance()
        {
            foreach (var chunk in SimulatedRig.Chunks(signal, chunksBetween))
            {
                smoother.Add(chunk);
            }
        }

        signal.Begin(0);
        Advance();
        foreach (var error in errors)
        {
            signal.Engine.Inject(error);
            Advance();
        }

        smoother.EndStretch();
    }
}
