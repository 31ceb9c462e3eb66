using System.Diagnostics;
using SyndromeMonitor.Cli.Shell;
using Endpoint = SyndromeMonitor.Acquisition.Links.Endpoint;

namespace SyndromeMonitor.Cli.Commands.Demo;

/// <summary>`watch` in a process of its own. It ends when its input closes, so it outlives not even a parent that is killed.</summary>
internal sealed class PageProcess : IDisposable
{
    private const int BadInput = 2;

    private readonly Process process;
    private readonly Task<string> complaints;

    public PageProcess(Endpoint events, int port)
    {
        process = OwnProgram.Start("watch", "--quiet", "--until-eof", $"--port={port}", $"--set=link.events={events}");
        complaints = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Completes when the process ends.</summary>
    public Task Ended => complaints;

    public string WaitForAddress(CancellationToken interrupt)
    {
        string? address = process.StandardOutput.ReadLineAsync(interrupt).AsTask().GetAwaiter().GetResult();
        if (address is null)
        {
            process.WaitForExit();
            ThrowIfEnded(interrupt);
        }

        return address ?? throw new OperationCanceledException(interrupt);
    }

    /// <summary>Unless Ctrl-C ended it, which reaches both processes, and either of them first.</summary>
    public void ThrowIfEnded(CancellationToken interrupt)
    {
        if ((Ended.IsCompleted || process.HasExited) && !interrupt.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(200)))
        {
            process.WaitForExit();
            string complaint = complaints.Result.Replace("error: ", "", StringComparison.Ordinal).Trim();
            throw process.ExitCode == BadInput ? new InputException(complaint)
                : new IOException($"The page's process ended with exit code {process.ExitCode}. {complaint}".Trim());
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
