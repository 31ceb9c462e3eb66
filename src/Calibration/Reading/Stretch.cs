using SyndromeMonitor.Storage.Traces;

namespace SyndromeMonitor.Calibration;

/// <summary>The ticks of one shot from <paramref name="First"/> up to, and without, <paramref name="End"/>.</summary>
internal readonly record struct Stretch(long Shot, long First, long End)
{
    public long Ticks => End - First;

    public Stretch Within((long First, long End) bounds) => new(Shot, Math.Max(First, bounds.First), Math.Min(End, bounds.End));
}

internal static class Stretches
{
    public static IEnumerable<Stretch> EveryShot(TraceSource source)
    {
        for (long shot = 0; shot < source.Shots; shot++)
        {
            yield return new Stretch(shot, 0, source.Ticks);
        }
    }

    public static long Ticks(this IEnumerable<Stretch> stretches) => stretches.Sum(stretch => stretch.Ticks);

    /// <summary>Narrows each stretch to its bounds, and drops those that end up empty.</summary>
    public static Stretch[] Cut(this IEnumerable<Stretch> stretches, Func<Stretch, (long First, long End)> bounds) =>
    [
        .. stretches.Select(stretch => stretch.Within(bounds(stretch))).Where(stretch => stretch.Ticks > 0),
    ];

    /// <summary>Without the ticks before this one of each shot.</summary>
    public static Stretch[] From(this IEnumerable<Stretch> stretches, long tick) => stretches.Cut(stretch => (tick, stretch.End));

    /// <summary>The first so many ticks of them all.</summary>
    public static Stretch[] UpTo(this IEnumerable<Stretch> stretches, double ticks)
    {
        List<Stretch> taken = [];
        foreach (var stretch in stretches.TakeWhile(_ => ticks >= 1))
        {
            taken.Add(stretch with { End = stretch.First + (long)Math.Min(stretch.Ticks, ticks) });
            ticks -= stretch.Ticks;
        }

        return [.. taken];
    }

    /// <summary>A length such that three quarters of the ticks are in stretches at least as long.</summary>
    public static long UsualTicks(this IReadOnlyList<Stretch> stretches)
    {
        long quarter = stretches.Ticks() / 4;
        long passed = 0;
        return stretches.Select(stretch => stretch.Ticks).Order().FirstOrDefault(ticks => (passed += ticks) > quarter);
    }
}
