using System.CommandLine;
using SyndromeMonitor.Cli.Configuration;

namespace SyndromeMonitor.Cli.Shell;

/// <summary>Options that only some commands take, and that mean the same in each.</summary>
internal static class SharedOptions
{
    /// <summary>A number of shots or events, which may be written as 1e6.</summary>
    public static ValueKind<long> Count { get; } = Values.Long(1, 1_000_000_000_000_000);

    public static ValueKind<int> ThreadCount { get; } = Values.Integer(1, 1024);

    public static Option<ulong> Seed() =>
        new("--seed") { Description = "The seed of the random numbers.", HelpName = "S", DefaultValueFactory = _ => 1 };

    public static Option<string?> Threads() =>
        new("--threads") { Description = "How many cores to use. By default all.", HelpName = "N" };
}
