using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>HDF5's types in our terms.</summary>
internal static class Hdf5Types
{
    /// <summary>The most values of an attribute, or strings of a dataset, that are read.</summary>
    public const int MaxValues = 64;

    public static NumberType? Number(IH5DataType type)
    {
        char kind = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            _ => ' ',
        };
        return new NumberType(kind, type.Size) is { IsReadable: true } number && PureHdfInternals.IsBigEndian(type) is { } big
            ? number with { BigEndian = big && type.Size > 1 }
            : null;
    }

    /// <summary>The real and imaginary members of a compound that h5py, MATLAB or netCDF use for a complex number.</summary>
    public static CompoundMember[]? ComplexParts(IH5DataType type)
    {
        if (type.Class != H5DataTypeClass.Compound || type.Compound.Members is not [var first, var second]
            || Number(first.Type) is null || Number(first.Type) != Number(second.Type))
        {
            return null;
        }

        return $"{first.Name},{second.Name}".ToLowerInvariant() is "r,i" or "re,im" or "real,imag" or "i,q"
            ? [first, second]
            : null;
    }

    public static bool IsText(IH5DataType type) => type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && PureHdfInternals.IsVariableString(type));

    public static string Name(IH5DataType type) => Number(type)?.Name() ?? (IsText(type) ? "text" : $"HDF5 type {type.Class}");

    /// <summary>A small attribute's strings or numbers, as text; null for any other.</summary>
    public static string[]? Values(IH5Attribute attribute)
    {
        var type = attribute.Type;
        double count = attribute.Space.Type == H5DataspaceType.Null
            ? 0
            : attribute.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        if (count is 0 or > MaxValues)
        {
            return null;
        }

        byte[] Bytes() => PureHdfInternals.Bytes(attribute);
        if (Number(type) is not { } number)
        {
            return IsText(type) ? Strings(type, Bytes, () => attribute.Read<string?[]>()) : null;
        }

        double[] values = new double[(int)count];
        var copy = SampleCopy.For(number, SampleType.F64);
        copy(Bytes(), number.Bytes, MemoryMarshal.AsBytes(values.AsSpan()), sizeof(double), values.Length);
        var culture = CultureInfo.InvariantCulture;
        bool single = number is { Kind: 'f', Bytes: < 8 };
        return [.. values.Select(value => single ? ((float)value).ToString(culture) : value.ToString(culture))];
    }

    public static string[] Strings(IH5DataType type, Func<byte[]> readFixed, Func<string?[]> readVariable) =>
        type.Class == H5DataTypeClass.String
        ? [.. readFixed().Chunk(type.Size).Select(text => Encoding.UTF8.GetString(text).Split('\0')[0].TrimEnd())]
        : [.. readVariable().Select(text => text ?? "")];
}
