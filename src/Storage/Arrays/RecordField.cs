using System.Text;
using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>An array's elements, or the same part of each: a field of a NumPy record or of an HDF5 compound.</summary>
/// <param name="Array">Its name and shape.</param>
/// <param name="Data">The elements that hold it.</param>
/// <param name="ElementBytes">Their size.</param>
/// <param name="Offset">Where it lies in each.</param>
internal sealed record RecordField(StoredArray Array, Lazy<ArrayData> Data, int ElementBytes, int Offset = 0)
{
    private const int MaxTextBytes = 4096;

    // Fields of longer records are picked out as they are read, so that a tile does not hold the rest.
    private const int ShortRecordBytes = 1024;

    /// <summary>A named part of this one.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="offset">Where it begins in this one.</param>
    /// <param name="fields">How many parts there are.</param>
    public RecordField Member(string name, int offset, int fields)
    {
        // Beside nothing but times, a field such as "trace" or "samples" is the signal.
        bool counts = fields > 2 && (Labels.IsShot(name) || Labels.IsIndex(name));
        var array = Array with
        {
            Name = $"{Array.Name}/{name}".TrimStart('/'),
            IsColumn = Array.Name.Length == 0,
            HoldsOneChannel = true,
            IsCoordinate = Labels.IsTime(name) || counts,
        };
        return this with { Array = array, Offset = Offset + offset };
    }

    /// <summary>This field as an array of items within each record. Null if the axes have no one order of storage.</summary>
    public RecordField? Items(long[] shape, int itemBytes)
    {
        if (shape.Length == 0 && (ElementBytes <= ShortRecordBytes || ElementBytes == itemBytes))
        {
            return this;
        }

        if (shape.Length == 0)
        {
            return new RecordField(Array, new(() => new FieldData(Data.Value, Offset, [], itemBytes)), itemBytes);
        }

        if ((Array.ColumnMajor && Array.Shape.Length > 1) || Array.Shape.Length + shape.Length > StoredArray.MaxAxes)
        {
            return null;
        }

        var array = Array with { Shape = [.. Array.Shape, .. shape], ColumnMajor = false, IsColumn = false };
        array = array with
        {
            HoldsOneChannel = array.IsVector,
            IsCoordinate = array.IsVector ? Array.IsCoordinate : Labels.IsTime(array.Leaf),
            MostElements = Array.MostElements * array.Count / Math.Max(1, Array.Count),
        };
        return new RecordField(array, new(() => new FieldData(Data.Value, Offset, shape, itemBytes)), itemBytes);
    }

    /// <summary>The offsets say where in the field the number lies, or its real and its imaginary part.</summary>
    public StoredArray AsNumbers(NumberType number, params int[] offsets) => Array with
    {
        TypeName = number.Name(complex: offsets.Length == 2),
        Number = number,
        Complex = offsets.Length == 2,
        Open = () => [.. offsets.Select(offset => new Plane(Data.Value, number, Offset + offset))],
    };

    /// <summary>Strings of a fixed size, padded with zeros.</summary>
    public StoredArray AsText(int bytes, Encoding encoding)
    {
        string[] Read()
        {
            byte[] all = new byte[Array.Count * ElementBytes];
            Data.Value.ReadBox(new long[Array.Shape.Length], Data.Value.Lengths, all);
            return [.. all.Chunk(ElementBytes).Select(element => encoding.GetString(element, Offset, bytes).TrimEnd('\0'))];
        }

        bool small = bytes > 0 && Array.Count is > 0 and <= MaxTextBytes && Array.Count * bytes <= MaxTextBytes;
        return Array with { TypeName = "text", ReadText = small ? Read : null };
    }
}
