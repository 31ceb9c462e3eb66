using System.Collections.Concurrent;
using Xunit;

namespace SyndromeMonitor.Support;

/// <summary>Finds programs that some tests need. A missing one skips the test, or fails it in CI.</summary>
public static class OutsideTool
{
    private static readonly ConcurrentDictionary<string, string?> Pythons = new();

    /// <summary>A Python that can import the modules.</summary>
    public static string Python(params string[] modules)
    {
        string names = string.Join(", ", modules);
        return Pythons.GetOrAdd(names, FindPython) ?? Missing($"a python3 with {names}");
    }

    /// <summary>The first of these programs on the PATH.</summary>
    public static string Program(params string[] names) => names.SelectMany(OnPath).FirstOrDefault() ?? Missing(names[0]);

    // Debian's python3-* packages belong to its own interpreter, which need not be first on the PATH.
    private static string? FindPython(string modules) =>
        OnPath("python3").Prepend("/usr/bin/python3").Where(File.Exists)
            .FirstOrDefault(python => ChildProcess.Run(python, "-c", $"import {modules}").ExitCode == 0);

    private static IEnumerable<string> OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)).Where(File.Exists);

    private static string Missing(string what)
    {
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"CI must provide {what}.");
        Assert.Skip($"This test needs {what}.");
        return "";
    }
}
