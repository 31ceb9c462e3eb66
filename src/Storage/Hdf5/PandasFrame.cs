using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>
/// Lists the index and the columns of what pandas' <c>to_hdf</c> wrote, by their names. It keeps columns of one type together in
/// a block: a dataset in the fixed format, and a field of the dataset "table" in the table format.
/// </summary>
internal sealed partial class PandasFrame(ListedArrays listed, string group)
{
    // The text that pandas stores for an index without a name: None, pickled.
    private const string NoName = "N.";
    private readonly List<StoredArray> columns = [];

    public static void DescribeAll(ArrayFile file, ListedArrays listed)
    {
        foreach (var remark in file.Remarks.FindAll(remark => remark.Name == "pandas_type"))
        {
            var frame = new PandasFrame(listed, remark.Owner);
            string[] order = remark.Values[0].EndsWith("_table", StringComparison.Ordinal) ? frame.AddTable() : frame.AddFixed();
            file.Arrays.AddRange(frame.columns.OrderBy(column => Array.IndexOf(order, column.Leaf)));
            file.CheckEntries();
        }
    }

    /// <summary>The strings of a list that was pickled as text. Nothing is unpickled.</summary>
    private static string[] Strings(string? pickled) =>
        [.. PickledString().Matches(pickled ?? "").Select(match => match.Groups[1].Value)];

    private static StoredArray OfKind(StoredArray array, string? kind) => TimeKind().Match(kind ?? "") is { Success: true } time
        ? array with { IsTime = true, IsCoordinate = true, Unit = time.Groups[1].Success ? time.Groups[1].Value : "ns" }
        : array;

    private string PathOf(string name) => $"{group}/{name}".TrimStart('/');

    private StoredArray? Find(string name) => listed.Find(PathOf(name));

    private string? Remark(string dataset, string name) => listed.Remark(PathOf(dataset), name) is { } text and not NoName
        ? text
        : null;

    /// <summary>Gives the order of the columns.</summary>
    private string[] AddFixed()
    {
        string index = Find("index") is null ? "axis1" : "index";
        AddIndex(index, Remark(index, "name"), Remark(index, "kind"));
        for (int level = 0; Find($"axis1_label{level}") is { } codes; level++)
        {
            // The levels of a MultiIndex hold each value once, and its codes say which of them a row has.
            string values = $"axis1_level{level}";
            var times = AddIndex(values, Remark(values, "name"), Remark(values, "kind"));
            listed.SetAside(codes.Name);
            if (Find($"axis1_label{level + 1}") is not null)
            {
                columns.Add(times?.HoldsTimes == true
                    ? codes with { IsCoordinate = true, IsTime = true }
                    : codes with { IsCoordinate = true, Name = PathOf("shot") });
            }
        }

        listed.SetAside(PathOf("axis0"));
        for (int block = 0; Find($"block{block}_items") is { } items; block++)
        {
            string values = $"block{block}_values";
            listed.SetAside(items.Name);
            AddBlock(Find(values), items.ReadText?.Invoke() ?? [], Remark(values, "value_type"));
        }

        return Find("axis0")?.ReadText?.Invoke() ?? [];
    }

    private string[] AddTable()
    {
        string[] info = Strings(listed.Remark(group, "info"));
        string? name = info.SkipWhile(text => text != "index_name").ElementAtOrDefault(1);
        AddIndex("table/index", name, Remark("table", "index_kind"));
        foreach (string field in Strings(listed.Remark(group, "values_cols")))
        {
            AddBlock(Find($"table/{field}"), Strings(Remark("table", $"{field}_kind")), Remark("table", $"{field}_dtype"));
        }

        return Strings(listed.Remark(group, "non_index_axes"));
    }

    private StoredArray? AddIndex(string dataset, string? name, string? kind)
    {
        if (Find(dataset) is not { Number: not null } stored)
        {
            return null;
        }

        listed.SetAside(stored.Name);
        var index = stored with
        {
            Name = PathOf(name?.Replace('/', '_') ?? "index"),
            IsCoordinate = true,
            IsTime = name is null && kind == "float",
        };
        columns.Add(OfKind(index, kind));
        return columns[^1];
    }

    /// <summary>A block whose columns have numbers for names, or are too many to be channels, stays one array.</summary>
    private void AddBlock(StoredArray? block, string[] names, string? kind)
    {
        bool fits = block is { Number: not null, Shape: [_] or [_, _] } && names.Length is > 0 and <= Hdf5Types.MaxValues
            && block.Shape.ElementAtOrDefault(1) == (block.Shape.Length == 1 ? 0 : names.Length);
        if (!fits)
        {
            return;
        }

        listed.Change(block!.Name, array => array with { IsListedByColumn = true });
        string[] paths = [.. names.Select(name => PathOf(name.Replace('/', '_')))];
        foreach (var column in block.Shape.Length == 1 ? [block with { Name = paths[0] }] : MatrixColumns.Of(block, 1, paths))
        {
            bool counts = Labels.IsShot(column.Leaf) && column.Number?.Kind != 'f';
            columns.Add(OfKind(column with { IsCoordinate = counts }, kind));
        }
    }

    [GeneratedRegex("^[as(]*V(.*)$", RegexOptions.Multiline)]
    private static partial Regex PickledString();

    [GeneratedRegex(@"^(?:datetime|timedelta)64(?:\[(\w+))?")]
    private static partial Regex TimeKind();
}
