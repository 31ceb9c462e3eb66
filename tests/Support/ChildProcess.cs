using System.Diagnostics;
using System.Text;

namespace SyndromeMonitor.Support;

public sealed record ProcessResult(int ExitCode, string Output, string Error);

/// <summary>A process that a test started, with its output captured. Disposing ends it.</summary>
public sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(3);
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public ChildProcess(string program, params IEnumerable<string> arguments)
    {
        process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public string Output => Read(output);

    public string Error => Read(error);

    public static ProcessResult Run(string program, params IEnumerable<string> arguments)
    {
        using var child = new ChildProcess(program, arguments);
        return child.Finish();
    }

    /// <summary>Waits until either stream has shown the text.</summary>
    public void WaitFor(string text)
    {
        var clock = Stopwatch.StartNew();
        while (!Shows(text))
        {
            if (process.WaitForExit(10))
            {
                process.WaitForExit();
            }

            if ((process.HasExited || clock.Elapsed > TimeLimit) && !Shows(text))
            {
                throw new TimeoutException($"The process never printed '{text}':\n{Output}\n{Error}");
            }
        }
    }

    /// <summary>Sends a POSIX signal, such as INT or TERM.</summary>
    public void Signal(string name) => Run("sh", "-c", $"kill -{name} {Id}");

    public ProcessResult Finish()
    {
        if (!process.WaitForExit(TimeLimit))
        {
            throw new TimeoutException($"The process did not end:\n{Output}\n{Error}");
        }

        process.WaitForExit();
        return new ProcessResult(process.ExitCode, Output, Error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    private bool Shows(string text) =>
        Output.Contains(text, StringComparison.Ordinal) || Error.Contains(text, StringComparison.Ordinal);

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
