using System.Buffers;
using System.Runtime.InteropServices;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Recordings;

public sealed class RecordedTracesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Shots_come_interleaved_in_any_order_whatever_the_layout_and_type_of_their_blocks()
    {
        using var source = Open(
            Frame<short>(7, 0, SampleType.I16, [1, 2, 3, 4]),
            Frame<short>(7, 1, SampleType.I16, []),
            Frame<short>(7, 1, SampleType.I16, [5, 9, 6, 10, 7, 11, 8, 12], SampleLayout.Planar),
            Frame<float>(7, 0, SampleType.F32, [0.5f, 1.5f, 2.5f, 3.5f]));
        var reader = source.OpenReader();

        Assert.Equal((2, 3, true, SampleType.F64), (source.Shots, source.Ticks, source.Ragged, source.Type));
        Assert.Equal([0.5, 1.5, 2.5, 3.5], Samples<double>(reader, 1, 0));
        Assert.Equal([9, 10, 11, 12], Samples<double>(reader, 0, 2));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], Samples<double>(reader, 0, 0));
        Assert.Equal(7ul, reader.Read(1, 0).Shot);
    }

    [Fact]
    public void A_shot_ends_at_a_gap_a_bad_frame_or_a_hole()
    {
        static byte[] Tick(ulong shot, ulong first) =>
            Frame<short>(shot, first, SampleType.I16, [(short)shot, (short)first, 0, 0]);
        using var source = Open(Tick(1, 0), Tick(1, 2), Tick(2, 0), [0xC1], Tick(2, 1), Tick(3, 0), null, Tick(3, 1), Tick(4, 5));
        var reader = source.OpenReader();

        Assert.Equal((3, 1, 5, SampleType.I16), (source.Shots, source.Ticks, source.Survey.UnusedFrames, source.Type));
        Assert.Equal([3, 0, 0, 0], Samples<short>(reader, 2, 0));
        Assert.Contains(("Shots", "3, numbered 1 to 3"), source.Survey.Facts());
    }

    [Fact]
    public void A_recording_without_a_shot_is_refused() =>
        Assert.Contains("holds no shot", Assert.Throws<InputException>(() => Open([[1]])).Message);

    private static byte[] Frame<T>(ulong shot, ulong first, SampleType type, T[] samples, SampleLayout layout = default)
        where T : unmanaged
    {
        var frame = new ArrayBufferWriter<byte>();
        BlockCodec.Write(new Block
        {
            Shot = shot,
            First = first,
            Type = type,
            Layout = layout,
            Data = MemoryMarshal.AsBytes<T>(samples)
        }, frame);
        return frame.WrittenSpan.ToArray();
    }

    private static List<T> Samples<T>(TraceReader reader, long shot, long first)
        where T : unmanaged
    {
        List<T> samples = [];
        for (bool last = false; !last;)
        {
            var block = reader.Read(shot, first + (samples.Count / 4));
            samples.AddRange(MemoryMarshal.Cast<byte, T>(block.Data));
            last = block.Last;
        }

        return samples;
    }

    /// <summary>A null frame is one that was lost.</summary>
    private RecordedTraces Open(params byte[]?[] frames)
    {
        using (var writer = new RecordingWriter(File.Create(folder.PathOf("run.smr")), "", DateTimeOffset.UnixEpoch))
        {
            foreach (var (index, frame) in frames.Index().Where(entry => entry.Item is not null))
            {
                writer.Append(RecordKind.Frame, index + 1, 0, frame);
            }
        }

        return RecordedTraces.Open(folder.PathOf("run.smr"), columns: 4, _ => { });
    }
}
