using Serilog;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Pipeline.Status;

/// <summary>Logs a fault when it begins, and then only how often it has repeated, at ever longer intervals.</summary>
internal sealed class FaultLog(ILogger log)
{
    private const double RecentSeconds = 10;
    private const double LongestIntervalSeconds = 600;
    private const double ForgetSeconds = 60;

    private readonly Dictionary<(string Name, string Where), Fault> faults = [];

    /// <summary>Counts a fault. Its message is made only if it is to be logged, so a repeat allocates nothing.</summary>
    public void Add<T>(string name, string where, double time, T details, Func<T, string> describe, long count = 1)
    {
        if (!faults.TryGetValue((name, where), out var fault))
        {
            faults[(name, where)] = fault = new Fault(where.Length > 0 ? $"{name} on {where}" : name);
        }

        if (time - fault.LastTime > ForgetSeconds)
        {
            LogRepeats(fault, time);
            fault.Message = describe(details);
            fault.Interval = RecentSeconds;
            fault.LoggedTime = time;
            log.Warning("{Fault}: {Explanation}", fault.Name, fault.Message);
            fault.LoggedCount += count;
        }

        fault.Count += count;
        fault.LastTime = time;
    }

    /// <summary>Has the fault's next occurrence logged in full.</summary>
    public void ExplainAgain(string name, string where) =>
        faults.GetValueOrDefault((name, where))?.LastTime = double.NegativeInfinity;

    /// <summary>Logs the counts that are due, or all of them at the end.</summary>
    public void LogRepeats(double time, bool all)
    {
        foreach (var fault in faults.Values)
        {
            if (all || time - fault.LoggedTime >= fault.Interval)
            {
                LogRepeats(fault, time);
            }
        }
    }

    public bool IsHealthy(double time) => faults.Values.All(fault => time - fault.LastTime >= RecentSeconds);

    public FaultStatus[] ToStatus() =>
    [
        .. faults.Values.OrderByDescending(fault => fault.LastTime)
            .Select(fault => new FaultStatus(fault.Name, fault.Count, fault.LastTime, fault.Message)),
    ];

    private void LogRepeats(Fault fault, double time)
    {
        if (fault.Count > fault.LoggedCount)
        {
            log.Warning("{Fault}: {Count} more, {Total} in all.", fault.Name, fault.Count - fault.LoggedCount, fault.Count);
            fault.LoggedCount = fault.Count;
            fault.LoggedTime = time;
            fault.Interval = Math.Min(2 * fault.Interval, LongestIntervalSeconds);
        }
    }

    private sealed class Fault(string name)
    {
        public string Name => name;

        public string Message { get; set; } = "";

        public long Count { get; set; }

        public long LoggedCount { get; set; }

        public double LastTime { get; set; } = double.NegativeInfinity;

        public double LoggedTime { get; set; }

        public double Interval { get; set; }
    }
}
