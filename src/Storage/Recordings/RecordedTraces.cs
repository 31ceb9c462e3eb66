using System.Collections.Concurrent;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Recordings;

/// <summary>
/// The samples of a recording, shot by shot. A shot ends at its first gap, and its blocks keep the rig's shot number.
/// </summary>
internal sealed class RecordedTraces : TraceSource
{
    private readonly ConcurrentBag<RecordingReader> files = [];

    private RecordedTraces(RecordingSurvey survey) => Survey = survey;

    public RecordingSurvey Survey { get; }

    /// <summary>Reads the whole file once, to find its shots.</summary>
    public static RecordedTraces Open(string path, int columns, Action<double> progress)
    {
        var survey = new RecordingSurvey(path, columns, progress);
        if (survey.Shots.Count == 0)
        {
            throw new InputException($"{path} holds no shot with its first ticks intact. `inspect` shows what it does hold.");
        }

        long longest = survey.Shots.Max(shot => shot.Ticks);
        return new RecordedTraces(survey)
        {
            Name = path,
            Reading = "the shots as received, each up to its end or its first gap"
                + (survey.UnusedFrames > 0 ? $"; {survey.UnusedFrames} frame(s), unreadable or after a gap, are left out" : ""),
            Shots = survey.Shots.Count,
            Ticks = longest,
            Columns = columns,
            Type = survey.Type,
            Ragged = survey.Shots.Any(shot => shot.Ticks < longest),
        };
    }

    public override Pulse[] PulsesOf(long shot) => Survey.Shots[(int)shot].Pulses;

    public override TraceReader OpenReader()
    {
        var file = RecordingReader.Open(Name, _ => { });
        files.Add(file);
        return new Reader(this, file);
    }

    public override void Dispose()
    {
        while (files.TryTake(out var file))
        {
            file.Dispose();
        }
    }

    private sealed class Reader(RecordedTraces source, RecordingReader file) : TraceReader
    {
        private ReadOnlyMemory<byte> frame;
        private long loadedShot = -1;
        private long loadedFirst;
        private long loadedEnd;
        private byte[] converted = [];

        public override Block Read(long shot, long first)
        {
            var place = source.Survey.Shots[(int)shot];
            if (shot != loadedShot || first < loadedFirst)
            {
                file.Seek(place.Start);
                loadedShot = shot;
                loadedFirst = 0;
                loadedEnd = 0;
            }

            while (loadedEnd <= first && loadedEnd < place.Ticks)
            {
                LoadNextFrame();
            }

            BlockCodec.Read(frame, out var block);
            return new Block
            {
                Shot = place.Number,
                First = (ulong)first,
                Type = source.Type,
                Data = Interleave(block)[(int)((Math.Min(first, loadedEnd) - loadedFirst) * source.TickBytes)..],
                Last = loadedEnd == place.Ticks,
            };
        }

        private void LoadNextFrame()
        {
            frame = NextFrame();
            if (BlockCodec.Read(frame, out var block) != FaultCause.None || block.First != (ulong)loadedEnd)
            {
                throw new InputException($"{source.Name} changed while it was being read.");
            }

            loadedFirst = loadedEnd;
            loadedEnd += block.Data.Length / (source.Columns * block.Type.Size());
        }

        /// <summary>Empty at the end of the file.</summary>
        private ReadOnlyMemory<byte> NextFrame()
        {
            while (file.TryRead(out var record))
            {
                if (record.Kind is RecordKind.Frame or RecordKind.Hole)
                {
                    return record.Payload;
                }
            }

            return default;
        }

        private ReadOnlySpan<byte> Interleave(scoped in Block block)
        {
            if (block.Type == source.Type && block.Layout == SampleLayout.Interleaved)
            {
                return block.Data;
            }

            int ticks = (int)(loadedEnd - loadedFirst);
            int size = block.Type.Size();
            int bytes = ticks * source.TickBytes;
            bool planar = block.Layout == SampleLayout.Planar;
            int columnStep = planar ? ticks * size : size;
            int tickStep = planar ? size : source.Columns * size;
            var copy = SampleCopy.For(NumberType.Of(block.Type), source.Type);
            converted = converted.Length < bytes ? new byte[bytes] : converted;
            for (int column = 0; column < source.Columns; column++)
            {
                copy(block.Data[(column * columnStep)..], tickStep, converted.AsSpan(column * source.Type.Size()),
                    source.TickBytes, ticks);
            }

            return converted.AsSpan(0, bytes);
        }
    }
}
