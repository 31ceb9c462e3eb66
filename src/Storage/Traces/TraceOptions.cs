namespace SyndromeMonitor.Storage.Traces;

/// <summary>What the user and the configuration say about a file that does not say enough itself.</summary>
internal sealed record TraceOptions
{
    /// <summary>The meaning of each axis, such as <c>shot,channel,tick</c>.</summary>
    public string? Axes { get; init; }

    /// <summary>One array or column, or one for each channel, separated by commas.</summary>
    public string? Datasets { get; init; }

    /// <summary>The code whose channels are looked for.</summary>
    public Code Code { get; init; } = Code.BaconShor4;

    /// <summary>The order in which named channels are delivered.</summary>
    public IReadOnlyList<string> ChannelOrder { get => field ?? Code.Channels; init; }

    /// <summary>The columns that the caller expects, which settles a choice between readings with and without I and Q.</summary>
    public int Columns { get => field > 0 ? field : Code.ChannelCount; init; }

    /// <summary>Whether the caller takes files with or without I and Q, so that <see cref="Columns"/> is a guess.</summary>
    public bool TakesAnyColumns { get; init; }

    /// <summary>Whether to disregard times and sample periods in the file.</summary>
    public bool IgnoreTime { get; init; }

    /// <summary>How to read a file of bare samples.</summary>
    public RawLayout Raw { get; init; } = new();

    /// <summary>Told the fraction done while a file is unpacked. It may throw to cancel.</summary>
    public Action<double> Progress { get; init; } = _ => { };

    /// <summary>The same for another code, of which nothing is configured.</summary>
    public TraceOptions For(Code code) => this with
    {
        Code = code,
        ChannelOrder = code.Channels,
        Columns = code.ChannelCount,
        TakesAnyColumns = false,
    };
}

/// <summary>The layout of a file of bare samples.</summary>
internal sealed record RawLayout
{
    /// <summary>The type given for this file, which makes it raw.</summary>
    public string? Type { get; init; }

    /// <summary>The type that the configuration states, used if the file is nothing else.</summary>
    public string? ConfiguredType { get; init; }

    /// <summary>Lengths separated by commas, of which one may be -1.</summary>
    public string? Shape { get; init; }

    public long HeaderBytes { get; init; }

    /// <summary>Whether each file holds one channel.</summary>
    public bool OneChannel { get; init; }

    /// <summary>The configured length of a shot, which cuts the file where no shape is given.</summary>
    public long? ShotTicks { get; init; }
}
