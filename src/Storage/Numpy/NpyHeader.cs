using System.Buffers.Binary;
using System.Text;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Numpy;

/// <summary>A named part of a structured array's elements.</summary>
internal readonly record struct NpyField(string Name, NpyType Type);

/// <summary>The header of a .npy file, versions 1.0 to 3.0.</summary>
/// <param name="Version">The major version.</param>
/// <param name="Bytes">Where the data begins.</param>
/// <param name="Shape">The array's shape.</param>
/// <param name="FortranOrder">Whether the first axis varies fastest.</param>
/// <param name="Fields">The parts of an element: one without a name, unless the array is structured.</param>
internal sealed record NpyHeader(int Version, int Bytes, long[] Shape, bool FortranOrder, List<NpyField> Fields)
{
    public const int MaxBytes = 64 << 10;
    private const int MaxElementBytes = StoredArray.MaxElementBytes;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int ElementBytes => Fields.Sum(one => one.Type.Bytes);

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
        return new NpyHeader(version, from + (int)length, [.. shape.Cast<long>()], fortranOrder, FieldsOf(descriptor));
    }

    private static List<NpyField> FieldsOf(object descriptor)
    {
        List<NpyField> fields = descriptor switch
        {
            string plain => [new("", NpyType.Parse(plain) ?? throw new FormatException($"'{plain}' is no NumPy type"))],
            List<object> list => list.ConvertAll(Field),
            _ => throw new FormatException("descr is no NumPy type"),
        };
        Require(fields.Sum(field => (long)field.Type.Bytes) <= MaxElementBytes,
            $"an element is past the limit of {MaxElementBytes:N0} bytes");
        return fields;
    }

    private static NpyField Field(object field)
    {
        if (field is not List<object> { Count: 2 or 3 } parts)
        {
            throw new FormatException("descr is no NumPy type");
        }

        var inner = FieldsOf(parts[1]);
        double repeats = parts is [_, _, List<object> lengths]
            ? lengths.OfType<long>().Aggregate(1.0, (product, length) => product * length)
            : 1;
        int bytes = (int)Math.Min(repeats * inner.Sum(one => one.Type.Bytes), MaxElementBytes + 1);
        return new NpyField(parts[0] as string ?? "", parts is [_, string] ? inner[0].Type : new NpyType('V', bytes, false));
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new FormatException(otherwise);
        }
    }
}
