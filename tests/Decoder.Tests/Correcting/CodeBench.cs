using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder.Tests;

/// <summary>A decoder of any code, what it gave, and a rig that sends it whole shots.</summary>
internal sealed class CodeBench : IDecoderSink
{
    private readonly MonitorSettings settings;
    private ulong shot;

    public CodeBench(MonitorSettings settings)
    {
        this.settings = settings;
        Decoder = new ShotDecoder(settings, this);
    }

    public ShotDecoder Decoder { get; }

    public List<Command> Commands { get; } = [];

    public List<Notice> Notices { get; } = [];

    public int BlockTicks { get; init; } = 100;

    public Command Verdict => Assert.Single(Commands, command => command.IsVerdict);

    public List<Command> Verdicts => Commands.FindAll(command => command.IsVerdict);

    public List<Command> Corrections => Commands.FindAll(command => command.Kind == CommandKind.Correct);

    public static Code Named(string name) => Code.All.Single(code => code.Name == name);

    public static PauliString Pauli(string names) => names.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Aggregate(default(PauliString), (all, name) => all * PauliString.On(name[1] - '0', Enum.Parse<Syndrome>(name[..1])));

    /// <summary>
    /// Interleaved ticks of 0.1 τm whose channels stand at +1 under white noise, until errors such as ("X1", 500) flip them. That
    /// is all there is to three qubits, and to the Z channels of a readout.
    /// </summary>
    public static float[] Still(Code code, int seed, int ticks, params (string Error, int Tick)[] errors)
    {
        int channels = code.ChannelCount;
        float[] record = Bench.Noise(new Random(seed), (ticks * channels / 4) + 1)[..(ticks * channels)];
        ChannelSet minus = default;
        for (int tick = 0; tick < ticks; tick++)
        {
            foreach (var error in errors.Where(error => error.Tick == tick))
            {
                minus = new ChannelSet(minus.Bits ^ code.Flipped(Pauli(error.Error)).Bits);
            }

            for (int channel = 0; channel < channels; channel++)
            {
                record[(tick * channels) + channel] += minus.Contains(channel) ? -1 : 1;
            }
        }

        return record;
    }

    /// <summary>Sends a shot. Ticks past the storage time are marked readout, and each pulse comes with its tick.</summary>
    public CodeBench Feed(float[] record, params Pulse[] pulses)
    {
        int ticks = record.Length / settings.Input.Columns;
        int storage = (int?)settings.StorageTicks ?? ticks;
        for (int first = 0, end; first < ticks; first = end)
        {
            end = Math.Min(first + BlockTicks, first < storage ? Math.Min(storage, ticks) : ticks);
            ulong from = (ulong)first;
            ulong to = (ulong)end;
            Decoder.Accept(Part(record, first, end) with
            {
                Phase = first < storage ? ShotPhase.Storage : ShotPhase.Readout,
                Last = end == ticks,
                Applied = Array.FindAll(pulses, pulse => pulse.Tick >= from && pulse.Tick < to),
            });
        }

        shot++;
        return this;
    }

    public CodeBench Feed(IEnumerable<float[]> records) => records.Aggregate(this, (bench, record) => bench.Feed(record));

    /// <summary>A block of the next shot, without any mark.</summary>
    public Block Part(float[] record, int from, int to) => new()
    {
        Shot = shot,
        First = (ulong)from,
        Type = SampleType.F32,
        Data = MemoryMarshal.AsBytes(record.AsSpan((settings.Input.Columns * from)..(settings.Input.Columns * to))),
    };

    public void Send(in Command command) => Commands.Add(command);

    public void Note(in Notice notice) => Notices.Add(notice);
}
