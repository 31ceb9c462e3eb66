using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>
/// Gives the verdict of a shot that has run to its end with healthy signals. Each method takes a bare decode command, and
/// completes it or turns it into a terminate.
/// </summary>
internal interface IDecodeCheck
{
    Command WithoutReadout(in Command bare, in TrackedErrors errors);

    Command AfterReadout(in Command bare, in TrackedErrors errors);
}
