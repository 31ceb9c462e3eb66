namespace SyndromeMonitor.Pipeline.Tests;

/// <summary>A file in memory, on a disk that can hang or fill up.</summary>
internal sealed class FakeDisk : MemoryStream
{
    public volatile bool Hangs;

    /// <summary>A write to a full disk stores half its bytes and fails.</summary>
    public volatile bool IsFull;

    public override void Write(byte[] buffer, int offset, int count)
    {
        while (Hangs)
        {
            Thread.Sleep(1);
        }

        bool full = IsFull;
        base.Write(buffer, offset, full ? count / 2 : count);
        if (full)
        {
            throw new IOException("No space left on device");
        }
    }
}
