namespace SyndromeMonitor.Simulation.Tests;

/// <summary>What holds for both correcting codes.</summary>
public sealed class CorrectingEngineTests
{
    private const int Storage = 300;

    public static TheoryData<string> Codes => ["bit-flip-3", "bacon-shor-9"];

    [Theory]
    [MemberData(nameof(Codes))]
    public void The_seed_and_the_number_fix_a_shot_however_it_is_cut_and_whatever_is_made_ahead(string name)
    {
        var model = Noisy(name);
        var expected = Run(model.CreateEngine(7), shot: 21, cut: Storage);
        Assert.InRange(expected.Errors.Count, 2, 100);
        foreach (var (ahead, cut) in new[] { (0, 1), (100, 3), (100, 50), (Storage, 60), (1000, 20) })
        {
            var engine = model.CreateEngine(7, ahead);
            Run(engine, shot: 40, cut);
            var actual = Run(engine, shot: 21, cut);
            Assert.Equal(expected.Samples, actual.Samples);
            Assert.Equal((expected.Errors, expected.Outcome), (actual.Errors, actual.Outcome));
        }

        Assert.NotEqual(expected.Samples, Run(model.CreateEngine(7), shot: 22, cut: Storage).Samples);
        Assert.NotEqual(expected.Samples, Run(model.CreateEngine(8), shot: 21, cut: Storage).Samples);
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_pulse_changes_the_signals_as_an_error_does_and_is_none(string name)
    {
        var model = Noisy(name) with { Noise = new NoiseModel() };
        var flip = new PauliError(Syndrome.X, 2);
        IShotEngine pulsed = model.CreateEngine(1);
        IShotEngine struck = model.CreateEngine(1);
        pulsed.Pulse(flip);
        struck.Inject(flip);
        Assert.Equal(struck.Take(20, model.Code.ChannelCount), pulsed.Take(20, model.Code.ChannelCount));
        Assert.Equal((flip.Operator, 0, 1), (pulsed.Net, pulsed.Errors.Count, struck.Errors.Count));
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_shot_allocates_nothing(string name)
    {
        var model = Noisy(name);
        var engine = model.CreateEngine(1, Storage / 2);
        var samples = new float[model.Code.ChannelCount * Storage];
        long before = 0;
        for (ulong shot = 0; shot < 20; shot++)
        {
            before = shot == 1 ? GC.GetAllocatedBytesForCurrentThread() : before;
            engine.Begin(shot);
            engine.Fill(samples);
            engine.Pulse(new PauliError(Syndrome.X, 1));
            engine.StartReadout();
            engine.Fill(samples);
            engine.Decode(flipGauge: false);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static SimulationModel Noisy(string name) =>
        new(Records.Model(0.5) with { FlipTime = 0.3 }, NoiseModel.Depolarising(0.1) with { Relaxation = 0.05 })
        {
            Code = Code.All.Single(code => code.Name == name),
        };

    private static (List<float> Samples, ErrorHistory Errors, ShotOutcome Outcome) Run(IShotEngine engine, ulong shot, int cut)
    {
        List<float> samples = [];
        for (engine.Begin(shot); engine.Tick < 2 * Storage;)
        {
            if (engine.Tick == Storage)
            {
                engine.StartReadout();
            }

            samples.AddRange(engine.Take(cut, engine is BitFlipEngine ? 2 : 12));
        }

        return (samples, engine.Errors, engine.Decode(flipGauge: false));
    }
}
