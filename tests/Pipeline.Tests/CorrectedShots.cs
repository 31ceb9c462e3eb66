using System.Buffers;
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests;

/// <summary>
/// Shots of a correcting code at the default τm of ten ticks, with an X error on the middle row. The channels of each
/// stabilizer are telegraph signals that flip in pairs, so that their product keeps its sign.
/// </summary>
internal static class CorrectedShots
{
    public const int ErrorTick = 400;
    public const int PulseTick = 2050;
    public const int StorageTicks = 2400;
    private const int BlockTicks = 200;
    private const double PairFlipsPerTick = 0.04;

    public static Code CodeOf(string name) => Code.All.Single(code => code.Name == name);

    public static PauliError Error(Code code) => new(Syndrome.X, 1 + code.GridColumns);

    public static MonitorSettings Settings(Code code, DetectorKind kind) => MonitorSettings.For(code) with
    {
        Measurement = new() { Efficiency = 1 },
        Detector = new() { Kind = kind, FalseAlarmRate = 10 },
        Shot = new() { Storage = StorageTicks * 100e-9 },
    };

    /// <param name="code">Whose channels they have.</param>
    /// <param name="shot">Its number, and the seed.</param>
    /// <param name="pulses">Whether the rig undoes the error at <see cref="PulseTick"/>.</param>
    public static IEnumerable<byte[]> Frames(Code code, int shot, bool pulses)
    {
        float[] samples = Samples(code, new Random(shot), pulses);
        int ticks = samples.Length / code.ChannelCount;
        for (int first = 0; first < ticks; first += BlockTicks)
        {
            bool holdsPulse = pulses && first / BlockTicks == PulseTick / BlockTicks;
            var block = new Block
            {
                Shot = (ulong)shot,
                First = (ulong)first,
                Type = SampleType.F32,
                Data = MemoryMarshal.AsBytes(samples.AsSpan(first * code.ChannelCount, BlockTicks * code.ChannelCount)),
                Phase = first < StorageTicks ? ShotPhase.Storage : ShotPhase.Readout,
                Last = first + BlockTicks == ticks,
                Applied = holdsPulse ? new[] { new Pulse(Syndrome.X, Error(code).Qubit, PulseTick) } : [],
            };
            var frame = new ArrayBufferWriter<byte>();
            BlockCodec.Write(block, frame);
            yield return frame.WrittenSpan.ToArray();
        }
    }

    private static float[] Samples(Code code, Random random, bool pulses)
    {
        int[][] stabilizers = [.. code.Stabilizers.ToArray().Select(stabilizer => stabilizer.Channels.Members)];
        uint minus = 0;
        List<float> samples = [];
        for (int tick = 0; tick < StorageTicks + (code.HasReadout ? BlockTicks : 0); tick++)
        {
            minus ^= tick == ErrorTick || (pulses && tick == PulseTick) ? code.Flipped(Error(code).Operator).Bits : 0;
            foreach (int[] channels in stabilizers.Where(_ => tick < StorageTicks && random.NextDouble() < PairFlipsPerTick))
            {
                int spared = random.GetItems(channels, 1)[0];
                minus ^= (uint)channels.Where(channel => channel != spared).Sum(channel => 1 << channel);
            }

            for (int channel = 0; channel < code.ChannelCount; channel++)
            {
                bool isOn = tick < StorageTicks || code.ZChannels.Contains(channel);
                double noise = Math.Sqrt(-20 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
                int sign = new ChannelSet(minus).Contains(channel) ? -1 : 1;
                samples.Add((float)(noise + (isOn ? sign : 0)));
            }
        }

        return [.. samples];
    }
}
