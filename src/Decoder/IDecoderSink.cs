using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>Takes what a decoder produces, on the decoder's own thread and before it reads further.</summary>
public interface IDecoderSink
{
    /// <summary>A command for the rig.</summary>
    void Send(in Command command);

    /// <summary>Something that an operator may want to know, and that the rig need not.</summary>
    void Note(in Notice notice);
}
