using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SyndromeMonitor.Protocol;

/// <summary>The one key for which a block was refused, and what it held. Made without allocating, and worded later.</summary>
internal struct BlockRefusal
{
    private const int ExcerptBytes = 24;

    private int occurrences;
    private PackKind kind;
    private double number;
    private long length;
    private Excerpt excerpt;

    /// <summary>Unknown if the fault was in no one key.</summary>
    public BlockKey Key { get; private set; }

    /// <summary>Looks the key up in a frame that is one whole map.</summary>
    public static BlockRefusal Of(BlockKey key, ReadOnlySpan<byte> frame)
    {
        var refusal = new BlockRefusal { Key = key };
        var cursor = new PackCursor(frame);
        for (long left = cursor.Next().Items(frame); left > 0; left -= 2)
        {
            var name = cursor.Next();
            var value = cursor.Next();
            cursor.TrySkipItems(value);
            if (BlockKeys.Identify(name.Bytes(frame)) == key)
            {
                refusal.Keep(value, frame);
            }
        }

        return refusal;
    }

    /// <summary>What arrived and what would do, for an operator.</summary>
    public readonly string Describe()
    {
        string name = Key.ToString().ToLowerInvariant();
        return occurrences switch
        {
            0 => $"A block had no key {name}. It takes {Wanted()}.",
            1 => $"A block's {name} was {Held()}. It takes {Wanted()}.",
            _ => $"A block had the key {name} {occurrences} times. Send it once.",
        };
    }

    private static string OneOf(IEnumerable<string> words) => "one of " + string.Join(", ", words.Select(word => $"\"{word}\""));

    private void Keep(PackValue value, ReadOnlySpan<byte> frame)
    {
        occurrences++;
        kind = value.Kind;
        number = kind == PackKind.Flag ? Convert.ToDouble(value.IsTrue(frame)) : value.Number(frame) ?? 0;
        length = kind == PackKind.Array ? value.Items(frame) : value.Length;
        value.Bytes(frame)[..Math.Min(value.Length, ExcerptBytes)].CopyTo(excerpt);
    }

    private readonly string Held() => kind switch
    {
        PackKind.Nil => "nil",
        PackKind.Flag => number == 0 ? "false" : "true",
        PackKind.Unsigned or PackKind.Signed or PackKind.Float => number.ToString(CultureInfo.InvariantCulture),
        PackKind.Text => $"the text {Quoted()}",
        PackKind.Binary => $"the bytes {Quoted()}",
        PackKind.Array => $"an array of {length} values",
        PackKind.Map => "a map",
        _ => "a MessagePack extension",
    };

    private readonly string Quoted()
    {
        string text = Encoding.UTF8.GetString(excerpt[..(int)Math.Min(length, ExcerptBytes)]).Replace('\n', '?');
        return $"\"{Show.Printable(text)}{(length > ExcerptBytes ? "..." : "")}\"";
    }

    private readonly string Wanted() => Key switch
    {
        BlockKey.V => $"{Wire.Version}, the only version that this monitor reads",
        BlockKey.Dtype => OneOf(WireNames.Types.Words),
        BlockKey.Layout => OneOf(WireNames.Layouts.Words),
        BlockKey.Phase => OneOf(WireNames.Phases.Words),
        BlockKey.Data => "the samples' bytes, as from numpy's tobytes() or MATLAB's typecast(samples, 'uint8')",
        BlockKey.Applied =>
            $"a list of up to {PulseCodec.MostInABlock} maps, each with a pauli of X, Y or Z, a qubit counted from 1 " +
            "and a tick, such as [{\"pauli\": \"X\", \"qubit\": 2, \"tick\": 500}]",
        BlockKey.Last or BlockKey.Lost => "true or false, or 1 or 0",
        _ => "a whole number from 0 up, below 2^64",
    };

    [InlineArray(ExcerptBytes)]
    private struct Excerpt
    {
        private byte element;
    }
}
