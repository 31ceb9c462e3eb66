using System.Text;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests;

/// <summary>Runs the tool as a user would.</summary>
internal static class Tool
{
    public static string Host => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>In this process, which is far quicker.</summary>
    public static ProcessResult Run(params string[] arguments) => RunUntil(arguments, TestContext.Current.CancellationToken);

    /// <summary>The same, and fails the test with the tool's message unless it exits with 0.</summary>
    public static ProcessResult Succeed(params string[] arguments)
    {
        var result = Run(arguments);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }

    /// <summary>A --set option for each "key=value".</summary>
    public static string[] Set(params string[] assignments) => [.. assignments.Select(assignment => $"--set={assignment}")];

    /// <summary>In this process; the token stands for Ctrl-C.</summary>
    public static ProcessResult RunUntil(string[] arguments, CancellationToken interrupt)
    {
        using MemoryStream output = new();
        using MemoryStream error = new();
        int code = Application.Run(arguments, new Terminal(output, error), interrupt);
        return new ProcessResult(code, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>In a process of its own, for signals and for peers that must run beside it.</summary>
    public static ChildProcess Start(params string[] arguments) =>
        new(Host, [typeof(Application).Assembly.Location, .. arguments]);
}
