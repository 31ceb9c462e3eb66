namespace SyndromeMonitor.Dashboard;

/// <summary>
/// The latest plot pieces and listed shots of one run of the monitor, as JSON. Browsers ask for what follows the last item that
/// they saw, so nothing is queued for any of them: a slow one finds that items are gone, and is told how many.
/// </summary>
internal sealed class Feed
{
    public const int PiecesKept = 64;
    public const int ShotsKept = 24;
    public const int MaxItemBytes = 64 << 10;

    // Each reason has a queue of its own, so that a rare one is still there for a page that opens later.
    private readonly Dictionary<string, Queue<(long Serial, byte[] Json)>> queues = [];

    /// <summary>Tells this feed's serial numbers from those of an earlier one.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N");

    /// <summary>The serial number of the latest item.</summary>
    public long Latest { get; private set; }

    public void Add(StripPiece piece) => Add("piece", PiecesKept, PageJson.Line(piece));

    public void Add(ListedShot shot) => Add(shot.Outcome.Kind, ShotsKept, PageJson.Line(shot));

    public byte[][] After(long serial) =>
    [
        .. queues.Values.SelectMany(queue => queue).Where(item => item.Serial > serial)
            .OrderBy(item => item.Serial).Select(item => item.Json),
    ];

    private void Add(string name, int kept, byte[] json)
    {
        Latest++;
        if (json.Length > MaxItemBytes)
        {
            return;
        }

        if (!queues.TryGetValue(name, out var queue))
        {
            queues[name] = queue = [];
        }

        queue.Enqueue((Latest, json));
        if (queue.Count > kept)
        {
            queue.Dequeue();
        }
    }
}
