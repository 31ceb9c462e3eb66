namespace SyndromeMonitor.Acquisition.Tests;

/// <summary>
/// These tests run while no others do. A process that is starting holds a copy of every open socket and file lock, so another
/// test could not bind again what it had just closed.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class StartsProcesses;
