using System.Runtime.CompilerServices;
using System.Text;

namespace SyndromeMonitor.Protocol;

/// <summary>The words that stand for an enum's values on the wire, in JSON and in messages. The empty word is "absent".</summary>
internal sealed class WireNames<T>
    where T : unmanaged, Enum
{
    private readonly string[] words;
    private readonly byte[][] utf8;

    public WireNames(params string[] words)
    {
        this.words = words;
        utf8 = [.. words.Select(Encoding.UTF8.GetBytes)];
    }

    public IEnumerable<string> Words => words.Where(word => word.Length > 0);

    public string this[T value] => words[Unsafe.BitCast<T, int>(value)];

    public ReadOnlySpan<byte> Utf8(T value) => utf8[Unsafe.BitCast<T, int>(value)];

    public bool TryParse(ReadOnlySpan<byte> word, out T value)
    {
        for (int i = 0; i < utf8.Length; i++)
        {
            if (!word.IsEmpty && word.SequenceEqual(utf8[i]))
            {
                value = Unsafe.BitCast<int, T>(i);
                return true;
            }
        }

        value = default;
        return false;
    }
}

/// <summary>Each list is in the order of its enum's values.</summary>
internal static class WireNames
{
    public static readonly WireNames<SampleType> Types = new("i8", "i16", "u16", "i32", "f32", "f64");
    public static readonly WireNames<SampleLayout> Layouts = new("interleaved", "planar");
    public static readonly WireNames<ShotPhase> Phases = new("storage", "readout");
    public static readonly WireNames<CommandKind> Kinds = new("heartbeat", "terminate", "readout", "decode", "correct");
    public static readonly WireNames<Syndrome> Syndromes = new("", "X", "Z", "Y");
    public static readonly WireNames<Gauge> Gauges = new("", "++", "--");

    public static readonly WireNames<FaultChannel> Channels = new(FaultChannels.Words);

    public static readonly WireNames<TerminateReason> Reasons =
        new("", "syndrome", "parity", "gap", "stall", "bad-data", "truncated", "operator", "shutdown");

    public static readonly WireNames<FaultCause> Causes = new(
        "", "not-a-message", "unknown-version", "missing-key", "bad-value", "unknown-dtype", "too-large", "wrong-framing",
        "partial-tick", "missing-ticks", "repeated-ticks", "joined-late", "lost", "new-shot", "ended-early", "phase-order",
        "link-fault", "not-finite", "out-of-range", "dead-channel", "excess-noise", "clipping", "offset", "common-pickup",
        "byte-swapped", "late-error", "bad-readout", "repeated-samples", "no-signal", "swapped-channels", "swapped-pairs",
        "wrong-layout", "shifted-shots", "identical-shot", "inverted-gauge", "short-storage", "wrong-tau-m", "unmarked-readout",
        "unplanned-readout", "wrong-columns", "bad-pulse", "logical-error", "wrong-start", "wrong-level");
}
