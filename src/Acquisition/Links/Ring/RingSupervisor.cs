namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>
/// Does the monitor's work on the file system, on a thread of its own: it sees whether the rig lives, and makes a new ring when
/// the old one is damaged or deleted.
/// </summary>
internal sealed class RingSupervisor : IDisposable
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(100);
    private readonly string path;
    private readonly EventQueue events;
    private readonly ManualResetEventSlim closing = new(initialState: false, spinCount: 0);
    private readonly Thread thread;
    private volatile ServedRing newest, inUse;
    private volatile ServedRing? toReplace;
    private ServedRing? previous;
    private bool reportedMissing;

    public RingSupervisor(string path, EventQueue events)
    {
        this.path = path;
        this.events = events;
        newest = new ServedRing(RingFile.Create(path), generation: 0);
        inUse = newest;
        thread = new Thread(Run) { Name = "ring supervisor", IsBackground = true };
        thread.Start();
    }

    public ServedRing Newest => newest;

    /// <summary>Asks for a ring in place of this one.</summary>
    public void RequestReplacement(ServedRing ring) => toReplace = ring;

    /// <summary>Says that no earlier ring will be touched again.</summary>
    public void MoveTo(ServedRing ring) => inUse = ring;

    public void Dispose()
    {
        if (closing.IsSet)
        {
            return;
        }

        closing.Set();
        thread.Join();
        newest.File.Delete();
        newest.Retire();
        newest.File.Close();
        previous?.File.Close();
        closing.Dispose();
    }

    private void Run()
    {
        while (!closing.Wait(CheckInterval))
        {
            if (inUse != newest)
            {
                continue;
            }

            previous?.File.Close();
            previous = null;
            newest.CheckRigAlive();
            bool missing = !newest.File.IsAtItsPath;
            if (missing && !reportedMissing)
            {
                reportedMissing = true;
                events.Add(new LinkEvent(LinkEventKind.RingMissing, LinkSide.Ring));
            }

            if (missing || toReplace == newest)
            {
                TryRenew();
            }
        }
    }

    private void TryRenew()
    {
        try
        {
            var fresh = new ServedRing(RingFile.Create(path, newest.File), newest.Generation + 1);
            previous = newest;
            newest = fresh;
            reportedMissing = false;
        }
        catch (InputException)
        {
            // The fault has been reported, and the path may be free next time.
        }
    }
}
