using System.CommandLine;
using SyndromeMonitor.Acquisition.Operation;
using SyndromeMonitor.Cli.Configuration;
using SyndromeMonitor.Cli.Configuration.Keys;
using SyndromeMonitor.Cli.Shell;
using SyndromeMonitor.Cli.Status;
using SyndromeMonitor.Protocol.Control;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Cli.Commands;

internal sealed class CtlCommand()
    : CliCommand("ctl", "Shows a running monitor's status, or tells it to decode or terminate the current shot.")
{
    private const double DefaultTimeoutSeconds = 5;

    private readonly Argument<string> request = new("REQUEST") { Description = "status, decode or terminate." };

    private readonly Option<bool> json = new("--json") { Description = "Prints the answer as JSON." };

    private readonly Option<string?> timeout =
        new("--timeout") { Description = "How long to wait for the monitor. By default 5s.", HelpName = "TIME" };

    public override IEnumerable<Symbol> Symbols => [request, json, timeout];

    public override IEnumerable<Example> Examples =>
    [
        new("See counters and health", "ctl status"),
        new("Decode the current shot, after a readout if its code has one", "ctl decode"),
        new("Discard the current shot, on a monitor at another port", "ctl terminate --set link.control=@tcp://127.0.0.1:6558"),
    ];

    public override int Run(Invocation run)
    {
        string word = run.Get(request)!;
        if (!ControlCodec.Requests.TryParse(System.Text.Encoding.UTF8.GetBytes(word), out var asked))
        {
            throw new InputException($"ctl has no request '{word}'. {Spelling.Suggest(word, ControlCodec.Requests.Words)}");
        }

        var wait = TimeSpan.FromSeconds(run.Get(timeout, Values.Time(1e-3, 3600)) ?? DefaultTimeoutSeconds);
        var client = new ControlClient(run.LoadConfig().Link(), wait);
        if (asked != OperatorRequest.Status)
        {
            var reply = client.Send(asked);
            run.Out.WriteLine(run.Get(json) ? ControlCodec.ToJson(reply) : reply.Message);
            return reply.Ok ? 0 : 1;
        }

        var status = client.Status();
        if (run.Get(json))
        {
            run.Out.WriteLine(EventCodec.ToJson(status));
        }
        else
        {
            run.Console.Write(StatusTable.Of(status));
        }

        return 0;
    }
}
