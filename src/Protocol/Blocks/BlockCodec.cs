using System.Buffers;
using MessagePack;

namespace SyndromeMonitor.Protocol;

/// <summary>Blocks to and from their MessagePack form, without allocating.</summary>
public static class BlockCodec
{
    /// <summary>Reads a frame. The samples stay where they are. Only its pulses, if it has any, are put in a new array.</summary>
    /// <returns><see cref="FaultCause.None"/>, or why the frame is no block.</returns>
    public static FaultCause Read(ReadOnlyMemory<byte> frame, out Block block)
    {
        var bytes = frame.Span;
        var fault = BlockShape.Parse(bytes, out var shape);
        block = shape.Read(bytes) with { Applied = shape.Pulses == 0 ? [] : shape.ReadPulses(bytes, new Pulse[shape.Pulses]) };
        return fault;
    }

    /// <summary>Appends a block to <paramref name="output"/>.</summary>
    public static void Write(in Block block, IBufferWriter<byte> output)
    {
        bool planar = block.Layout != SampleLayout.Interleaved;
        bool readout = block.Phase != ShotPhase.Storage;
        bool pulses = !block.Applied.IsEmpty;
        var writer = new MessagePackWriter(output);
        writer.WriteMapHeader(5 + MapWriter.Count(planar, readout, block.Last, block.Lost, block.Sent.HasValue, pulses));
        writer.Entry("v"u8, (ulong)Wire.Version);
        writer.Entry("shot"u8, block.Shot);
        writer.Entry("first"u8, block.First);
        writer.Entry("dtype"u8, WireNames.Types.Utf8(block.Type));
        writer.Entry("layout"u8, planar ? WireNames.Layouts.Utf8(block.Layout) : default);
        writer.Entry("phase"u8, readout ? WireNames.Phases.Utf8(block.Phase) : default);
        writer.Entry("last"u8, block.Last);
        writer.Entry("lost"u8, block.Lost);
        writer.Entry("sent"u8, block.Sent);
        if (pulses)
        {
            writer.WriteString("applied"u8);
            PulseCodec.Write(block.Applied, ref writer);
        }

        writer.WriteString("data"u8);
        writer.Write(block.Data);
        writer.Flush();
    }
}
