namespace SyndromeMonitor.Storage.Arrays;

/// <summary>How much of a trace was written, where a file has room for more because its run stopped early.</summary>
internal sealed record WrittenPart(long Shots, long Ticks, string? Warning)
{
    public static WrittenPart Of(IReadOnlyList<ChosenArray> chosen, AxisMap[] maps, string name)
    {
        var part = Find(chosen, maps, name);
        foreach (var (one, map) in chosen.Zip(maps))
        {
            if ((double)part.Shots * part.Ticks * map.Columns > one.Array.MostElements)
            {
                throw new InputException(
                    $"{one.File.Path}: {one.Array.Name} has shape {one.Array.ShapeText}, far more than the file can hold: " +
                    "most of it was never written.");
            }
        }

        return part;
    }

    private static WrittenPart Find(IReadOnlyList<ChosenArray> chosen, AxisMap[] maps, string name)
    {
        var role = maps[0][Axis.Shot] > 1 ? Axis.Shot : Axis.Tick;
        long room = maps[0][role];

        // The longest channel counts, so that the health checks see one that ends sooner.
        long written = chosen.Zip(maps, (one, map) => one.Array.WrittenLength?.Invoke(map.IndexOf(role)) ?? room).Max();
        var whole = new WrittenPart(maps[0][Axis.Shot], maps[0][Axis.Tick], null);
        if (written == 0 || written >= room)
        {
            return whole;
        }

        string warning = $"{name} has room for {room:N0} {(role == Axis.Shot ? "shots" : "ticks")}, " +
            $"and nothing was written after the first {written:N0}. The rest is left out.";
        return role == Axis.Shot ? new WrittenPart(written, whole.Ticks, warning) : new WrittenPart(1, written, warning);
    }
}
