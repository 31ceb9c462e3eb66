using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;
using SyndromeMonitor.Storage.Writers;

namespace SyndromeMonitor.Pipeline.Replay;

/// <summary>
/// The detector's values at every tick in which it works, as a .npy file. Ticks that it never reached hold NaN.
/// </summary>
internal sealed class CorrelatorFile(string path) : IDisposable
{
    private NpyWriter? writer;
    private long ticks;
    private int columns;
    private long shotsBefore;
    private long shotsOfSource;

    public IReadOnlyList<string> ColumnNames { get; private set; } = [];

    /// <summary>Makes room for a source's shots, after those of the sources before it.</summary>
    public void Add(TraceSource source, MonitorSettings settings)
    {
        // The detector of a correcting code goes on through the readout.
        ulong? watched = settings.StorageTicks + (settings.Code.Corrects ? settings.ReadoutTicks : 0);
        long storage = (long)Math.Min(watched ?? ulong.MaxValue, (ulong)source.Ticks);
        var names = settings.Predict().RowNames;
        if (writer is null)
        {
            ticks = storage;
            columns = names.Count;
            ColumnNames = names;
            writer = new NpyWriter(path, SampleType.F32, ticks, columns);
        }
        else if (storage != ticks)
        {
            throw new InputException(
                $"{source.Name} has {storage:N0} ticks of storage, and the shots already in {path} have {ticks:N0}. " +
                "Replay it by itself.");
        }
        else if (!names.SequenceEqual(ColumnNames))
        {
            throw new InputException($"{source.Name} has another detector than the files before it. Replay it by itself.");
        }

        shotsBefore += shotsOfSource;
        shotsOfSource = source.Shots;
    }

    /// <summary>
    /// A recording's shots are known only once it is replayed, since those that lost their first ticks count too.
    /// </summary>
    public void SetShots(long shots) => shotsOfSource = shots;

    public RowWriter Attach(ShotDecoder decoder)
    {
        var rows = new RowWriter(this, decoder);
        decoder.WaveformSink = rows;
        decoder.WaveformPastVerdict = true;
        return rows;
    }

    public void Dispose() => writer?.Dispose();

    /// <summary>Writes the rows of consecutive shots that one decoder is given.</summary>
    public sealed class RowWriter(CorrelatorFile file, ShotDecoder decoder) : IWaveformSink
    {
        private readonly float[] buffer = new float[1 << 16];
        private int held;

        /// <summary>The next row, counted through the whole file.</summary>
        private long row;

        /// <summary>The shot's place in the file, less the decoder's count of shots.</summary>
        private long shift;

        public void Begin(long shot)
        {
            row = (file.shotsBefore + shot) * file.ticks;
            shift = file.shotsBefore + shot - decoder.Counters.Shots - 1;
        }

        /// <summary>Completes the shots before this one.</summary>
        public void End(long shot)
        {
            SkipTo((file.shotsBefore + shot) * file.ticks);
            Flush();
        }

        public void AddSteps(ulong firstTick, int ticksPerStep, int rows, Signals values)
        {
            long start = (decoder.Counters.Shots + shift) * file.ticks;
            long end = start + file.ticks;
            SkipTo(Math.Min(end, start + (long)firstTick + 1 - ticksPerStep));
            for (int step = 0; step < values.Length; step++)
            {
                for (long until = Math.Min(end, start + (long)firstTick + 1 + (long)step * ticksPerStep); row < until;)
                {
                    var next = NextRow();
                    for (int column = 0; column < next.Length; column++)
                    {
                        next[column] = values[column][step];
                    }
                }
            }
        }

        private void SkipTo(long wanted)
        {
            while (row < wanted)
            {
                NextRow().Fill(float.NaN);
            }
        }

        private Span<float> NextRow()
        {
            if (held + file.columns > buffer.Length)
            {
                Flush();
            }

            row++;
            held += file.columns;
            return buffer.AsSpan(held - file.columns, file.columns);
        }

        private void Flush()
        {
            file.writer!.WriteAt<float>(0, row - held / file.columns, buffer.AsSpan(0, held));
            held = 0;
        }
    }
}
