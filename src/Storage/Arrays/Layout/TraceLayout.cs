using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>An array that was taken for a trace.</summary>
/// <param name="File">The file that holds it.</param>
/// <param name="Array">The array.</param>
/// <param name="Label">The text that may name its channel.</param>
internal sealed record ChosenArray(ArrayFile File, StoredArray Array, string Label);

/// <summary>How chosen arrays make up shots: one array with all channels, or one array for each channel or column.</summary>
internal sealed class TraceLayout
{
    private readonly IReadOnlyList<ChosenArray> chosen;
    private readonly AxisMap[] maps;

    /// <summary>Whether one array holds the I of all channels, and another their Q.</summary>
    private readonly bool separateIAndQ;

    /// <summary>Where each channel or column goes, in the order that the file has them.</summary>
    private readonly int[] places;

    /// <summary>The length of the shots into which one long record is cut, if it is.</summary>
    private readonly long? segmentTicks;
    private readonly List<string> warnings = [];

    public TraceLayout(IReadOnlyList<ChosenArray> chosen, TraceOptions options)
    {
        this.chosen = chosen;
        Name = string.Join(", ", chosen.Select(one => one.File.Path).Distinct());
        Code = options.Code;
        if (chosen.FirstOrDefault(one => one.Array.Shape.Contains(0)) is { } empty)
        {
            throw new InputException($"{Name} holds no samples: it has {empty.Array}.");
        }

        separateIAndQ = chosen is [var first, var second] && ArrayPair.IsIAndQ(first, second, options);
        bool stacked = chosen.Count == 1 || separateIAndQ;
        maps = [.. chosen.Select(one => AxisMap.For(one.Array, stacked, options, one.File.Path))];
        Shots = maps[0][Axis.Shot];
        Ticks = maps[0][Axis.Tick];
        Columns = Enumerable.Range(0, chosen.Count).Sum(Width);
        CheckShapes();
        if (options.Axes is null && !AxisMap.IsLabelled(chosen[0].Array))
        {
            CheckTimeAxis();
        }

        Type = chosen.Select(one => one.Array.Number!.Value.OnWire).Distinct().ToList() is [var only] ? only : SampleType.F64;

        string[]? labels = !stacked
            ? ChannelLabels.OfEach(chosen, inFileOrder: options.Datasets is null)
            : ChannelLabels.Listed(chosen[0], maps[0][Axis.Channel]);
        int[]? named = labels is null ? null : Code.Places(labels, options.ChannelOrder);
        if (named is null && options.Datasets is null && labels?.Any(Code.IsChannelName) == true)
        {
            throw new InputException(
                $"{Name} labels its channels {string.Join(", ", labels)}. " +
                $"Name each of {string.Join(", ", Code.Channels)} once, " +
                "or give --dataset to take them in the order of input.channels.");
        }

        NamedChannels = named is not null;
        places = named ?? [.. Enumerable.Range(0, Columns)];
        ChannelsAreGuessed = !NamedChannels && (stacked || options.Datasets is null);
        if (!NamedChannels && options.Datasets is null && chosen.All(one => one.File == chosen[0].File))
        {
            string[] headings = stacked ? ChannelLabels.Headings(chosen[0], maps[0][Axis.Channel]) ?? [] : labels!;
            FalseChannels.CheckNames(Name, headings, Code);
        }

        if (ChannelsAreGuessed && !separateIAndQ && !chosen[0].Array.Complex && Columns != options.Columns)
        {
            warnings.AddRange(options.TakesAnyColumns ? FalseChannels.DoubtsOfIAndQ(Name, maps[0], Columns, options) : []);
        }

        (Shots, Ticks, string? unwritten) = WrittenPart.Of(chosen, maps, Name);
        warnings.AddRange(unwritten is null ? [] : [unwritten]);
        var timeline = new Timeline(chosen, maps[0], Ticks, options.IgnoreTime);
        Period = options.IgnoreTime
            ? null
            : StatedPeriod.Common([.. chosen.SelectMany(Metadata.Periods), .. timeline.Periods], Name);
        segmentTicks = timeline.ShotTicks;
        if (segmentTicks is { } length)
        {
            warnings.AddRange(Ticks % length == 0 ? [] : [UnfinishedShot(Ticks % length, length)]);
            Shots = Ticks / length;
            Ticks = length;
        }

        Reading = $"{DescribeArrays(labels)}, as {maps[0]}{(segmentTicks is null ? "" : $", cut into {Shots:N0} shots")}; " +
            $"channels by {(NamedChannels ? "name" : "position")}{DescribeLinks()}";
    }

    public string Name { get; }

    public Code Code { get; }

    public string Reading { get; }

    public long Shots { get; }

    public long Ticks { get; }

    public int Columns { get; }

    public SampleType Type { get; }

    public bool NamedChannels { get; }

