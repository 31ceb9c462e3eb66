using System.Diagnostics.CodeAnalysis;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>One plane of an array, and where its numbers go in a tick.</summary>
/// <param name="Plane">The numbers.</param>
/// <param name="Roles">The meaning of each axis, in the order of storage.</param>
/// <param name="Places">The column for each channel of the plane, and within a channel for I and Q.</param>
internal sealed record TracePart(Plane Plane, Axis[] Roles, int[] Places)
{
    public long Grain(Axis role) => Array.IndexOf(Roles, role) is >= 0 and var axis ? Plane.Data.Grain[axis] : 1;
}

/// <summary>Shots that are held in arrays. They are read in tiles of some shots by some ticks.</summary>
internal sealed class ArrayTraces : TraceSource
{
    // A tile that stays in a core's own cache between the copy from the file and the kernel.
    private const long UsualTileBytes = 256 << 10;
    private const long LargestTileBytes = 16 << 20;
    private const int MaxLargeTiles = 4;
    private readonly List<IDisposable> owned;
    private readonly TracePart[] parts;
    private readonly int tileTicks;

    [SetsRequiredMembers]
    public ArrayTraces(TraceLayout layout, IEnumerable<IDisposable> files, Action<double> unpacking)
    {
        Name = layout.Name;
        Reading = layout.Reading;
        Shots = layout.Shots;
        Ticks = layout.Ticks;
        Columns = layout.Columns;
        Type = layout.Type;
        NamedChannels = layout.NamedChannels;
        Period = layout.Period;
        owned = [.. files];
        parts = layout.Parts;
        long grainShots = Math.Min(Shots, parts.Max(part => part.Grain(Axis.Shot)));
        if (grainShots > 1 && grainShots * Ticks > LargestTileBytes / WidestTickBytes)
        {
            parts = [Regroup(grainShots, unpacking)];
            grainShots = 1;
        }

        long grainTicks = parts.Max(part => part.Grain(Axis.Tick));
        long usualTicks = UsualTileBytes / WidestTickBytes;
        long longestTicks = Math.Min(Multiple(grainTicks, usualTicks), LargestTileBytes / WidestTickBytes);
        tileTicks = (int)(grainShots > 1 ? Ticks : Math.Min(Ticks, longestTicks));
        ShotsPerRead = tileTicks < Ticks ? 1 : Math.Min(Shots, Multiple(grainShots, usualTicks / Ticks));
        bool large = ShotsPerRead * tileTicks > 4 * usualTicks;
        MaxReaders = large || parts.Any(part => !part.Plane.Data.IsFlat) ? MaxLargeTiles : int.MaxValue;

        var checks = new SampleChecks(this);
        if (layout.ChannelsAreGuessed)
        {
            checks.RefuseFalseChannels(layout.Code.ChannelCount);
        }

        LinkedFiles = layout.LinkedFiles;
        Warnings = [.. layout.Warnings, .. checks.BlankShots()];
    }

    private long WidestTickBytes =>
        Math.Max(TickBytes, parts.Max(part => (long)part.Places.Length * part.Plane.Data.ElementBytes));

    public override TraceReader OpenReader() => new TileReader(this, parts, (int)ShotsPerRead, tileTicks);

    public override void Dispose() => owned.ForEach(file => file.Dispose());

    /// <summary>The largest multiple of the grain up to the target, and at least the grain.</summary>
    private static long Multiple(long grain, long target) => Math.Max(1, target / grain) * grain;

    /// <summary>
    /// Long shots that are stored side by side would each cost a pass over the whole file.
    /// One pass puts them one after another in a scratch file instead.
    /// </summary>
    private TracePart Regroup(long grainShots, Action<double> unpacking)
    {
        long room = Math.Max(1, LargestTileBytes / WidestTickBytes);
        long grainTicks = Math.Min(room, parts.Max(part => part.Grain(Axis.Tick)));
        int shots = (int)Math.Clamp(room / grainTicks, 1, grainShots);
        int ticks = (int)Math.Min(Ticks, Multiple(grainTicks, room / shots));
        var reader = new TileReader(this, parts, shots, ticks);
        var scratch = ByteFile.Scratch(Name);
        owned.Add(scratch);
        for (long group = 0; group < Shots; group += shots)
        {
            long end = Math.Min(Shots, group + shots);
            for (long first = 0; first < Ticks; first += ticks)
            {
                unpacking((group + (end - group) * (double)first / Ticks) / Shots);
                for (long shot = group; shot < end; shot++)
                {
                    scratch.Write((shot * Ticks + first) * TickBytes, reader.Read(shot, first).Data);
                }
            }
        }

        var data = new FlatData(scratch, 0, [Shots, Ticks, Columns], Type.Size());
        return new TracePart(
            new Plane(data, NumberType.Of(Type)), [Axis.Shot, Axis.Tick, Axis.Channel], [.. Enumerable.Range(0, Columns)]);
    }
}
