using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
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
    private readonly Process process;

    /// <summary>Starts the monitor on links of its own, of the configured kind. Its warnings go to the log.</summary>
    public MonitorProcess(Config config, ILogger log)
    {
        Config = WithPrivateLinks(config, folder.FullName);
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
        folder.Delete(recursive: true);
    }

    private static Config WithPrivateLinks(Config config, string folder)
    {
        int[] ports = FreePorts(4);
        var link = config.Link().Isolated(folder);
        config = config
            .With(LinkKeys.Samples, link.Samples.IsIpc ? link.Samples : Endpoint.Loopback(ports[0]))
            .With(LinkKeys.Commands, link.Commands.IsIpc ? link.Commands : Endpoint.Loopback(ports[1]))
            .With(LinkKeys.Control, Endpoint.Loopback(ports[2]))
            .With(LinkKeys.Ring, link.Ring)
            .Without(LinkKeys.AllowedPeers);
        return config.Get(LinkKeys.Events) is null ? config : config.With(LinkKeys.Events, Endpoint.Loopback(ports[3]));
    }

    private static void RemoveIfThere(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    // All are bound at once, so that they differ.
    private static int[] FreePorts(int count)
    {
        var sockets = Enumerable.Range(0, count)
            .Select(_ => new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp)).ToList();
        sockets.ForEach(socket => socket.Bind(new IPEndPoint(IPAddress.Loopback, 0)));
        int[] ports = [.. sockets.Select(socket => ((IPEndPoint)socket.LocalEndPoint!).Port)];
        sockets.ForEach(socket => socket.Dispose());
        return ports;
    }
}
