namespace SyndromeMonitor.Acquisition.Links.Ring;

/// <summary>A ring file with the monitor's ends of its two queues.</summary>
internal sealed unsafe class ServedRing
{
    private uint endedSession;

    public ServedRing(RingFile file, long generation)
    {
        File = file;
        Generation = generation;
        Samples = new RingReader(file, &file.Header->Samples, RingLayout.HeaderBytes, RingLayout.SampleBytes, position: 0);
        Commands = new RingWriter(
            file, &file.Header->Commands, RingLayout.HeaderBytes + RingLayout.SampleBytes, RingLayout.CommandBytes);
    }

    public RingFile File { get; }

    /// <summary>Counts the files that this monitor has made before.</summary>
    public long Generation { get; }

    public RingReader Samples { get; }

    public RingWriter Commands { get; }

    /// <summary>That of the latest rig to attach; 0 before the first.</summary>
    public uint Session => Volatile.Read(ref File.Header->Session);

    public bool HasEnded(uint session) => session == Volatile.Read(ref endedSession);

    public bool CheckIntact() =>
        File.Header->IsOfThisVersion && File.Header->State == RingState.Open && Samples.IsIntact && Commands.CheckIntact();

    /// <summary>Whether a second rig has been refused since the last call.</summary>
    public bool TakeRefusal() =>
        Volatile.Read(ref File.Header->RigRefused) != 0 && Interlocked.Exchange(ref File.Header->RigRefused, 0) != 0;

    /// <summary>Asks the system whether the rig still lives. For any thread.</summary>
    public void CheckRigAlive()
    {
        // A rig takes the lock before its session, so a free lock after this reading means that this session is over.
        uint session = Session;
        if (!File.HasRig)
        {
            Volatile.Write(ref endedSession, session);
        }
    }

    /// <summary>Tells the rig to look for another file.</summary>
    public void Retire()
    {
        File.Header->State = RingState.Retired;
        Linux.Wake(&File.Header->Commands.Sleeping);
    }
}
