using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

internal enum Axis
{
    /// <summary>An axis of length 1 that means nothing.</summary>
    None,
    Shot,
    Tick,
    Channel,

    /// <summary>I and Q.</summary>
    Iq,
}

/// <summary>What each axis of an array means.</summary>
internal sealed record AxisMap(long[] Shape, Axis[] Roles)
{
    /// <summary>Fewer ticks than this in a shot are a sign that the axes are in another order.</summary>
    public const int FewTicks = 16;

    public long this[Axis role] => IndexOf(role) is >= 0 and var axis ? Shape[axis] : 1;

    public long Columns => this[Axis.Channel] * this[Axis.Iq];

    /// <summary>A line in a list of readings to choose from.</summary>
    public string AsChoice => $"\n  --axes {this}   (shots: {this[Axis.Shot]:N0}, ticks in each: {this[Axis.Tick]:N0})";

    public int IndexOf(Axis role) => Array.IndexOf(Roles, role);

    /// <summary>An axis of 24 is likelier to be I and Q of twelve channels than the ticks of a shot.</summary>
    public bool HasManyTicks(Code code) => this[Axis.Tick] >= FewTicks && !code.FitsColumns(this[Axis.Tick]);

    /// <summary>Whether the file names each axis in words that are understood.</summary>
    public static bool IsLabelled(StoredArray array) => Labelled(array) is not null;

    /// <summary>The map for an array that holds all channels, or else one of them.</summary>
    /// <param name="array">The array.</param>
    /// <param name="stacked">Whether it holds all channels.</param>
    /// <param name="options">What the user says of the axes.</param>
    /// <param name="file">For messages.</param>
    public static AxisMap For(StoredArray array, bool stacked, TraceOptions options, string file)
    {
        var code = options.Code;
        if (options.Axes is { } axes)
        {
            return Given(array, axes, stacked, code, file);
        }

        var readings = Readings(array, stacked, code);
        if (readings.Count == 0)
        {
            throw new InputException($"{file} holds {array}, which is no trace: {WhatIsNeeded(array, stacked, code)}");
        }

        var sensible = readings.FindAll(map => map.HasManyTicks(code)) is [_, ..] many
            ? many
            : readings.FindAll(map => map[Axis.Tick] >= map[Axis.Shot] || Labelled(array) is not null);
        int columns = array.Complex ? code.ChannelCount : options.Columns;
        bool columnsDecide = sensible.Count > 1 && !(options.TakesAnyColumns && code.IsReadStrictly());
        if ((columnsDecide ? sensible.FindAll(map => map.Columns == columns) : sensible) is [var only])
        {
            return only;
        }

        var choices = readings.SelectMany(map => new[] { map, map.WithShotAndTickExchanged() })
            .DistinctBy(map => map.ToString()).Select(map => map.AsChoice);
        throw new InputException(
            $"{file} holds {array}, whose axes can be read in more than one way. Give one of:{string.Concat(choices)}");
    }

    /// <summary>Every reading in which the channel axis has a channel count and shot comes before tick.</summary>
    public static List<AxisMap> Readings(StoredArray array, bool stacked, Code code)
    {
        long[] shape = array.Shape;
        List<int> axes = [.. Enumerable.Range(0, shape.Length).Where(axis => shape[axis] != 1)];
        var labelled = Labelled(array);
        if (labelled is not null && (stacked ? labelled.HasAllChannels(array, code) : labelled[Axis.Channel] == 1))
        {
            return [labelled];
        }

        if (labelled is not null && code.IsReadStrictly())
        {
            return [];
        }

        // Digitizers that demodulate put I and Q last.
        bool mayEndInIq = stacked && !array.Complex && axes.Count >= 3 && shape[axes[^1]] == 2;
        List<AxisMap> readings = [];
        foreach (int channel in stacked ? axes : [-1])
        {
            int iq = mayEndInIq && channel != axes[^1] ? axes[^1] : -1;
            var rest = axes.FindAll(axis => axis != channel && axis != iq);
            Axis RoleOf(int axis) => axis switch
            {
                _ when axis == channel => Axis.Channel,
                _ when axis == iq => Axis.Iq,
                _ when !rest.Contains(axis) => Axis.None,
                _ when axis == rest[^1] => Axis.Tick,
                _ => Axis.Shot,
            };

            var map = new AxisMap(shape, [.. Enumerable.Range(0, shape.Length).Select(RoleOf)]);
            if (rest.Count is 1 or 2 && (!stacked || map.HasAllChannels(array, code)))
            {
                readings.Add(map);
            }
        }

        return readings;
    }

