using System.Text.RegularExpressions;
using SyndromeMonitor.Cli.Shell;

namespace SyndromeMonitor.Cli.Tests.Manual;

/// <summary>
/// Runs a guide's steps in a folder that stands for a fresh clone. Commands run as they are written, except that live ones get
/// free ports and long timeouts. One that ends in "# until Ctrl-C" keeps running until the guide says to press it.
/// </summary>
internal sealed class GuideTerminal : IDisposable
{
    private readonly string shell = OutsideTool.Program("sh");
    private readonly TempFolder folder = new();
    private readonly Stack<ChildProcess> running = new();
    private readonly string samples = FreeEndpoint();
    private readonly string commands = FreeEndpoint();
    private readonly string events = FreeEndpoint();
    private readonly string control = FreeEndpoint();

    private static string ToolCommand => $"'{Tool.Host}' '{typeof(Application).Assembly.Location}'";

    private string LinkOptions =>
        $"--set link.samples=@{samples} --set link.commands=@{commands} --set link.events=@{events} " +
        $"--set link.control=@{control} --set link.stall_timeout=60s --set link.peer_timeout=60s";

    /// <summary>Returns what the step printed, on both streams.</summary>
    public string Do(GuideStep step) => step.Kind switch
    {
        StepKind.Shell => string.Concat(step.Text.Replace("\\\n", "").Split('\n').Select(RunLine)),
        StepKind.Python => RunPython(step.Text),
        StepKind.Stop => StopAll(),
        _ => throw new ArgumentException($"A step of {step.Kind} cannot be run.", nameof(step)),
    };

    public void Dispose()
    {
        while (running.TryPop(out var process))
        {
            process.Dispose();
        }

        folder.Dispose();
    }

    private static string FreeEndpoint() => $"tcp://127.0.0.1:{Loopback.FreePort()}";

    private static string Finish(ChildProcess process, string what)
    {
        using (process)
        {
            var result = process.Finish();
            Assert.True(result.ExitCode == 0, $"Exit code {result.ExitCode} from:\n{what}\n{result.Output}{result.Error}");
            return result.Output + result.Error;
        }
    }

    private string RunLine(string line)
    {
        string command = Regex.Replace(line, @"\s+# .*", "");
        CopyFilesNamedIn(command);
        var process = Start(ForThisTest(command));
        if (!line.EndsWith("# until Ctrl-C", StringComparison.Ordinal))
        {
            return Finish(process, line);
        }

        running.Push(process);
        process.WaitFor(command.Contains(" watch", StringComparison.Ordinal) ? "http://" : "Ready");
        return process.Output + process.Error;
    }

    private string RunPython(string code)
    {
        string python = OutsideTool.Python("zmq", "msgpack", "numpy", "pandas");
        CopyFilesNamedIn(code);
        string rig = $"sm.Rig('{samples}', '{commands}', timeout=60)";
        File.WriteAllText(folder.PathOf("snippet.py"), code.Replace("sm.Rig()", rig));

        // The package runs the tool that is on the PATH.
        File.WriteAllText(folder.PathOf(Application.Name), $"#!/bin/sh\nexec {ToolCommand} \"$@\"\n");
        Finish(Start($"chmod +x {Application.Name}"), "chmod");
        string package = Repository.PathOf("clients/python/src");
        return Finish(Start($"env PATH=\"$PWD:$PATH\" PYTHONPATH='{package}' '{python}' -B snippet.py"), code);
    }

    // SIGTERM does what Ctrl-C does, and is not ignored when the tests themselves run in the background.
    private string StopAll()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs POSIX signals.");
        Assert.NotEmpty(running);
        string printed = "";
        while (running.TryPop(out var process))
        {
            process.Signal("TERM");
            printed += Finish(process, "Ctrl-C");
        }

        return printed;
    }

    private ChildProcess Start(string command) => new(shell, "-c", $"cd '{folder.Root}' && exec {command}");

    private string ForThisTest(string command) => command.Split(' ', 2) switch
    {
        [Application.Name, var rest] => $"{ToolCommand} {rest} {LiveOptions(rest)}",

        // RunPython puts the package on Python's path, and .ci/python tests installing it.
        ["pip", "install ./clients/python"] => "true",
        _ => throw new NotSupportedException($"No test can run: {command}"),
    };

    private string LiveOptions(string arguments) => arguments.Split(' ')[0] switch
    {
        "run" or "emulate" => LinkOptions,
        "ctl" => $"{LinkOptions} --timeout 60s",
        "watch" => $"{LinkOptions} --port 0",
        _ => "",
    };

    private void CopyFilesNamedIn(string command)
    {
        foreach (string name in Regex.Matches(command, @"\b(examples|tests)/[\w./-]+").Select(match => match.Value))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder.PathOf(name))!);
            File.Copy(Repository.PathOf(name), folder.PathOf(name), overwrite: true);
        }
    }
}
