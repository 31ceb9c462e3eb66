namespace SyndromeMonitor.Pipeline.Queues;

/// <summary>A thread that empties a queue some times a second, so that the hot thread never has to wake it.</summary>
internal sealed class Worker
{
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(5);

    private readonly Thread thread;
    private readonly TaskCompletionSource stopping = new();

    /// <param name="name">The thread's name.</param>
    /// <param name="drain">Runs again and again, and once more after <see cref="Stop"/> is called.</param>
    /// <param name="close">Runs last.</param>
    /// <param name="fail">Takes what either throws.</param>
    /// <param name="periodMs">The pause between runs. With few cores, each run interrupts the hot thread or the rig.</param>
    public Worker(string name, Action drain, Action close, Action<Exception> fail, int periodMs = 50)
    {
        thread = new Thread(Run) { Name = name, IsBackground = true };
        thread.Start();

        void Run()
        {
            try
            {
                var stopped = ((IAsyncResult)stopping.Task).AsyncWaitHandle;
                do
                {
                    drain();
                }
                while (!stopped.WaitOne(periodMs));

                drain();
                close();
            }
            catch (Exception error)
            {
                fail(error);
            }
        }
    }

    /// <summary>
    /// Waits for the rest of the work for as long as it advances: a dead disk must not keep the monitor from ending.
    /// </summary>
    public void Stop(Func<long> progress)
    {
        stopping.TrySetResult();
        long before;
        do
        {
            before = progress();
        }
        while (!thread.Join(MaxWait) && progress() != before);
    }
}
