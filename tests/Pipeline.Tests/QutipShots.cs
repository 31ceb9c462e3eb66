using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Pipeline.Tests;

/// <summary>
/// The QuTiP shots as frames, with the verdicts that the reference gives them. Shot n is the file's shot n mod 8.
/// </summary>
internal static class QutipShots
{
    public const int Count = 8;
    public const int Blocks = 10;
    public const int BlockTicks = 200;
    public const int StorageBlocks = 9;
    private const int BlockBytes = BlockTicks * 4 * sizeof(float);

    private static readonly byte[] Samples =
        File.ReadAllBytes(Repository.PathOf("tests/data/qutip-shots.npy"))[^(Count * Blocks * BlockBytes)..];

    private static readonly JsonElement[] Verdicts =
        [.. File.ReadLines(Repository.PathOf("tests/data/qutip-shots.verdicts.jsonl")).Select(line => JsonElement.Parse(line))];

    public static MonitorSettings Settings { get; } =
        new() { Detector = new() { Integration = 35e-6 }, Shot = new() { Storage = 180e-6 } };

    public static StreamSettings Stream { get; } = new(StorageTicks: StorageBlocks * BlockTicks, ReadoutTicks: BlockTicks);

    /// <summary>A whole shot as bare samples.</summary>
    public static byte[] Raw(int shot) => Samples.AsSpan(shot % Count * Blocks * BlockBytes, Blocks * BlockBytes).ToArray();

    public static byte[] Frame(int shot, int block, bool swapsCables = false)
    {
        byte[] data = Samples.AsSpan(((shot % Count * Blocks) + block) * BlockBytes, BlockBytes).ToArray();
        for (int tick = 0; swapsCables && tick < BlockTicks; tick++)
        {
            MemoryMarshal.Cast<byte, float>(data.AsSpan()).Slice((4 * tick) + 1, 2).Reverse();
        }

        var frame = new ArrayBufferWriter<byte>();
        BlockCodec.Write(
            new Block
            {
                Shot = (ulong)shot,
                First = (ulong)(block * BlockTicks),
                Type = SampleType.F32,
                Data = data,
                Phase = block < StorageBlocks ? ShotPhase.Storage : ShotPhase.Readout,
                Last = block == Blocks - 1,
            },
            frame);
        return frame.WrittenSpan.ToArray();
    }

    public static void AssertIsReference(Command verdict)
    {
        var expected = Verdicts[verdict.Shot % Count];
        Assert.Equal(expected.GetProperty("cmd").GetString(), WireNames.Kinds[verdict.Kind]);
        Assert.Equal(expected.GetProperty("tick").GetUInt64(), verdict.Tick);
    }
}
