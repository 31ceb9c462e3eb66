using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Traces;

/// <summary>Stored shots, whatever their format. Any shot can be read at any time, and by several threads at once.</summary>
internal abstract class TraceSource : IDisposable
{
    /// <summary>The file or files, for messages.</summary>
    public required string Name { get; init; }

    /// <summary>Which arrays and axes were taken, so that the user can check it.</summary>
    public required string Reading { get; init; }

    public required long Shots { get; init; }

    /// <summary>The length of the longest shot.</summary>
    public required long Ticks { get; init; }

    /// <summary>The samples in a tick: one for each channel, or I then Q of each.</summary>
    public required int Columns { get; init; }

    /// <summary>The type of every block: the file's own where the wire has it, else one that holds its values.</summary>
    public required SampleType Type { get; init; }

    /// <summary>Whether the file names its channels. They then come in <see cref="TraceOptions.ChannelOrder"/>.</summary>
    public bool NamedChannels { get; init; }

    /// <summary>The sample period, where the file states one.</summary>
    public StatedPeriod? Period { get; init; }

    /// <summary>What the user should know of the file, though it can be read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Other files that it leads to, and reads.</summary>
    public IReadOnlyList<string> LinkedFiles { get; init; } = [];

    /// <summary>Whether some shots are shorter than <see cref="Ticks"/>.</summary>
    public bool Ragged { get; init; }

    /// <summary>Threads should take shots in aligned groups of this many, which are read together.</summary>
    public long ShotsPerRead { get; init; } = 1;

    /// <summary>How many readers are worth having at once.</summary>
    public int MaxReaders { get; init; } = int.MaxValue;

    public int TickBytes => Columns * Type.Size();

    /// <summary>What the rig applied during a shot, in the order of time. Only a recording knows of any.</summary>
    public virtual Pulse[] PulsesOf(long shot) => [];

    /// <summary>Those of them that a rig would report in a block of these ticks.</summary>
    public ReadOnlySpan<Pulse> PulsesIn(long shot, long first, long ticks)
    {
        var pulses = PulsesOf(shot);
        int From(long tick) =>
            Array.FindIndex(pulses, pulse => pulse.Tick >= (ulong)tick) is >= 0 and var at ? at : pulses.Length;
        return pulses.AsSpan(From(first)..From(first + ticks));
    }

    /// <summary>How many there are in so many shots, from the first given.</summary>
    public long CountPulses(long first, long shots)
    {
        long pulses = 0;
        for (long shot = first; shot < first + shots; shot++)
        {
            pulses += PulsesOf(shot).Length;
        }

        return pulses;
    }

    /// <summary>A reader for one thread. It lives as long as this source.</summary>
    public abstract TraceReader OpenReader();

    public abstract void Dispose();
}

/// <summary>Reads shots block by block, in memory that does not depend on their size.</summary>
internal abstract class TraceReader
{
    /// <summary>
    /// The ticks of a shot from <paramref name="first"/> on, as many as are at hand: interleaved, with no phase or pulse marked,
    /// and with <see cref="Block.Last"/> at the shot's end. The data is valid until the next call.
    /// </summary>
    public abstract Block Read(long shot, long first);
}
