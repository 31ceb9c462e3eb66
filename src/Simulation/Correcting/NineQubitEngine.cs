namespace SyndromeMonitor.Simulation;

/// <summary>
/// The nine-qubit code from its four gauge qubits alone, which is exact under Pauli errors. Relaxation acts as its Pauli twirl.
/// </summary>
internal sealed class NineQubitEngine : IShotEngine
{
    private const int Channels = GridBatch.Channels;
    private readonly Code code;
    private readonly ulong seed;
    private readonly PauliFrame frame;
    private readonly ShotPrefetcher<GridGroup>? prefetcher;

    // For the storage that was not made ahead. It does the work of 16 shots for the one in its lane.
    private readonly GridBatch rest;
    private readonly WhiteLevels readout;
    private SplitMix readoutSeeds;
    private bool isReadingOut;

    // The Z channels that a readout would find at −1 now, if there had been no error.
    private ChannelSet negative;

    /// <param name="model">Of the nine-qubit code.</param>
    /// <param name="seed">Fixes every shot.</param>
    /// <param name="ticksAhead">So many ticks of each shot's storage are made ahead. It changes no sample.</param>
    public NineQubitEngine(SimulationModel model, ulong seed, int ticksAhead)
    {
        this.seed = seed;
        code = model.Code;
        frame = new PauliFrame(model.Noise.Twirled(code.Qubits), model.Measurement, code);
        prefetcher = ticksAhead > 0 ? new(() => new GridGroup(model.Measurement, StorageSeed, ticksAhead)) : null;
        rest = new GridBatch(model.Measurement);
        readout = new WhiteLevels(model.Measurement, Channels);
        Begin(0);
    }

    public long Tick => frame.Tick;

    public ErrorHistory Errors => frame.Errors;

    public PauliString Net => frame.Net;

    public Action<PauliError, long>? OnError { get => frame.OnError; set => frame.OnError = value; }

    private ulong StorageSeed => ~seed;

    public void Begin(ulong shot)
    {
        readoutSeeds = SplitMix.For(seed, shot);
        frame.Begin(ref readoutSeeds);
        isReadingOut = false;
        negative = default;
        if (prefetcher is null)
        {
            rest.Begin(StorageSeed, shot);
        }
        else
        {
            prefetcher.Begin(shot);
        }
    }

    public void Fill(Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % Channels, 0);
        if (isReadingOut)
        {
            readout.Fill(samples);
        }
        else
        {
            Simulate(samples[TakeReady(samples)..]);
        }

        frame.Apply(samples);
    }

    public void Inject(PauliError error) => frame.Inject(error);

    public void Pulse(PauliError pulse) => frame.Pulse(pulse);

    // The Z channels commute, so each keeps its value from here on.
    public void StartReadout()
    {
        if (!isReadingOut)
        {
            readout.Begin(readoutSeeds, code.ZChannels, negative);
            isReadingOut = true;
        }
    }

    public ShotOutcome Decode(bool flipGauge) =>
        ShotOutcome.Voted(code, Net) with { Negative = new ChannelSet(negative.Bits ^ frame.Flipped.Bits) & code.ZChannels };

    // Gives the number of samples that were made ahead.
    private int TakeReady(Span<float> samples)
    {
        if (prefetcher is null || Tick >= prefetcher.Current.Ticks || samples.IsEmpty)
        {
            return 0;
        }

        var group = prefetcher.Current;
        int ticks = Math.Min(group.Ticks - (int)Tick, samples.Length / Channels);
        prefetcher.CopyTo((int)Tick, samples[..(Channels * ticks)]);
        negative = group.NegativeAfter((int)Tick + ticks - 1, prefetcher.Lane);
        if (Tick + ticks == group.Ticks)
        {
            rest.Continue(group.Batch);
        }

        return Channels * ticks;
    }

    private void Simulate(Span<float> samples)
    {
        int lane = prefetcher?.Lane ?? 0;
        for (int index = 0; index < samples.Length; index += Channels)
        {
            rest.Next();
            rest.CopyTo(lane, samples[index..]);
        }

        negative = samples.IsEmpty ? negative : new ChannelSet(rest.Negative[lane]);
    }
}
