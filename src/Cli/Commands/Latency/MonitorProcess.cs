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

/// <summary>`run` in a process of its own, so that it shares no collector with whatever times it. Disposing ends it.</summary>
internal sealed class MonitorProcess : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("syndrome-monitor-");
    private readonly Process process;

    /// <summary>Starts the monitor on links of its own, of the configured kind. Its warnings go to the log.</summary>
    public MonitorProcess(Config config, ILogger log)
    {
        int[] ports = FreePorts(4);
        var own = config.Link().Private(folder.FullName);
        Endpoint Definite(Endpoint endpoint, int index) => endpoint.IsIpc ? endpoint : Endpoint.Loopback(ports[index]);

        Config = config.With(LinkKeys.Samples, Definite(own.Samples, 0)).With(LinkKeys.Commands, Definite(own.Commands, 1))
            .With(LinkKeys.Control, Endpoint.Loopback(ports[2])).Without(LinkKeys.AllowedPeers);
        Config = own.Ring is null ? Config : Config.With(LinkKeys.Ring, own.Ring);
        Config = config.Get(LinkKeys.Events) is null ? Config : Config.With(LinkKeys.Events, Endpoint.Loopback(ports[3]));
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

    /// <summary>While it is overloaded on purpose, its complaints are only details.</summary>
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

    private static void RemoveIfThere(string path)
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    // Held together, so that they differ.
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
