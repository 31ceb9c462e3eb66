namespace SyndromeMonitor.Simulation;

/// <summary>
/// The three-qubit code in a basis state, which is exact: measuring its parities does not disturb it, and an error or a decay
/// takes it to another basis state.
/// </summary>
internal sealed class BitFlipEngine : IShotEngine
{
    private readonly Code code;
    private readonly ulong seed;
    private readonly PauliFrame frame;
    private readonly WhiteLevels parities;

    public BitFlipEngine(SimulationModel model, ulong seed)
    {
        this.seed = seed;
        code = model.Code;
        frame = new PauliFrame(model.Noise, model.Measurement, code, model.Initial);
        parities = new WhiteLevels(model.Measurement, code.ChannelCount);
        Begin(0);
    }

    public long Tick => frame.Tick;

    public ErrorHistory Errors => frame.Errors;

    public PauliString Net => frame.Net;

    public Action<PauliError, long>? OnError { get => frame.OnError; set => frame.OnError = value; }

    public void Begin(ulong shot)
    {
        var seeds = SplitMix.For(seed, shot);
        frame.Begin(ref seeds);
        parities.Begin(seeds, code.AllChannels, negative: default);
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % code.ChannelCount, 0);
        parities.Fill(samples);
        frame.Apply(samples);
    }

    public void Inject(PauliError error) => frame.Inject(error);

    public void Pulse(PauliError pulse) => frame.Pulse(pulse);

    // There is no X channel to turn off.
    public void StartReadout()
    {
    }

    public ShotOutcome Decode(bool flipGauge) => ShotOutcome.Voted(code, Net) with { Negative = frame.Flipped };
}
