using System.Runtime.CompilerServices;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>A stretch of a file as a stream with a position of its own, for readers that want one.</summary>
internal sealed class ByteStream(ByteFile file, long offset, long length) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position { get; set; }

    /// <summary>How many more reads are allowed. A damaged file's pointers may lead in a circle.</summary>
    public long ReadsLeft { get; set; } = long.MaxValue;

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (Position < 0 || ReadsLeft-- <= 0)
        {
            throw new InvalidDataException("Its structure leads nowhere.");
        }

        int count = file.ReadSome(offset + Position, buffer[..(int)Math.Clamp(length - Position, 0, buffer.Length)]);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
