namespace SyndromeMonitor.Dashboard;

/// <summary>
/// The latest sweeps and listings of one run of the monitor, as JSON. Browsers ask for what follows the last item that they saw,
/// so nothing is queued for any of them: a slow one finds that items are gone, and is told how many.
/// </summary>
internal sealed class Feed
{
    public const int SweepsKept = 64;
    public const int ListingsKept = 24;
    public const int MaxItemBytes = 64 << 10;

    // Each reason has a lane of its own, so that a rare one is still there for a page that opens later.
    private readonly Dictionary<string, Queue<(long Serial, byte[] Json)>> lanes = [];

    /// <summary>Tells this feed's serial numbers from those of an earlier one.</summary>
    public string Id { get; } = Guid.NewGuid().ToString("N");

    /// <summary>The serial number of the latest item.</summary>
    public long Latest { get; private set; }

    public void Add(Sweep sweep) => Add("sweep", SweepsKept, PageJson.Line(sweep));

    public void Add(Listing listing) => Add(listing.Outcome.Kind, ListingsKept, PageJson.Line(listing));

    public byte[][] After(long serial) =>
    [
        .. lanes.Values.SelectMany(lane => lane).Where(item => item.Serial > serial)
            .OrderBy(item => item.Serial).Select(item => item.Json),
    ];

    private void Add(string name, int kept, byte[] json)
    {
        Latest++;
        if (json.Length > MaxItemBytes)
        {
            return;
        }

        if (!lanes.TryGetValue(name, out var lane))
        {
            lanes[name] = lane = [];
        }

        lane.Enqueue((Latest, json));
        if (lane.Count > kept)
        {
            lane.Dequeue();
        }
    }
}
