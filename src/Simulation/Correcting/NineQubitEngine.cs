namespace SyndromeMonitor.Simulation;

/// <summary>
/// The nine-qubit code from its four gauge qubits alone, which is exact under Pauli errors. Relaxation acts as its Pauli twirl.
/// </summary>
internal sealed class NineQubitEngine : IShotEngine
{
    private readonly Code code;
    private readonly ulong seed;
    private readonly PauliFrame frame;
    private readonly GridBatch storage;
    private readonly WhiteLevels readout;
    private SplitMix readoutSeeds;
    private bool isReadingOut;

    public NineQubitEngine(SimulationModel model, ulong seed)
    {
        this.seed = seed;
        code = model.Code;
        frame = new PauliFrame(model.Noise.Twirled(code.Qubits), model.Measurement.TickPeriod, code);
        storage = new GridBatch(model.Measurement);
        readout = new WhiteLevels(model.Measurement, code.ChannelCount);
        Begin(0);
    }

    public long Tick => frame.Tick;

    public ErrorHistory Errors => frame.Errors;

    public PauliString Net => frame.Net;

    public Action<PauliError, long>? OnError { get => frame.OnError; set => frame.OnError = value; }

    public void Begin(ulong shot)
    {
        readoutSeeds = SplitMix.For(seed, shot);
        frame.Begin(ref readoutSeeds);
        storage.Begin(~seed, shot);
        isReadingOut = false;
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % code.ChannelCount, 0);
        if (isReadingOut)
        {
            readout.Fill(samples);
        }
        else
        {
            for (int index = 0; index < samples.Length; index += code.ChannelCount)
            {
                storage.Next();
                storage.CopyTo(0, samples.Slice(index, code.ChannelCount));
            }
        }

        frame.Apply(samples);
    }

    public void Inject(PauliError error) => frame.Inject(error);

    public void Pulse(PauliError pulse) => frame.Pulse(pulse);

    public void StartReadout()
    {
        if (!isReadingOut)
        {
            readout.Begin(readoutSeeds, code.ZChannels, storage.Negative(0));
            isReadingOut = true;
        }
    }

    public ShotOutcome Decode(bool flipGauge) =>
        ShotOutcome.Voted(code, Net) with { Negative = new ChannelSet(storage.Negative(0).Bits ^ frame.Flipped.Bits) & code.ZChannels };
}
