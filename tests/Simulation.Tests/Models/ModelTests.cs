namespace SyndromeMonitor.Simulation.Tests;

public sealed class ModelTests
{
    private static readonly SimulationModel Plain = new(Records.Model(0.5), new NoiseModel { XRate = 0.01, Dephasing = 0.01 });

    private static readonly SimulationModel[] BeyondTheGaugeQubit =
    [
        Plain with { Noise = new NoiseModel { Relaxation = new(0, 0, 0.01, 0) } },
        Plain with { Measurement = Plain.Measurement with { PhaseBackAction = 0.5 } },
        Plain with { Measurement = Plain.Measurement with { EnergyShift = new(0, 1, 0, 0) } },
    ];

    [Fact]
    public void The_gauge_engine_is_chosen_just_where_it_is_exact()
    {
        Assert.IsType<GaugeEngine>(Plain.CreateEngine(0));
        Assert.IsType<FullEngine>((Plain with { Engine = EngineKind.Full }).CreateEngine(0));
        Assert.All(BeyondTheGaugeQubit, model =>
        {
            Assert.IsType<FullEngine>(model.CreateEngine(0));
            Assert.Throws<ArgumentException>(() => (model with { Engine = EngineKind.Gauge }).CreateEngine(0));
            Assert.Throws<ArgumentException>(() => new GaugeBatch(model, 0, 16));
        });
    }

    [Fact]
    public void Impossible_models_are_refused_with_the_limit()
    {
        static void AssertRefused(string words, SimulationModel model) =>
            Assert.Contains(words, Assert.Throws<ArgumentException>(() => model.CreateEngine(0)).Message);

        AssertRefused("at most 1,", Plain with { Measurement = Plain.Measurement with { PhaseBackAction = 1.1 } });
        AssertRefused("at most 125 s", Plain with { Measurement = Plain.Measurement with { TickPeriod = 1000 } });
        AssertRefused("below 10 per second", Plain with { Noise = NoiseModel.Depolarising(3) });
        AssertRefused("at least 0", Plain with { Noise = new NoiseModel { YRate = -1 } });
    }

    [Fact]
    public void Both_engines_give_the_same_errors_and_outcomes_for_a_seed()
    {
        var model = new SimulationModel(Records.Model(0.7), NoiseModel.Depolarising(0.05));
        IShotEngine gauge = model.CreateEngine(9);
        IShotEngine full = (model with { Engine = EngineKind.Full }).CreateEngine(9);
        var outcomes = new HashSet<(Syndrome, Syndrome)>();
        for (ulong shot = 0; shot < 500; shot++)
        {
            (ErrorHistory, Syndrome, Syndrome) Run(IShotEngine engine)
            {
                engine.Begin(shot);
                engine.Take(150);
                var outcome = engine.Decode(flipGauge: false);
                outcomes.Add((outcome.Subspace, outcome.Logical));
                return (engine.Errors, outcome.Subspace, outcome.Logical);
            }

            Assert.Equal(Run(gauge), Run(full));
        }

        Assert.Equal(16, outcomes.Count);
    }

    [Fact]
    public void Relaxation_leads_to_the_X_or_Y_subspace_at_half_its_rate()
    {
        var engine = new FullEngine(Records.Model(1), new NoiseModel { Relaxation = new(0, 0.01, 0, 0) }, 10);
        var histories = new List<ErrorHistory>();
        for (ulong shot = 0; shot < 3000; shot++)
        {
            engine.Begin(shot);
            engine.Take(300);
            histories.Add(engine.Errors);
        }

        var single = histories.Where(history => history.Count == 1).ToList();
        Records.AssertFraction(Math.Exp(-0.15), histories.Count(history => history.Count == 0), histories.Count);
        Records.AssertFraction(0.5, single.Count(history => history.Subspace == Syndrome.X), single.Count);
        Records.AssertFraction(0.5, single.Count(history => history.Subspace == Syndrome.Y), single.Count);
    }
}
