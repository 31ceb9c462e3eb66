using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Streams;

/// <summary>What a stream of bare samples does not say of itself.</summary>
/// <param name="Type">How each sample is stored.</param>
/// <param name="Columns">The samples in one tick.</param>
/// <param name="StorageTicks">Null makes a shot last until its verdict.</param>
/// <param name="ReadoutTicks">The ticks that follow each storage phase.</param>
internal sealed record StreamSettings(
    SampleType Type = SampleType.F32, int Columns = 4, ulong? StorageTicks = null, ulong ReadoutTicks = 0)
{
    public int TickBytes => Columns * Type.Size();
}
