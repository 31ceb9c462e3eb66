using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>For files and raw streams, which carry no marks: starts the readout phase exactly at the storage time.</summary>
internal sealed class PhaseSplitter(MonitorSettings settings, ShotDecoder decoder)
{
    private readonly ulong storageTicks = settings.StorageTicks ?? ulong.MaxValue;

    public void Accept(in Block block) =>
        decoder.Accept(block, readoutFrom: (int)Math.Min(int.MaxValue, storageTicks - Math.Min(storageTicks, block.First)));
}
