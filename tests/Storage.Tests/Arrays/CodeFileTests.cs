using System.Text.Json;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Tests.Arrays;

/// <summary>Files of two and of twelve channels, as make_code_files.py writes them.</summary>
public sealed class CodeFileTests
{
    [Fact]
    public void Each_is_read_as_NumPy_has_it_or_refused_with_the_way_out()
    {
        using var folder = new TempFolder();
        OutsideTool.Python("scipy.io");
        var result = ChildProcess.Run(
            OutsideTool.Python("h5py"), "-B", Repository.PathOf("tests/Storage.Tests/make_code_files.py"), folder.Root);
        Assert.True(result.ExitCode == 0, result.Error);

        var cases = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonSerializer.Deserialize<Case>(line, JsonSerializerOptions.Web)!).ToList();
        string[] faults = [.. cases.Select(one => FaultOf(one) is { } fault ? $"{one.What}: {fault}" : null).OfType<string>()];

        Assert.NotEmpty(cases);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Files_of_two_columns_are_each_a_whole_trace_unless_they_are_named_after_the_channels()
    {
        using var folder = new TempFolder();
        string[] paths = [folder.PathOf("a.csv"), folder.PathOf("b.csv")];
        Array.ForEach(paths, path => File.WriteAllText(path, "0.5,-0.25\n-1.5,2.5\n0.75,0.5\n"));

        Assert.Null(TraceFiles.OpenTogether(paths, new() { Code = Code.BitFlip3 }));
    }

    private static string? FaultOf(Case expected)
    {
        try
        {
            using var source = TraceFiles.OpenTogether(expected.Paths, expected.Options);
            bool right = source is not null && expected.Shape is { } shape
                && shape.SequenceEqual([source.Shots, source.Ticks, source.Columns])
                && expected.Samples!.SequenceEqual(Samples.Of(source))
                && (expected.Warning is { } word
                    ? source.Warnings.Any(warning => warning.Contains(word, StringComparison.Ordinal))
                    : source.Warnings.Count == 0);
            return right ? null : $"read {source?.Reading}. {string.Join(' ', source?.Warnings ?? [])}";
        }
        catch (InputException refusal)
        {
            bool right = expected.Refusal is { } part && refusal.Message.Contains(part, StringComparison.Ordinal);
            return right ? null : refusal.Message;
        }
    }

    private sealed record Case(
        string What, string Code, string[] Paths, string? Axes, string? Datasets, string? Dtype, int Columns, bool AnyColumns,
        long[]? Shape, double[]? Samples, string? Refusal, string? Warning)
    {
        public TraceOptions Options => new()
        {
            Code = Codes.Code.All.Single(code => code.Name == Code),
            Axes = Axes,
            Datasets = Datasets,
            Columns = Columns,
            TakesAnyColumns = AnyColumns,
            Raw = new() { Type = Dtype },
        };
    }
}
