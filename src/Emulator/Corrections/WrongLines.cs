using System.Numerics;

namespace SyndromeMonitor.Emulator;

/// <summary>The rows that errors and corrections have left with an X, or the columns with a Z, and since when.</summary>
internal sealed class WrongLines(Code code, Syndrome kind)
{
    /// <summary>In place of a tick, for a line that a false correction has made wrong.</summary>
    public const long NoError = -1;

    private readonly long?[] since = new long?[kind == Syndrome.X ? code.GridRows : code.GridColumns];

    public void Clear() => Array.Clear(since);

    public bool Concerns(PauliError flip) => (flip.Kind & kind) != 0;

    /// <summary>Gives the tick since which the line was wrong, or null if it was right or is not concerned.</summary>
    public long? Flip(PauliError flip, long tick)
    {
        if (!Concerns(flip))
        {
            return null;
        }

        int line = BitOperations.TrailingZeroCount(code.PatternOf(kind, flip.Operator));
        long? before = since[line];
        since[line] = before is null ? tick : null;

        // With every line wrong the logical qubit is flipped, and the signals show nothing more to correct.
        if (Array.TrueForAll(since, wrong => wrong is not null))
        {
            Clear();
        }

        return before;
    }
}
