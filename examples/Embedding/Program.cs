// The decoder inside a program of your own, with no sockets between the digitizer's buffers and the verdict.
using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Embedding;
using SyndromeMonitor.Protocol;

var settings = new MonitorSettings
{
    Input = new() { SamplePeriod = 100e-9, Gain = Digitizer.Gain },
    Measurement = new() { TauM = 1e-6, Efficiency = 0.5 },
    Detector = new() { FalseAlarmRate = 20 },
};
var design = CorrelatorDesign.Choose(settings.Measurement, settings.Detector, settings.Input.SamplePeriod);
Console.WriteLine($"Errors should be seen in about {design.ResponseTime / settings.Input.SamplePeriod:F0} ticks.");

const int BlockTicks = 100;
const int ShotTicks = 2000;
var decoder = new ShotDecoder(settings, new Printer());
short[] buffer = new short[4 * BlockTicks];
for (ulong shot = 0; shot < 2; shot++)
{
    var digitizer = new Digitizer(xErrorAtTick: shot == 1 ? 500 : int.MaxValue);
    for (ulong first = 0; first < ShotTicks; first += BlockTicks)
    {
        digitizer.Read(buffer);
        decoder.Accept(new Block
        {
            Shot = shot,
            First = first,
            Type = SampleType.I16,
            Data = MemoryMarshal.AsBytes<short>(buffer),
            Last = first + BlockTicks == ShotTicks,
        });
    }
}

internal sealed class Printer : IDecoderSink
{
    public void Send(in Command command) =>
        Console.WriteLine($"Shot {command.Shot}: {command.Kind} at tick {command.Tick}, syndrome {command.Syndrome}");

    public void Note(in Notice notice)
    {
    }
}
