using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>
/// Lists a cell array or a struct array. What its elements have alike is joined: ch(1:4).y of 200 × 1 becomes ch/y of
/// (4, 200, 1), and ch(1:4).name a list of four names. The rest is listed by element, as ch/1/y.
/// </summary>
/// <param name="container">Its name and shape.</param>
/// <param name="elements">The arrays in each element, named as if the container were that element.</param>
/// <param name="options">The code, and what --dataset names, which may be single elements.</param>
internal sealed class MatContainer(StoredArray container, List<StoredArray>[] elements, TraceOptions options)
{
    private readonly int mostListed = Math.Max(16, 2 * options.Code.ChannelCount);

    public IEnumerable<StoredArray> Arrays() => elements
        .SelectMany((arrays, index) => arrays.Select(array => new Member(array, index + 1)))
        .GroupBy(member => member.Array.Name)
        .SelectMany(field => Listed([.. field]));

    private IEnumerable<StoredArray> Listed(Member[] field)
    {
        bool few = elements.Length <= mostListed;
        var joined = Joined([.. field.Select(member => member.Array)]);
        if (joined is null && few)
        {
            return field.Select(Numbered);
        }

        string unlike = $"elements of unequal shape or type (name one, as in --dataset {Numbered(field[0]).Name})";
        joined ??= [container with { Name = field[0].Array.Name, TypeName = unlike }];
        return joined.Concat(field.Where(IsAskedFor).Select(Numbered));
    }

    private bool IsAskedFor(Member member) => options.Datasets is { } datasets
        && (elements.Length <= mostListed || datasets.Contains($"{member.Number}", StringComparison.Ordinal));

    private StoredArray Numbered(Member member) =>
        member.Array with { Name = member.Array.Name.Insert(container.Name.Length, $"/{member.Number}") };

    private IEnumerable<StoredArray>? Joined(StoredArray[] field)
    {
        var first = field[0];
        if (Array.TrueForAll(field, array => array.ReadText is not null))
        {
            return [first with { Shape = container.Shape, ReadText = () => [.. field.SelectMany(array => array.ReadText!())] }];
        }

        bool IsAlike(StoredArray array) =>
            array.Shape.SequenceEqual(first.Shape) && array.Number == first.Number && array.Complex == first.Complex;
        bool alike = first is { Number: not null, Shape: [> 0, > 0] } && field.Length == elements.Length && field.All(IsAlike);
        if (!alike || field.Length == 1 || AreChannels(first))
        {
            return null;
        }

        // Each element states the period or the times again. They stay apart, so that they are checked against each other.
        if (first.Count == 1 && Labels.IsPeriodOrRate(first.Leaf))
        {
            return field.DistinctBy(array => array.ReadScalar());
        }

        bool areTimes = first is { IsVector: true, Count: > 1 } && Labels.IsTime(first.Leaf);
        return areTimes ? field.Take(mostListed) : [Stack(field)];
    }

    /// <summary>Whether each cell is a channel. Those stay numbered arrays, of which --axes describes one.</summary>
    private bool AreChannels(StoredArray first) => first.Name == container.Name && options.Code.FitsColumns(elements.Length)
        && options.Code.ChannelIn(first.Leaf) is null && !Labels.IsTime(first.Leaf)
        && !ArrayChoice.IsStacked(first, new TraceOptions { Code = options.Code });

    private static StoredArray Stack(StoredArray[] field)
    {
        var first = field[0];
        var type = first.Number!.Value.OnWire;
        long[] shape = [field.Length, .. first.Shape];
        string typeName = $"{first.TypeName} from {field.Length:N0} elements";
        return first with { Shape = shape, TypeName = typeName, ColumnMajor = false, Open = Open };

        Plane[] Open()
        {
            Plane[][] planes = [.. field.Select(array => array.Open())];
            return [.. planes[0].Select((_, part) =>
                new Plane(new StackedData([.. planes.Select(both => both[part])], shape, type), NumberType.Of(type)))];
        }
    }

    private sealed record Member(StoredArray Array, int Number);
}
