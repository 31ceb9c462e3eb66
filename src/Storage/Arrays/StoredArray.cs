using System.Runtime.InteropServices;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>One real number in each element of some data: all of a real element, half of a complex one, or a field.</summary>
internal readonly record struct Plane(ArrayData Data, NumberType Type, int ByteOffset = 0)
{
    /// <summary>The planes of elements that are one number, or a real and an imaginary part side by side.</summary>
    public static Plane[] Of(ArrayData data, NumberType type, bool complex, int byteOffset = 0) =>
        complex ? [new(data, type, byteOffset), new(data, type, byteOffset + type.Bytes)] : [new(data, type, byteOffset)];
}

/// <summary>An array, dataset, variable or column of a file. Nothing of it is read until it is opened.</summary>
/// <param name="Name">Its path in the file, with / between the parts; empty if it is all that the file holds.</param>
/// <param name="Shape">As the program that wrote it shows it.</param>
/// <param name="TypeName">For people.</param>
internal sealed record StoredArray(string Name, long[] Shape, string TypeName)
{
    public const int MaxAxes = 32;
    public const int MaxElementBytes = 16 << 20;

    /// <summary>The type of its values; null if they are no numbers that can be read.</summary>
    public NumberType? Number { get; init; }

    public bool Complex { get; init; }

    /// <summary>Whether the first axis of <see cref="Shape"/> varies fastest.</summary>
    public bool ColumnMajor { get; init; }

    /// <summary>Gives the real plane, and the imaginary one if there is one.</summary>
    public Func<Plane[]> Open { get; init; } = () => [];

    /// <summary>Gives the values of a small array of strings.</summary>
    public Func<string[]>? ReadText { get; init; }

    public string? Unit { get; init; }

    /// <summary>The file's own names for the axes.</summary>
    public string[]? AxisNames { get; init; }

    /// <summary>Whether it is a column of a table, and so has a place among the others.</summary>
    public bool IsColumn { get; init; }

    /// <summary>Whether the file shows it to be times or row numbers, and so no signal.</summary>
    public bool IsCoordinate { get; init; }

    /// <summary>Whether the file shows it to be times, whatever its name.</summary>
    public bool IsTime { get; init; }

    /// <summary>Whether it is a field of records, or is otherwise known to have no axis of channels.</summary>
    public bool HoldsOneChannel { get; init; }

    /// <summary>Whether the file's list has each of its columns too. It is then taken only by name.</summary>
    public bool IsListedByColumn { get; init; }

    /// <summary>Whether it is only a name that leads to nothing. <see cref="TypeName"/> says why.</summary>
    public bool IsBrokenLink { get; init; }

    /// <summary>What it is under any name, in a format that has links.</summary>
    public string? Target { get; init; }

    /// <summary>The other paths that lead to it.</summary>
    public string[] OtherNames { get; init; } = [];

    /// <summary>The paths of the arrays that the file attaches to its axes.</summary>
    public string[] Scales { get; init; } = [];

    /// <summary>Gives how far along an axis of <see cref="Shape"/> it was written, in a format that records this.</summary>
    public Func<int, long>? WrittenLength { get; init; }

    /// <summary>How many elements a file of this size could hold.</summary>
    public double MostElements { get; init; } = double.PositiveInfinity;

    /// <summary>Equal for all names of one array.</summary>
    public object Identity => Target ?? (object)this;

    public bool HoldsTimes => IsTime || Labels.IsTime(Leaf)
        || (TimeUnits.Seconds(Unit) is not null && !ChannelNames.HasAnyChannel(Name) && !Labels.IsPeriod(Leaf));

    public string Leaf => IsColumn ? Name : Name[(Name.LastIndexOf('/') + 1)..];

    public string Group => Name[..^Leaf.Length];

    public long Count => Shape.Aggregate(1L, (product, length) => (long)Int128.Min((Int128)product * length, long.MaxValue));

    public bool IsVector => Shape.Count(length => length != 1) <= 1;

    public string ShapeText => $"({string.Join(", ", Shape)}{(Shape.Length == 1 ? "," : "")})";

    /// <summary>The lengths in the order of storage.</summary>
    public long[] Lengths => ColumnMajor ? [.. Shape.Reverse()] : Shape;

    /// <summary>The place in <see cref="Lengths"/> of an axis of <see cref="Shape"/>.</summary>
    public int StoredAxis(int axis) => ColumnMajor ? Shape.Length - 1 - axis : axis;

    /// <summary>Reads part of a vector's real plane.</summary>
    public static void ReadVector(Plane plane, long first, Span<double> values)
    {
        long[] lengths = plane.Data.Lengths;
        int length = values.Length;
        byte[] box = new byte[length * plane.Data.ElementBytes];
        plane.Data.ReadBox([.. lengths.Select(n => n == 1 ? 0 : first)], [.. lengths.Select(n => n == 1 ? 1L : length)], box);
        SampleCopy.For(plane.Type, SampleType.F64)(box.AsSpan(plane.ByteOffset),
            plane.Data.ElementBytes, MemoryMarshal.AsBytes(values), 8, length);
    }

    public double ReadScalar()
    {
        Span<double> value = stackalloc double[1];
        ReadVector(Open()[0], 0, value);
        return value[0];
    }

    public override string ToString() =>
        IsBrokenLink ? $"{Name}, {TypeName}" : $"{(Name.Length > 0 ? Name : "an array")} of shape {ShapeText}, {TypeName}";
}
