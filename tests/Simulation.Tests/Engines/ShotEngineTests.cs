namespace SyndromeMonitor.Simulation.Tests;

/// <summary>What every engine must do.</summary>
public abstract class ShotEngineTests
{
    private protected abstract int LongRecordTicks { get; }

    private protected abstract IShotEngine Create(MeasurementModel measurement, NoiseModel noise, ulong seed);

    [Theory]
    [InlineData("", 1)]
    [InlineData("", 0.2)]
    [InlineData("X2", 0.5)]
    [InlineData("Y3", 1)]
    [InlineData("Z4", 0.5)]
    public void Records_have_the_papers_correlators_in_every_subspace(string error, double efficiency)
    {
        var model = Records.Model(efficiency);
        var engine = Create(model, new NoiseModel(), 1);
        if (PauliError.TryParse(error, out var parsed))
        {
            engine.Inject(parsed);
        }

        Records.AssertCorrelators(engine.Take(LongRecordTicks), model, parsed.Kind);
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void Unequal_channels_have_their_own_noise_and_decay_at_any_tick(double tickPeriod)
    {
        var model =
            new MeasurementModel { TickPeriod = tickPeriod, TauM = new(0.6, 1.5, 1, 3), Efficiency = new(0.9, 0.4, 0.6, 1) };
        int ticks = tickPeriod < 0.1 ? LongRecordTicks : LongRecordTicks / 5;
        Records.AssertCorrelators(Create(model, new NoiseModel(), 2).Take(ticks), model, Syndrome.None);
    }

    [Fact]
    public void The_seed_and_shot_fix_the_records_however_they_are_cut()
    {
        float[] Run(ulong seed, ulong shot, int cut)
        {
            var engine = Create(Records.Model(0.5), NoiseModel.Depolarising(0.05), seed);
            engine.Take(cut);
            engine.Begin(shot);
            float[] Phase(int ticks) => [.. Enumerable.Range(0, ticks).Chunk(cut).SelectMany(part => engine.Take(part.Length))];
            float[] storage = Phase(300);
            engine.StartReadout();
            return [.. storage, .. Phase(50)];
        }

        Assert.Equal(Run(3, 7, 1000), Run(3, 7, 1));
        Assert.Equal(Run(3, 7, 1000), Run(3, 7, 37));
        Assert.NotEqual(Run(3, 7, 37), Run(3, 8, 37));
        Assert.NotEqual(Run(3, 7, 37), Run(4, 7, 37));
    }

    [Theory]
    [InlineData("", Syndrome.None, Syndrome.None)]
    [InlineData("X1 X2", Syndrome.None, Syndrome.None)]
    [InlineData("X1 X3", Syndrome.None, Syndrome.X)]
    [InlineData("Y2 Y3", Syndrome.None, Syndrome.Y)]
    [InlineData("Z4 Z1", Syndrome.None, Syndrome.Z)]
    [InlineData("X3", Syndrome.X, null)]
    [InlineData("Y1", Syndrome.Y, null)]
    [InlineData("Z2", Syndrome.Z, null)]
    public void Readout_and_decoding_give_the_papers_outcome(string errors, Syndrome subspace, Syndrome? logical)
    {
        var injected = errors.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select((name, index) => new TimedError(PauliError.All.Single(error => error.ToString() == name), 2 + index));
        var engine = Create(Records.Model(0.5), new NoiseModel { Injected = [.. injected] }, 4);
        int minus = 0;
        for (ulong shot = 0; shot < 100; shot++)
        {
            engine.Begin(shot);
            engine.Take(80);
            engine.StartReadout();
            float[] readout = engine.Take(300);
            bool Negative(int channel) => readout.Where((_, index) => index % 4 == channel).Sum() < 0;
            var outcome = engine.Decode(flipGauge: Negative(2));

            Assert.Equal(subspace is Syndrome.X or Syndrome.Y, Negative(2) != Negative(3));
            Assert.Equal(subspace, outcome.Subspace);
            Assert.Equal(subspace, engine.Errors.Subspace);
            Assert.Equal(subspace == Syndrome.None, outcome.Ancillas == 0);
            Assert.Equal(logical ?? outcome.Logical, outcome.Logical);
            Assert.Equal(errors == "" ? 0 : 20, engine.Errors.FirstTick);
            minus += Negative(2) ? 1 : 0;
        }

        Records.AssertFraction(0.5, minus, 100);
    }

    [Fact]
    public void The_wrong_gauge_correction_shows_in_the_ancillas()
    {
        var engine = Create(Records.Model(1), new NoiseModel(), 5);
        Assert.Equal(new ShotOutcome(Syndrome.None, Syndrome.None, 0b011), engine.Decode(flipGauge: true));
    }

    [Fact]
    public void The_X_channels_carry_noise_alone_during_readout()
    {
        var engine = Create(Records.Model(0.5), new NoiseModel(), 6);
        engine.StartReadout();
        float[] samples = engine.Take(100_000);
        (int, int, int, double)[] cases = [(0, 0, 0, 10), (1, 1, 0, 10), (0, 1, 0, 0), (0, 1, 1, 0), (2, 3, 500, 1)];
        foreach (var (early, late, lag, expected) in cases)
        {
            var (mean, error) = Records.Correlation(samples, early, late, lag);
            Assert.Equal(expected, mean, 4.5 * error);
        }
    }

    [Fact]
    public void Errors_come_at_their_rates()
    {
        var noise = new NoiseModel { XRate = new(0.1, 0, 0, 0), YRate = new(0, 0, 0.05, 0), Dephasing = new(0, 0, 0, 0.1) };
        var engine = Create(Records.Model(1), noise, 7);
        var histories = new List<ErrorHistory>();
        for (ulong shot = 0; shot < 4000; shot++)
        {
            engine.Begin(shot);
            engine.Take(50);
            histories.Add(engine.Errors);
        }

        double any = 1 - Math.Exp(-1);
        foreach (var (name, share) in new[] { ("X1", 0.5), ("Y3", 0.25), ("Z4", 0.25) })
        {
            Records.AssertFraction(any * share, histories.Count(history => history.First.ToString() == name), histories.Count);
        }

        Records.AssertFraction(Math.Exp(-1) / 2, histories.Count(history => history.Count == 2), histories.Count);
    }

    [Fact]
    public void Shots_allocate_nothing()
    {
        var engine = Create(Records.Model(0.5), NoiseModel.Depolarising(0.05), 8);
        var samples = new float[4 * 500];
        long Run()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (ulong shot = 0; shot < 20; shot++)
            {
                engine.Begin(shot);
                engine.Fill(samples);
                engine.StartReadout();
                engine.Fill(samples);
                engine.Decode(flipGauge: false);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Run();
        Assert.Equal(0, Run());
    }
}
