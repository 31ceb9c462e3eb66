using System.Globalization;
using System.Text.RegularExpressions;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Numpy;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Formats;

/// <summary>Reads bare samples, of a type and shape that the user states.</summary>
internal static partial class RawFile
{
    public static void Read(InputFile input, ArrayFile file, string typeName)
    {
        var (bytes, _, options) = input;
        var type = ParseType(typeName);
        long skipped = options.Raw.HeaderBytes;
        long length = bytes.Length - skipped;
        if (skipped < 0 || length <= 0 || length % type.Bytes != 0)
        {
            throw new InputException(
                $"{file.Path} has {bytes.Length:N0} bytes. " +
                $"Less a header of {skipped:N0}, that is no whole number of {type.Name} samples. " +
                "Check --dtype and --skip-bytes.");
        }

        long count = length / type.Bytes;
        long[] shape = options.Raw.Shape is { } given
            ? GivenShape(given, count, file.Path)
            : UsualShape(count, type, options, file.Path);
        var data = new FlatData(bytes, skipped, shape, type.Bytes);
        file.Format = "raw binary";
        file.Arrays.Add(new StoredArray("", shape, type.Name)
        {
            Number = type.Number,
            Complex = type.Complex,
            AxisNames = options.Raw.Shape is null && shape.Length == 3 ? ["shot", "tick", "channel"] : null,
            Open = () => Plane.Of(data, type.Number!.Value, type.Complex),
        });
    }

    /// <summary>Takes the wire's names, which count bits, and NumPy's. A bare <c>i8</c> is the wire's.</summary>
    private static NpyType ParseType(string name)
    {
        var match = Named().Match(name);
        var type = match.Success ? FromBits(match, bigEndian: name[0] == '>') : NpyType.Parse(name);
        return type is { Number: not null } known ? known : throw new InputException(
            $"--dtype {name} is no sample type. " +
            "Give one such as i8, i16, u16, i32, f32, f64, uint8 or complex64, with > before it for big-endian.");
    }

    private static NpyType FromBits(Match name, bool bigEndian) =>
        new(name.Groups["kind"].Value[0], int.Parse(name.Groups["bits"].Value, CultureInfo.InvariantCulture) / 8, bigEndian);

    private static long[] GivenShape(string text, long count, string path)
    {
        static long LengthOrZero(string part) =>
            long.TryParse(part, CultureInfo.InvariantCulture, out long length) && length is > 0 or -1 ? length : 0;

        long[] shape = [.. text.Trim('(', ')', ' ').Split(',', StringSplitOptions.RemoveEmptyEntries).Select(LengthOrZero)];
        if (shape.Length is 0 or > StoredArray.MaxAxes || shape.Contains(0) || shape.Count(length => length < 0) > 1)
        {
            throw new InputException(
                $"--shape {text}: give lengths separated by commas, such as 48,2000,4. One of them may be -1.");
        }

        long known = new StoredArray("", [.. shape.Select(Math.Abs)], "").Count;
        return (shape.Contains(-1) ? count % known == 0 : count == known)
            ? [.. shape.Select(length => length < 0 ? count / known : length)]
            : throw new InputException(
                $"{path} holds {count:N0} samples, which do not fill --shape {text}. Check --dtype and --skip-bytes too.");
    }

    private static long[] UsualShape(long count, NpyType type, TraceOptions options, string path)
    {
        int allColumns = type.Complex ? options.Code.ChannelCount : options.Columns;
        int columns = options.Raw.OneChannel ? 1 : allColumns;
        if (count % columns != 0)
        {
            throw new InputException($"{path} holds {count:N0} samples, which is no whole number of ticks of {columns}. " +
                "Check --dtype and --skip-bytes.");
        }

        long ticks = count / columns;
        long planned = options.Raw.ShotTicks ?? ticks;
        if (ticks > planned && ticks % planned != 0)
        {
            throw new InputException(
                $"{path} holds {ticks:N0} ticks, " +
                $"which is no whole number of shots of {planned:N0} (shot.storage and shot.readout). " +
                $"Give the length of a shot with --shape=-1,TICKS,{columns}.");
        }

        return [Math.Max(1, ticks / planned), Math.Min(ticks, planned), columns];
    }

    // NumPy's <i8, f8, c8 and c16 count bytes.
    [GeneratedRegex("^(?![<>][iu]8$|[<>]?(f8|c8|c16)$)[<>]?(?<kind>i|u|f|c|int|uint|float|complex)(?<bits>8|16|32|64|128)$")]
    private static partial Regex Named();
}