    /// <summary>Whether neither the file nor the user says of each column that it is a channel.</summary>
    public bool ChannelsAreGuessed { get; }

    public StatedPeriod? Period { get; }

    public string[] LinkedFiles => [.. chosen.SelectMany(one => one.File.LinkedFiles).Distinct()];

    public IReadOnlyList<string> Warnings => [.. FileWarnings, .. warnings, .. UnitWarnings];

    /// <summary>Opens the arrays, which unpacks those that are compressed.</summary>
    public TracePart[] Parts => Segmented([.. chosen.SelectMany(PartsOf)]);

    private IEnumerable<string> FileWarnings => chosen.Select(one => one.File).Distinct().SelectMany(file => file.Warnings)
        .Concat(NamedChannels ? [] : ChannelLabels.Unread(chosen[0], places.Length));

    private IEnumerable<string> UnitWarnings =>
        chosen.Select(one => one.Array.Unit).OfType<string>().Distinct().ToList() is [_, _, ..] units
        ? [$"{Name}: the channels have different units ({string.Join(", ", units)}). Their numbers are taken as they stand."]
        : [];

    private string DescribeArrays(string[]? labels) => chosen switch
    {
        [var only] => $"{only.Array}",
        [var i, var q] when separateIAndQ => $"{i.Array} for I, and {q.Array.Name} for Q",
        _ when chosen[0].File == chosen[1].File => $"{string.Join(", ", labels!)}, each of shape {chosen[0].Array.ShapeText}",
        _ => $"an array of shape {chosen[0].Array.ShapeText} from each",
    };

    private string DescribeLinks() => LinkedFiles is [_, ..] files ? $"; with links into {string.Join(", ", files)}" : "";

    private string UnfinishedShot(long ticks, long wanted) =>
        $"{Name}: the last shot has {ticks:N0} ticks of {wanted:N0}, and is left out.";

    private int Width(int index) => (int)maps[index].Columns * (chosen[index].Array.Complex ? 2 : 1);

    private void CheckShapes()
    {
        for (int i = 1; i < chosen.Count; i++)
        {
            if (maps[i][Axis.Shot] != Shots || maps[i][Axis.Tick] != Ticks || Width(i) != Width(0))
            {
                throw new InputException(
                    "The channels must be alike, " +
                    $"but {chosen[0].File.Path} has {chosen[0].Array} and {chosen[i].File.Path} has {chosen[i].Array}.");
            }
        }

        if ((chosen.Count > 1 && !Code.FitsColumns(chosen.Count) && !separateIAndQ) || !Code.FitsColumns(Columns))
        {
            throw new InputException(
                $"{Name}: {chosen.Count} channels were given, and {ChannelCounts.InWords(Code.ChannelCount)} are needed " +
                $"(or {ChannelCounts.InWords(2 * Code.ChannelCount)} real ones, as I and Q of each).");
        }
    }

    // MATLAB's users keep time along the first axis, but such a vector may also say when each shot was taken.
    private void CheckTimeAxis()
    {
        if (Metadata.TimesAlongShots(chosen[0], maps[0]) is { } times)
        {
            throw new InputException(
                $"{Name} holds {chosen[0].Array}. Shot usually comes before tick, but {times.Name} has {times.Count:N0} times. " +
                $"Give one of:{maps[0].WithShotAndTickExchanged().AsChoice}{maps[0].AsChoice}");
        }
    }

    private TracePart[] Segmented(TracePart[] parts)
    {
        if (segmentTicks is not { } ticks)
        {
            return parts;
        }

        // Parts that share their data go on sharing it, so that it is read once.
        Dictionary<ArrayData, ArrayData> cut = [];
        return Array.ConvertAll(parts, part =>
        {
            int axis = Array.IndexOf(part.Roles, Axis.Tick);
            Axis[] roles = [.. part.Roles.Select(role => role == Axis.Shot ? Axis.None : role)];
            cut.TryAdd(part.Plane.Data, new SegmentedData(part.Plane.Data, axis, ticks));
            var plane = part.Plane with { Data = cut[part.Plane.Data] };
            return new TracePart(plane, [.. roles[..axis], Axis.Shot, .. roles[axis..]], part.Places);
        });
    }

    private IEnumerable<TracePart> PartsOf(ChosenArray one, int index)
    {
        var planes = one.Array.Open();
        Axis[] roles = one.Array.ColumnMajor ? [.. maps[index].Roles.Reverse()] : maps[index].Roles;
        int perPlace = Columns / places.Length;
        int Place(int column) => places[column / perPlace] * perPlace + column % perPlace;
        int Column(int number, int plane) =>
            separateIAndQ ? 2 * number + index : index * Width(0) + number * planes.Length + plane;
        var numbers = Enumerable.Range(0, (int)maps[index].Columns);
        return planes.Select((plane, half) => new TracePart(plane, roles, [.. numbers.Select(i => Place(Column(i, half)))]));
    }
}
