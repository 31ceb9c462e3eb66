using System.Diagnostics;
using SyndromeMonitor.Cli.Shell;
using Endpoint = SyndromeMonitor.Acquisition.Links.Endpoint;

namespace SyndromeMonitor.Cli.Commands.Demo;

/// <summary>`watch` in a process of its own. It ends when its input closes, even if this process is killed.</summary>
internal sealed class PageProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errorOutput;

    public PageProcess(Endpoint events, int port)
    {
        process = OwnProgram.Start("watch", "--quiet", "--until-eof", $"--port={port}", $"--set=link.events={events}");
        errorOutput = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Completes when the process ends.</summary>
    public Task Ended => errorOutput;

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

    /// <summary>Throws if the page has ended, unless by Ctrl-C, which may reach that process a moment before this one.</summary>
    public void ThrowIfEnded(CancellationToken interrupt)
    {
        if ((Ended.IsCompleted || process.HasExited) && !interrupt.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(200)))
        {
            process.WaitForExit();
            string message = errorOutput.Result.Replace("error: ", "", StringComparison.Ordinal).Trim();
            throw process.ExitCode == Application.BadInputExitCode
                ? new InputException(message)
                : new IOException($"The page's process ended with exit code {process.ExitCode}. {message}".Trim());
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