    public override string ToString() => string.Join(",", Roles.Where(role => role != Axis.None)).ToLowerInvariant();

    private bool HasAllChannels(StoredArray array, Code code) => this[Axis.Channel] == code.ChannelCount
        ? this[Axis.Iq] == 1 || (this[Axis.Iq] == 2 && !array.Complex)
        : this[Axis.Channel] == 2 * code.ChannelCount && this[Axis.Iq] == 1 && !array.Complex;

    private static string WhatIsNeeded(StoredArray array, bool stacked, Code code)
    {
        string named = code.IsReadStrictly() && Labelled(array) is { } map
            ? $" The file names its axes {map}. If that is wrong, give --axes."
            : "";
        if (!stacked)
        {
            return "one channel needs an axis of ticks and at most one of shots. " +
                $"Give --axes shot,tick,iq if it has I and Q.{named}";
        }

        bool hasOneSpare = array.Shape.Length == 2 && array.Shape.Any(length => code.FitsColumns(length - 1));
        return $"it needs an axis of {code.ChannelCount} channels (or {2 * code.ChannelCount} for I and Q), one of ticks, " +
            $"and at most one of shots.{(hasOneSpare ? " A further row or column must hold evenly spaced times." : "")}{named}";
    }

    public AxisMap WithShotAndTickExchanged() => !Roles.Contains(Axis.Shot) ? this : this with
    {
        Roles = [.. Roles.Select(role => role switch { Axis.Shot => Axis.Tick, Axis.Tick => Axis.Shot, _ => role })],
    };

    private static AxisMap? Labelled(StoredArray array) => array.AxisNames is { } names ? Parse(array.Shape, names) : null;

    private static AxisMap Given(StoredArray array, string axes, bool stacked, Code code, string file)
    {
        var map = Parse(array.Shape, axes.Split(',')) ?? throw new InputException(
            $"--axes {axes} does not fit {array} in {file}. " +
            "Name each axis once, in order: tick, and any of shot, channel and iq.");
        bool fits = stacked
            ? map.HasAllChannels(array, code)
            : map[Axis.Channel] == 1 && map[Axis.Iq] <= (array.Complex ? 1 : 2);
        string wanted = stacked
            ? $"{code.ChannelCount} channels are needed, each with one number or with I and Q."
            : "It must be one channel.";
        return fits ? map : throw new InputException(
            $"With --axes {axes}, {array} in {file} has a channel count of {map[Axis.Channel]} " +
            $"and {map.Columns} numbers a tick. {wanted}");
    }

    public static AxisMap? Parse(long[] shape, string[] names)
    {
        var given = new Queue<Axis>(names.Select(Role));
        bool skipSingles = names.Length != shape.Length;
        if (skipSingles && names.Length != shape.Count(length => length != 1))
        {
            return null;
        }

        bool valid = given.Contains(Axis.Tick) && !given.Contains(Axis.None) && given.Distinct().Count() == given.Count;
        return valid
            ? new AxisMap(shape, [.. shape.Select(length => skipSingles && length == 1 ? Axis.None : given.Dequeue())])
            : null;
    }

    private static Axis Role(string name) => name.Trim().ToLowerInvariant() switch
    {
        "channel" or "channels" or "ch" => Axis.Channel,
        "iq" or "quadrature" => Axis.Iq,
        "tick" or "ticks" or "sample" or "samples" => Axis.Tick,
        _ when Labels.IsTime(name) => Axis.Tick,
        _ when Labels.IsShot(name) => Axis.Shot,
        _ => Axis.None,
    };
}
