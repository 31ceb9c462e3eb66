namespace SyndromeMonitor.Storage.Traces;

/// <summary>Finds the codes, besides the configured one, whose channels a file would do for.</summary>
internal static class OtherCodes
{
    /// <summary>Each such code, and whether its channels would have I and Q.</summary>
    public static List<(Code Code, bool HasIAndQ)> Fitting(IReadOnlyList<string> paths, TraceOptions options)
    {
        List<(Code, bool)> found = [];

        // Bare samples of no stated shape fit every code.
        bool shapeless = options.Raw is { Type: not null, Shape: null };
        foreach (var code in Code.All.Where(code => code != options.Code && !shapeless))
        {
            if (ColumnsOf(paths, options.For(code)) is { } columns)
            {
                found.Add((code, columns != code.ChannelCount));
            }
        }

        return found;
    }

    /// <summary>A line to add to a refusal for each of them. Empty if there is none.</summary>
    public static string Advice(IReadOnlyList<string> paths, TraceOptions options) =>
        string.Concat(Fitting(paths, options).Select(fit => $"\n{Describe(fit.Code, fit.HasIAndQ)}"));

    public static string Describe(Code code, bool hasIAndQ) =>
        $"It would do for the {code.ChannelCount} channels of {code}{(hasIAndQ ? ", each with I and Q" : "")}. " +
        $"If that is its code, give --set code.name={code}.";

    private static int? ColumnsOf(IReadOnlyList<string> paths, TraceOptions options)
    {
        using var files = new OpenFiles();
        try
        {
            return TraceFiles.Layout(paths, files, options with { Raw = options.Raw with { ConfiguredType = null } })?.Columns;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
