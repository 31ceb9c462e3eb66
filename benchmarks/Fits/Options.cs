namespace SyndromeMonitor.Fits;

/// <summary>The command line after the name of the fit.</summary>
internal sealed record Options(Sampling Sampling, bool ListsPoints)
{
    /// <summary>Null if an option is unknown, or its value is not allowed.</summary>
    public static Options? Parse(ReadOnlySpan<string> args) => args switch
    {
        [] => new Options(new Sampling(), ListsPoints: false),
        [.. var before, "--points"] when Parse(before) is { } options => options with { ListsPoints = true },
        [.. var before, "--seed", var text] when ulong.TryParse(text, out ulong seed) && Parse(before) is { } options =>
            options with { Sampling = options.Sampling with { Seed = seed } },
        [.. var before, "--statistics", var text] when Factor(text) is { } factor && Parse(before) is { } options =>
            options with { Sampling = options.Sampling with { Statistics = factor } },
        _ => null,
    };

    private static double? Factor(string text) =>
        double.TryParse(text, out double factor) && factor is >= 0.1 and <= 1000 ? factor : null;
}
