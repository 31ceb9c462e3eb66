namespace SyndromeMonitor.Emulator.Tests;

public sealed class SignalChainTests
{
    [Fact]
    public void Crosstalk_delay_and_quadrature_follow_their_definitions()
    {
        var defects = new Defects
        {
            Crosstalk = [new(1, 0, 0.1, 0), new(0, 1, 0, 0), new(0, 0, 1, 0), new(0, 0, 0, 1)],
            DelayTicks = [3, 0, 1, 0],
            IqAngle = 0.5
        };
        float[] clean = Shot(new Defects(), 100);
        float[] raw = Shot(defects, 100);
        for (int tick = 3; tick < 100; tick++)
        {
            double measured = (raw[8 * tick] * Math.Cos(0.5)) + (raw[(8 * tick) + 1] * Math.Sin(0.5));
            Assert.Equal(clean[4 * (tick - 3)] + (0.1 * clean[(4 * (tick - 3)) + 2]), measured, 1e-4);
        }
    }

    [Fact]
    public void The_amplifiers_noise_forgets_at_its_corner_frequency_and_keeps_its_density()
    {
        // At an angle of 0 the Q columns hold noise alone, of density τm/dt = 10.
        const int Ticks = 100_000;
        float[] raw = Shot(new Defects { Bandwidth = 1e6, IqAngle = 0 }, Ticks);
        double Covariance(int lag) =>
            Enumerable.Range(0, 4 * (Ticks - lag)).Average(at => raw[(2 * at) + 1] * raw[(2 * at) + 1 + (8 * lag)]);
        Assert.Equal(Math.Exp(-2 * Math.PI * 1e6 * 100e-9), Covariance(2) / Covariance(1), 0.01);
        Assert.Equal(10, Covariance(0) + (2 * Enumerable.Range(1, 10).Sum(Covariance)), 0.3);
    }

    [Fact]
    public void A_shot_starts_with_the_transient_and_with_all_of_its_noise()
    {
        var signal = Signal(new Defects { RingUp = 500e-9, Transient = 4 }, blockTicks: 3);
        double[] third = [.. Enumerable.Range(0, 4000).Select(shot =>
        {
            signal.Begin((ulong)shot);
            return (double)signal.Next(3)[8];
        })];
        double mean = third.Average();
        double unrung = Math.Exp(-250.0 / 500);
        Assert.Equal(4 * unrung, mean, 0.2);
        Assert.Equal(10 + Math.Pow(1 - unrung, 2), third.Average(value => (value - mean) * (value - mean)), 0.9);
    }

    [Fact]
    public void The_drift_has_its_root_mean_square()
    {
        float[] clean = Shot(new Defects(), 200_000);
        float[] drifting = Shot(new Defects { Drift = 0.5, DriftTime = 200e-6 }, 200_000);
        Assert.Equal(0.5, Math.Sqrt(clean.Zip(drifting, (a, b) => (a - b) * (a - b)).Average()), 0.03);
    }

    [Fact]
    public void The_size_of_a_block_changes_no_sample()
    {
        var defects = new Defects
        {
            RingUp = 300e-9,
            Transient = 2,
            Bandwidth = 2e6,
            DelayTicks = [0, 4, 1, 9],
            Drift = 0.3,
            DriftTime = 1e-4,
            IqAngle = 1
        };
        Assert.Equal(Shot(defects, 1400, blockTicks: 1400), Shot(defects, 1400, blockTicks: 7));
    }

    private static ShotSignal Signal(Defects defects, int blockTicks) =>
        new(Bench.UsualRig() with { Defects = defects, BlockTicks = blockTicks });

    private static float[] Shot(Defects defects, int ticks, int blockTicks = 100)
    {
        var signal = Signal(defects, blockTicks);
        signal.Begin(3);
        return [.. Enumerable.Range(0, ticks / blockTicks).SelectMany(_ => signal.Next(blockTicks).ToArray())];
    }
}
