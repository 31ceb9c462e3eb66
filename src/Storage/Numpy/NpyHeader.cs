using System.Buffers.Binary;
using System.Text;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>A named part of a structured array's elements.</summary>
/// <param name="Name">Its name; empty for padding, and for the whole of a plain element.</param>
/// <param name="Type">The type of one item.</param>
/// <param name="Shape">The axes along which it repeats that item, if any.</param>
/// <param name="Fields">The parts of an item that is a record itself.</param>
internal sealed record NpyField(string Name, NpyType Type, long[] Shape, List<NpyField> Fields)
{
    /// <summary>Its size, or just past the limit if that is less.</summary>
    public int Bytes =>
        (int)Math.Min(Shape.Aggregate((double)Type.Bytes, (bytes, length) => bytes * length), StoredArray.MaxElementBytes + 1);

    public bool HoldsObjects => Type.Kind == 'O' || Fields.Exists(one => one.HoldsObjects);
}

/// <summary>The header of a .npy file, versions 1.0 to 3.0.</summary>
/// <param name="Version">The major version.</param>
/// <param name="Bytes">Where the data begins.</param>
/// <param name="Shape">The array's shape.</param>
/// <param name="FortranOrder">Whether the first axis varies fastest.</param>
/// <param name="Element">The type of its elements.</param>
internal sealed record NpyHeader(int Version, int Bytes, long[] Shape, bool FortranOrder, NpyField Element)
{
    public const int MaxBytes = 64 << 10;
    private const int MaxElementBytes = StoredArray.MaxElementBytes;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <param name="start">The file's first bytes: all of them, or more than <see cref="MaxBytes"/>.</param>
    /// <param name="name">For messages.</param>
    public static NpyHeader Parse(ReadOnlySpan<byte> start, string name)
    {
        try
        {
            return Parse(start);
        }
        catch (FormatException error)
        {
            throw new InputException($"{name} has a damaged .npy header: {error.Message}. Save it again with numpy.save.", error);
        }
    }

    private static NpyHeader Parse(ReadOnlySpan<byte> start)
    {
        Require(start.Length >= 12 && start.StartsWith(Magic), "it is cut short or does not begin as one");
        int version = start[6];
        int from = version == 1 ? 10 : 12;
        Require(version is >= 1 and <= 3 && start[7] == 0, $"its version is {version}.{start[7]}, and 1.0 to 3.0 are known");
        long length = version == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        Require(length <= MaxBytes, $"it claims {length:N0} bytes, and the limit is {MaxBytes:N0}");
        Require(from + length <= start.Length, "it is cut short");

        string text = (version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(start.Slice(from, (int)length));
        if (PythonLiteral.Parse(text) is not Dictionary<string, object> { Count: 3 } entries
            || entries.GetValueOrDefault("fortran_order") is not bool fortranOrder
            || entries.GetValueOrDefault("shape") is not List<object> shape || !shape.TrueForAll(item => item is long)
            || entries.GetValueOrDefault("descr") is not { } descriptor)
        {
            throw new FormatException("it must give descr, fortran_order and shape, and nothing else");
        }

        Require(shape.Count <= StoredArray.MaxAxes, $"it has {shape.Count} axes, and the limit is {StoredArray.MaxAxes}");
        return new NpyHeader(version, from + (int)length, [.. shape.Cast<long>()], fortranOrder, ElementOf(descriptor));
    }

    private static NpyField ElementOf(object descriptor)
    {
        if (descriptor is string plain)
        {
            return new NpyField("", NpyType.Parse(plain) ?? throw new FormatException($"'{plain}' is no NumPy type"), [], []);
        }

        var fields = (descriptor as List<object>)?.ConvertAll(Field) ?? throw new FormatException("descr is no NumPy type");
        long bytes = fields.Sum(field => (long)field.Bytes);
        Require(bytes <= MaxElementBytes, $"an element is past the limit of {MaxElementBytes:N0} bytes");
        return new NpyField("", new NpyType('V', (int)bytes, false), [], fields);
    }

    private static NpyField Field(object field)
    {
        if (field is not List<object> { Count: 2 or 3 } parts)
        {
            throw new FormatException("descr is no NumPy type");
        }

        // A field with a title has (title, name) for its name.
        return ElementOf(parts[1]) with
        {
            Name = (parts[0] is List<object> and [_, var name] ? name : parts[0]) as string ?? "",
            Shape = parts is [_, _, List<object> lengths] ? [.. lengths.OfType<long>()] : [],
        };
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new FormatException(otherwise);
        }
    }
}
