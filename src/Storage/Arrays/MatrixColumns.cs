namespace SyndromeMonitor.Storage.Arrays;

/// <summary>Presents each column, or each row, of an array as an array of its own.</summary>
internal static class MatrixColumns
{
    /// <summary>One array for each index of the axis, named by its whole path. The axis stays, with length 1.</summary>
    public static StoredArray[] Of(StoredArray matrix, int axis, IEnumerable<string> names)
    {
        int stored = matrix.StoredAxis(axis);
        bool fastest = matrix.Lengths.Skip(stored + 1).All(length => length == 1);
        var planes = new Lazy<Plane[]>(matrix.Open);
        Dictionary<ArrayData, RowData> rows = [];

        Plane ColumnOf(Plane plane, int index)
        {
            if (!fastest)
            {
                return plane with { Data = new SliceData(plane.Data, stored, index) };
            }

            rows.TryAdd(plane.Data, new RowData(plane.Data, stored));
            return new Plane(rows[plane.Data], plane.Type, plane.ByteOffset + index * plane.Data.ElementBytes);
        }

        return [.. names.Select((name, index) => matrix with
        {
            Name = name,
            Shape = ArrayData.With(matrix.Shape, axis, 1),
            HoldsOneChannel = true,
            Target = matrix.Target is null ? null : $"{matrix.Target}/{index}",
            Open = () => [.. planes.Value.Select(plane => ColumnOf(plane, index))],
        })];
    }
}
