using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Acquisition.Streams;
using SyndromeMonitor.Decoder;

namespace SyndromeMonitor.Cli.Configuration.Keys;

/// <summary>The key and the rule for streams of raw samples, which have no blocks.</summary>
internal static class StreamKeys
{
    public static readonly Key<SampleType?> Dtype = Key.Optional(
        "input.dtype", Values.Choice<SampleType>(), SampleType.I16,
        "The type of raw little-endian samples, in a binary file or a stream without blocks. For a stream, by default f32.");

    public static readonly Rule StreamsCannotBeReadOutEarly = new(config =>
    {
        if (config.Get(LinkKeys.Framing) != LinkFraming.Blocks && config.Get(ShotKeys.OnSyndrome) == SyndromePolicy.Decode
            && config.Get(ShotKeys.Storage) is null)
        {
            throw config.Refuse(
                ShotKeys.OnSyndrome, "a stream of bare samples has no readout phase unless shot.storage says where it starts");
        }
    });

    public static StreamSettings Stream(this Config config)
    {
        var monitor = config.Monitor();
        return new StreamSettings(
            config.Get(Dtype) ?? SampleType.F32, monitor.Input.Columns, monitor.StorageTicks, monitor.ReadoutTicks);
    }
}
