using System.Buffers;
using SyndromeMonitor.Protocol;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Matlab;

/// <summary>Matrices of one shape as one array of (matrix, row, column). Each is stored by columns, in its own type.</summary>
internal sealed class StackedData(Plane[] matrices, long[] shape, SampleType type) : ArrayData(shape, type.Size())
{
    public override long[] Grain => [1, .. matrices[0].Data.Grain.Reverse()];

    public override bool IsFlat => false;

    public override void ReadBox(ReadOnlySpan<long> start, ReadOnlySpan<long> count, Span<byte> box)
    {
        int rows = (int)count[1];
        int columns = (int)count[2];
        byte[] stored = ArrayPool<byte>.Shared.Rent(rows * columns * sizeof(double));
        for (int i = 0; i < count[0]; i++)
        {
            var matrix = matrices[start[0] + i];
            int size = matrix.Type.Bytes;
            matrix.Data.ReadBox([start[2], start[1]], [columns, rows], stored.AsSpan(0, rows * columns * size));
            var copy = SampleCopy.For(matrix.Type, type);
            for (int column = 0; column < columns; column++)
            {
                var to = box[((i * rows * columns + column) * ElementBytes)..];
                copy(stored.AsSpan(column * rows * size), size, to, columns * ElementBytes, rows);
            }
        }

        ArrayPool<byte>.Shared.Return(stored);
    }
}
