namespace SyndromeMonitor.Simulation.Tests;

public sealed class BitFlipEngineTests
{
    private static readonly MeasurementModel Unequal = new() { TickPeriod = 0.1, TauM = PerChannel.Of(1, 0.4) };

    [Theory]
    [InlineData("000", 1, 1)]
    [InlineData("100", -1, 1)]
    [InlineData("010", -1, -1)]
    [InlineData("110", 1, -1)]
    public void The_signals_are_the_parities_of_the_bits_under_white_noise(string bits, int z12, int z23)
    {
        const int Ticks = 40_000;
        float[] samples = Create(new NoiseModel(), bits).Take(Ticks, channels: 2);
        double Mean(Func<int, double> value) => Enumerable.Range(0, Ticks - 1).Average(tick => value(2 * tick));
        Assert.Equal(z12, Mean(at => samples[at]), 4.5 * Math.Sqrt(10.0 / Ticks));
        Assert.Equal(z23, Mean(at => samples[at + 1]), 4.5 * Math.Sqrt(4.0 / Ticks));
        Assert.Equal(10, Mean(at => Math.Pow(samples[at] - z12, 2)), 4.5 * 10 * Math.Sqrt(2.0 / Ticks));
        Assert.Equal(4, Mean(at => Math.Pow(samples[at + 1] - z23, 2)), 4.5 * 4 * Math.Sqrt(2.0 / Ticks));
        Assert.Equal(0, Mean(at => (samples[at] - z12) * (samples[at + 2] - z12)), 4.5 * 10 / Math.Sqrt(Ticks));
        Assert.Equal(0, Mean(at => (samples[at] - z12) * (samples[at + 1] - z23)), 4.5 * Math.Sqrt(40.0 / Ticks));
    }

    [Fact]
    public void Only_a_qubit_in_1_decays_and_a_pulse_can_put_it_there()
    {
        const int Shots = 4000;
        var engine = Create(new NoiseModel { Relaxation = new(0.1, 0.3, 0.2) }, "100");
        int[] decays = new int[3];
        engine.OnError = (error, _) => decays[error.Qubit - 1]++;
        for (ulong shot = 0; shot < Shots; shot++)
        {
            engine.Begin(shot);
            engine.Take(20, channels: 2);
            engine.Pulse(new PauliError(Syndrome.X, 3));
            engine.Take(30, channels: 2);
        }

        Records.AssertFraction(1 - Math.Exp(-0.1 * 5), decays[0], Shots);
        Assert.Equal(0, decays[1]);
        Records.AssertFraction(1 - Math.Exp(-0.2 * 3), decays[2], Shots);
    }

    [Fact]
    public void X_and_Y_errors_outvote_the_bits_as_often_as_two_of_three_flip_and_Z_errors_do_not_count()
    {
        const int Shots = 4000;
        var engine = Create(new NoiseModel { XRate = 0.04, YRate = 0.02, ZRate = 0.5, Dephasing = 0.5 }, "011");
        int wrong = 0;
        int clean = 0;
        for (ulong shot = 0; shot < Shots; shot++)
        {
            engine.Begin(shot);
            engine.Take(50, channels: 2);
            wrong += engine.Decode(flipGauge: false).Logical == Syndrome.None ? 0 : 1;
            clean += engine.Errors.Count == 0 ? 1 : 0;
        }

        double odd = (1 - Math.Exp(-2 * 0.06 * 5)) / 2;
        Records.AssertFraction((3 * odd * odd) - (2 * odd * odd * odd), wrong, Shots);
        Records.AssertFraction(Math.Exp(-3 * 0.06 * 5), clean, Shots);
    }

    [Fact]
    public void A_signal_follows_a_flip_with_its_time_constant_and_keeps_its_noise()
    {
        const int Shots = 6000;
        var engine = Create(new NoiseModel { Injected = [new(new(Syndrome.X, 3), 0.2)] }, "000", flipTime: 0.5);
        float[][] shots = [.. Enumerable.Range(0, Shots).Select(shot =>
        {
            engine.Begin((ulong)shot);
            return engine.Take(50, channels: 2);
        })];
        foreach (int tick in new[] { 1, 2, 5, 10, 49 })
        {
            double level = tick < 2 ? 1 : (2 * Math.Exp(-(tick - 1.5) / 5)) - 1;
            Assert.Equal(level, shots.Average(shot => shot[(2 * tick) + 1]), 4.5 * Math.Sqrt(4.0 / Shots));
            Assert.Equal(4, shots.Average(shot => Math.Pow(shot[(2 * tick) + 1] - level, 2)), 4.5 * 4 * Math.Sqrt(2.0 / Shots));
        }
    }

    private static IShotEngine Create(NoiseModel noise, string bits, double flipTime = 0) =>
        new SimulationModel(Unequal with { FlipTime = flipTime }, noise)
        {
            Code = Code.BitFlip3,
            Initial = PauliString.OfBits(bits),
        }.CreateEngine(seed: 3);
}
