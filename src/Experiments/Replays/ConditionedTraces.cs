using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Recordings;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Experiments.Replays;

/// <summary>
/// Stored shots as the detector sees them: a row for each of its steps, and on at the same period through the readout.
/// A step that lacks a tick, because a sample was no number, is NaN.
/// </summary>
internal sealed class ConditionedTraces : TraceSource
{
    private readonly TraceSource raw;
    private readonly MonitorSettings settings;

    private ConditionedTraces(TraceSource raw, MonitorSettings settings)
    {
        this.raw = raw;
        this.settings = settings;
    }

    /// <summary>The rig's tick that the first row begins with.</summary>
    public long FirstTick { get; private init; }

    /// <param name="raw">Stays the caller's to dispose.</param>
    /// <param name="settings">The monitor's.</param>
    public static ConditionedTraces Of(TraceSource raw, MonitorSettings settings)
    {
        long skipped = new ShotConditioner(settings, (_, _) => { }).SkippedTicks;
        long steps = (raw.Ticks - skipped) / settings.Input.Decimate;
        if (steps <= 0)
        {
            throw new InputException($"The shots of {raw.Name} have {raw.Ticks:N0} ticks, and the detector's first step needs "
                + $"{skipped + settings.Input.Decimate:N0}. Check input.blank, input.delay and input.decimate.");
        }

        return new ConditionedTraces(raw, settings)
        {
            Name = raw.Name,
            Reading = raw.Reading,
            Shots = raw.Shots,
            Ticks = steps,
            Columns = settings.Code.ChannelCount,
            Type = SampleType.F32,
            Ragged = raw.Ragged,
            FirstTick = skipped,
        };
    }

    public override TraceReader OpenReader() => new Reader(this);

    public override void Dispose()
    {
    }

    // A recording has the rig's own marks.
    private long? ReadoutFrom(long shot) =>
        raw is RecordedTraces recording ? recording.Survey.Shots[(int)shot].ReadoutFrom : (long?)settings.StorageTicks;

    /// <summary>The front end has a memory, so this only goes forward, and starts again to go back.</summary>
    private sealed class Reader(ConditionedTraces source) : TraceReader
    {
        private readonly TraceReader raw = source.raw.OpenReader();
        private readonly int decimate = source.settings.Input.Decimate;
        private readonly List<float> rows = [];
        private readonly double[] sums = new double[source.Columns];
        private ShotConditioner? conditioner;
        private long openShot;
        private ulong number;
        private bool ended;

        // The steps in `rows`, and the ticks that are summed of the next.
        private long firstStep;
        private long endStep;
        private int summed;

        public override Block Read(long shot, long first)
        {
            if (conditioner is null || shot < openShot || (shot == openShot && first < firstStep))
            {
                conditioner = new ShotConditioner(source.settings, Take);
                openShot = -1;
                ended = true;
            }

            MoveTo(shot);
            while (!ended && endStep <= first)
            {
                LoadBlock();
            }

            var wanted = CollectionsMarshal.AsSpan(rows)[((int)(Math.Min(first, endStep) - firstStep) * sums.Length)..];
            var data = MemoryMarshal.AsBytes(wanted);
            return new Block { Shot = number, First = (ulong)first, Type = SampleType.F32, Data = data, Last = ended };
        }

        // Tracked offsets come from all the shots before.
        private void MoveTo(long shot)
        {
            bool inOrder = source.settings.Input.RemembersShots;
            while (openShot < shot)
            {
                while (inOrder && !ended)
                {
                    LoadBlock();
                }

                openShot = inOrder ? openShot + 1 : shot;
                conditioner!.BeginShot(source.ReadoutFrom(openShot));
                ended = false;
                firstStep = 0;
                endStep = 0;
                BeginStep();
            }
        }

        private void LoadBlock()
        {
            rows.Clear();
            firstStep = endStep;
            var block = raw.Read(openShot, conditioner!.Ticks);
            conditioner.Add(block);
            EndStepsBefore(conditioner.Ticks);
            number = block.Shot;
            ended = block.Last;
        }

        private void Take(long firstTick, Signals signals)
        {
            for (int index = 0; index < signals.Length; index++)
            {
                EndStepsBefore(firstTick + index);
                summed++;
                for (int channel = 0; channel < sums.Length; channel++)
                {
                    sums[channel] += signals[channel][index];
                }
            }
        }

        private void EndStepsBefore(long tick)
        {
            for (; source.FirstTick + ((endStep + 1) * decimate) <= tick; endStep++)
            {
                foreach (double sum in sums)
                {
                    rows.Add(summed == decimate ? (float)(sum / decimate) : float.NaN);
                }

                BeginStep();
            }
        }

        private void BeginStep()
        {
            Array.Clear(sums);
            summed = 0;
        }
    }
}
