using System.Globalization;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Reads the attributes by which netCDF and xarray pack numbers and mark missing ones.</summary>
internal static class CfPacking
{
    // What netCDF leaves in floats that were never written. No attribute says so.
    private const double DefaultFill = 9.969209968386869e36;

    /// <param name="array">The numbers as stored.</param>
    /// <param name="attribute">Gives an attribute's values.</param>
    /// <param name="fill">The bytes of the dataset's own fill value.</param>
    /// <param name="file">For messages.</param>
    public static StoredArray Unpack(StoredArray array, Func<string, string[]> attribute, byte[] fill, string file)
    {
        if (array.Number is not { } number)
        {
            return array;
        }

        double[] scale = [.. attribute("scale_factor").Select(Parse).DefaultIfEmpty(1)];
        double[] offset = [.. attribute("add_offset").Select(Parse).DefaultIfEmpty(0)];
        if (scale.Concat(offset).ToArray() is not [_, _] both || !both.All(double.IsFinite))
        {
            return array with
            {
                Open = () => throw new InputException(
                    $"{file}: the scale_factor and add_offset of {array.Name} must each be one number. " +
                    "Rename them, and give input.gain and input.offset instead."),
            };
        }

        var missing = attribute("_FillValue").Concat(attribute("missing_value")).Select(Parse)
            .Concat(IsDefaultFill(fill, number) ? [DefaultFill] : [])
            .Where(value => !double.IsNaN(value))
            .Select(value => number is { Kind: 'f', Bytes: 4 } ? (float)value : value);
        if (number.Kind == 'i' && attribute("_Unsigned") is ["true" or "True"])
        {
            array = AsUnsigned(array, number with { Kind = 'u' });
            missing = missing.Select(value => value < 0 ? value + Math.Pow(256, number.Bytes) : value);
        }

        return new Packing(scale[0], offset[0], [.. missing.Distinct()]).Unpack(array);
    }

    private static double Parse(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static bool IsDefaultFill(byte[] fill, NumberType number)
    {
        byte[] bytes = number.BigEndian ? [.. fill.Reverse()] : fill;
        byte[] expected = number.Bytes == 4 ? BitConverter.GetBytes((float)DefaultFill) : BitConverter.GetBytes(DefaultFill);
        return number.Kind == 'f' && bytes.SequenceEqual(expected);
    }

    private static StoredArray AsUnsigned(StoredArray array, NumberType unsigned) => array with
    {
        TypeName = unsigned.Name(array.Complex),
        Number = unsigned,
        Open = () => [.. array.Open().Select(plane => plane with { Type = unsigned })],
    };
}
