namespace SyndromeMonitor.Pipeline.Outputs;

/// <summary>Where and what to record.</summary>
/// <param name="Path">The name to show.</param>
/// <param name="Open">Makes the file. It is called once the sockets are open, so that a failed start leaves none behind.</param>
/// <param name="Configuration">The complete configuration, as TOML.</param>
internal sealed record RecordingOptions(string Path, Func<Stream> Open, string Configuration)
{
    public const int DefaultQueueBytes = 40 << 20;

    /// <summary>What the disk may fall behind by.</summary>
    public int QueueBytes { get; init; } = DefaultQueueBytes;
}
