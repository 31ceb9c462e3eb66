using SyndromeMonitor.Filters;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>Streams stretches of a recording through the monitor's own front end, as often as needed.</summary>
internal sealed class StretchReader(TraceSource source, CancellationToken cancellation)
{
    // The health window. The checks are off, but offset tracking updates once in each.
    private const int WindowSteps = 256;

    // Two, because I and Q are surveyed side by side.
    private readonly TraceReader?[] readers = new TraceReader?[2];

    public TraceSource Source => source;

    public TraceReader Reader => readers[0] ??= source.OpenReader();

    public CancellationToken Cancellation => cancellation;

    /// <summary>The steps in chunks, each valid until the next. Every stretch gives at least one, which may be empty.</summary>
    public IEnumerable<(bool Starts, Signals Steps)> Steps(InputSettings input, IEnumerable<Stretch> stretches, int reader = 0)
    {
        double window = Math.Min(WindowSteps * input.StepPeriod, input.OffsetTracking / 8 ?? double.MaxValue);
        var front = new FrontEnd(
            input with { Blank = 0 }, new HealthSettings { Enabled = false }, input.StepPeriod, window, VectorWidth.Auto);
        byte[] bytes = [];
        foreach (var stretch in stretches)
        {
            front.BeginShot();
            for (long first = stretch.First; first < stretch.End;)
            {
                int ticks = Copy(readers[reader] ??= source.OpenReader(), stretch, first, ref bytes);
                for (int position = 0, count; position < ticks; position += count)
                {
                    count = ticks - position;
                    var steps = front.Read(
                        new RawSamples(bytes, source.Type, planar: false, ticks), position, ref count, out var fault);
                    front.TryEndWindow(out _);
                    if (fault.Found)
                    {
                        throw new InputException(
                            $"{source.Name} has an absurd sample in shot {stretch.Shot}, at tick {first + position + count}.");
                    }

                    yield return (first + position == stretch.First, steps);
                }

                first += ticks;
            }

            front.CheckRest();
        }
    }

    /// <summary>The mean of each slice of so many ticks.</summary>
    public Slices Means(InputSettings input, IEnumerable<Stretch> stretches, int sliceTicks) =>
        new(Steps(input with { Decimate = sliceTicks }, stretches), input.Code.ChannelCount);

    // A block cannot be held across a yield.
    private int Copy(TraceReader reader, Stretch stretch, long first, ref byte[] bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        var data = reader.Read(stretch.Shot, first).Data;
        data = data[..(int)Math.Min(data.Length, (stretch.End - first) * source.TickBytes)];
        bytes = bytes.Length < data.Length ? new byte[data.Length] : bytes;
        data.CopyTo(bytes);
        return data.Length > 0
            ? data.Length / source.TickBytes
            : throw new InputException($"{source.Name} changed while it was read.");
    }
}
