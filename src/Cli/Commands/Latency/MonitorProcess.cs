using System.Diagnostics;
using Serilog;
using Serilog.Events;
using SyndromeMonitor.Acquisition.Links;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Commands.Latency;

/// <summary>`run` in a process of its own, so that it shares no garbage collector with the timing code.</summary>
internal sealed class MonitorProcess : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("syndrome-monitor-");
    private readonly List<ReservedPort> ports = [];
    private readonly Process process;

    /// <summary>Starts the monitor on links of its own, of the configured kind. Its warnings go to the log.</summary>
    public MonitorProcess(Config config, ILogger log)
    {
        Config = WithPrivateLinks(config);
        string path = Path.Combine(folder.FullName, "monitor.toml");
        File.WriteAllText(path, Config.ToToml());

        process = OwnProgram.Start("run", "--quiet", "--config", path);
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { Length: > 0 } text)
            {
                log.Write(IsUnderOverload ? LogEventLevel.Debug : LogEventLevel.Warning, "The monitor: {Line:l}", text);
            }
        };
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    /// <summary>The configuration that it runs with.</summary>
    public Config Config { get; }

    /// <summary>While it is overloaded on purpose, its warnings are logged only with --verbose.</summary>
    public bool IsUnderOverload { get; set; }

    public void ThrowIfEnded()
    {
        if (process.HasExited)
        {
            process.WaitForExit();
            throw new IOException($"The monitor ended with exit code {process.ExitCode}.");
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        if (Config.Get(LinkKeys.Ring) is { } ring)
        {
            // It may have been warming up on a second ring, which is named after the first.
            RemoveIfThere(ring);
            RemoveIfThere($"{ring}.{process.Id}");
        }

        process.Dispose();
        ports.ForEach(port => port.Dispose());
        folder.Delete(recursive: true);
    }

    private Config WithPrivateLinks(Config config)
    {
        var link = config.Link().Isolated(folder.FullName);
        config = config
            .With(LinkKeys.Samples, link.Samples.IsIpc ? link.Samples : Reserve())
            .With(LinkKeys.Commands, link.Commands.IsIpc ? link.Commands : Reserve())
            .With(LinkKeys.Control, Reserve())
            .With(LinkKeys.Ring, link.Ring)
            .Without(LinkKeys.AllowedPeers);
        return config.Get(LinkKeys.Events) is null ? config : config.With(LinkKeys.Events, Reserve());
    }

    private Endpoint Reserve()
    {
        var port = ReservedPort.Take();
        ports.Add(port);
        return Endpoint.Loopback(port.Number);
    }

    private static void RemoveIfThere(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }
}
