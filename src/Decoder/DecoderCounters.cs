using System.Runtime.CompilerServices;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>What a decoder has seen and decided since it was made.</summary>
public struct DecoderCounters
{
    private ByReason reasons;
    private BySyndrome syndromes;

    /// <summary>Readable blocks.</summary>
    public long Blocks { readonly get; internal set; }

    /// <summary>The ticks in them.</summary>
    public long Ticks { readonly get; internal set; }

    /// <summary>Blocks of shots that already had their verdict.</summary>
    public long LateBlocks { readonly get; internal set; }

    /// <summary>Frames that were no readable block, and faults of the link.</summary>
    public long RefusedFrames { readonly get; internal set; }

    /// <summary>Shots begun.</summary>
    public long Shots { readonly get; internal set; }

    /// <summary>The detector's alarms. For a correcting code, each change of its belief is one.</summary>
    public long Alarms { readonly get; internal set; }

    /// <summary>Correct commands.</summary>
    public long Corrections { readonly get; internal set; }

    /// <summary>Pulses that the rig has reported.</summary>
    public long Pulses { readonly get; internal set; }

    /// <summary>Decode verdicts.</summary>
    public long Decoded { readonly get; private set; }

    /// <summary>Those of them that are marked with a syndrome.</summary>
    public long Marked { readonly get; private set; }

    /// <summary>Terminate verdicts.</summary>
    public long Terminated { readonly get; private set; }

    /// <summary>Terminate verdicts with this reason.</summary>
    public readonly long TerminatedFor(TerminateReason reason) => reasons[(int)reason];

    /// <summary>Terminate verdicts with this syndrome.</summary>
    public readonly long TerminatedFor(Syndrome syndrome) => syndromes[(int)syndrome];

    internal void Count(in Command verdict)
    {
        if (verdict.Kind == CommandKind.Decode)
        {
            Decoded++;
            Marked += verdict.Syndrome == Syndrome.None ? 0 : 1;
        }
        else
        {
            Terminated++;
            reasons[(int)verdict.Reason]++;
            syndromes[(int)verdict.Syndrome]++;
        }
    }

    [InlineArray((int)TerminateReason.Shutdown + 1)]
    private struct ByReason
    {
        private long first;
    }

    [InlineArray(4)]
    private struct BySyndrome
    {
        private long first;
    }
}
