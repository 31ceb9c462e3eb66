using System.Buffers;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using SyndromeMonitor.Codes;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Benchmarks;

/// <summary>The whole decoder at its default settings, with every check on, taking frames that are in the cache.</summary>
internal sealed class DecoderTiming : IDecoderSink
{
    private const int BankTicks = 1 << 16;
    private const int Gain = 1024;
    private static readonly TimeSpan PassLength = TimeSpan.FromMilliseconds(30);
    private readonly List<ReadOnlyMemory<byte>> frames = [];
    private readonly ShotDecoder decoder;
    private readonly Code code;
    private bool allDecoded;

    /// <param name="name">
    /// Detector, width, dtype, and the ticks in a block and in a shot: "bayes auto i16 64 2048". A code may follow, and then a
    /// false-alarm rate.
    /// </param>
    private DecoderTiming(string name)
    {
        string[] words = name.Split(' ');
        var detector = new DetectorSettings
        {
            Kind = Enum.Parse<DetectorKind>(words[0], ignoreCase: true),
            VectorWidth = Enum.Parse<VectorWidth>(words[1], ignoreCase: true),
            FalseAlarmRate = words.Length > 6 ? double.Parse(words[6], CultureInfo.InvariantCulture) : null,
        };
        var type = Enum.Parse<SampleType>(words[2], ignoreCase: true);
        int blockTicks = int.Parse(words[3], CultureInfo.InvariantCulture);
        int shotTicks = int.Parse(words[4], CultureInfo.InvariantCulture);
        code = words.Length > 5 ? Code.All.Single(known => known.Name == words[5]) : Code.BaconShor4;
        decoder = new ShotDecoder(new MonitorSettings { Input = new() { Code = code, Gain = Gain }, Detector = detector }, this);

        // After an alarm the decoder would skip the rest of the shot, so a bank that has one is made again.
        for (ulong seed = 1; !allDecoded; seed++)
        {
            Fill(seed, type, blockTicks, shotTicks);
            allDecoded = true;
            Play();
        }
    }

    /// <summary>Reads the name of a case from each line, times one pass of it, and prints million ticks a second.</summary>
    public static void Serve()
    {
        var cases = new Dictionary<string, DecoderTiming>();
        while (Console.ReadLine() is { } name)
        {
            cases[name] = cases.GetValueOrDefault(name) ?? new DecoderTiming(name);
            Console.WriteLine(cases[name].Time().ToString("F1", CultureInfo.InvariantCulture));
        }
    }

    public void Send(in Command command) => allDecoded &= command.Kind is CommandKind.Decode or CommandKind.Correct;

    public void Note(in Notice notice) => throw new InvalidOperationException($"A sound shot got {notice}.");

    private double Time()
    {
        long ticks = 0;
        var clock = Stopwatch.StartNew();
        for (; clock.Elapsed < PassLength; ticks += BankTicks)
        {
            Play();
        }

        return allDecoded
            ? ticks / clock.Elapsed.TotalMicroseconds
            : throw new InvalidOperationException("A shot was terminated.");
    }

    private void Play()
    {
        foreach (var frame in frames)
        {
            decoder.Accept(frame);
        }
    }

    private void Fill(ulong seed, SampleType type, int blockTicks, int shotTicks)
    {
        var engine = new SimulationModel(new MeasurementModel(), new NoiseModel()) { Code = code }.CreateEngine(seed);
        float[] signals = new float[code.ChannelCount * blockTicks];
        var bytes = new ArrayBufferWriter<byte>(BankTicks * 8 * code.ChannelCount);
        frames.Clear();
        for (int tick = 0; tick < BankTicks; tick += blockTicks)
        {
            var (shot, first) = Math.DivRem(tick, shotTicks);
            if (first == 0)
            {
                engine.Begin((ulong)shot);
            }

            engine.Fill(signals);
            short[] counts = [.. signals.Select(signal => (short)Math.Round(signal * Gain))];
            int start = bytes.WrittenCount;
            var block = new Block
            {
                Shot = (ulong)shot,
                First = (ulong)first,
                Type = type,
                Layout = type == SampleType.I16 ? SampleLayout.Interleaved : SampleLayout.Planar,
                Data = type == SampleType.I16
                    ? MemoryMarshal.AsBytes<short>(counts)
                    : MemoryMarshal.AsBytes<float>(Planar(counts)),
                Last = first + blockTicks == shotTicks,
                Sent = (1UL << 40) + (ulong)tick,
            };
            BlockCodec.Write(block, bytes);
            frames.Add(bytes.WrittenMemory[start..]);
        }
    }

    private float[] Planar(short[] counts) =>
    [
        .. from channel in Enumerable.Range(0, code.ChannelCount)
           from tick in Enumerable.Range(0, counts.Length / code.ChannelCount)
           select (float)counts[(code.ChannelCount * tick) + channel],
    ];
}
