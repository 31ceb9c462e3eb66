using System.Buffers;
using MessagePack;
using SyndromeMonitor.Protocol.Events;

namespace SyndromeMonitor.Protocol.Tests;

public sealed class EventCodecTests
{
    private static readonly MonitorEvent[] Events =
    [
        new CommandEvent(new Command { Kind = CommandKind.Decode, Shot = 7, Tick = 1999, Gauge = Gauge.MinusMinus }, 0.5)
        {
            Sequence = 3,
            Time = 2,
        },
        new AlarmEvent { Shot = ulong.MaxValue, Tick = 5, Syndrome = "Y", Settled = true },
        new WaveformEvent { Series = [new("C12", 0, new[] { 0.5f, -1 })], Mark = new(12, "syndrome", "Z", [-0.25f]) },
        new MonitorStatus { Decoded = 4, Reasons = { ["gap"] = 2 }, Faults = [new("stall", 1, 2, "\"quoted\"")] },
        new CommandEvent(new Command { Kind = CommandKind.Correct, Shot = 7, Tick = 40, Pauli = Syndrome.X, Qubit = 2 }, null),
        new MonitorStatus { CodeName = "bit-flip-3", Corrections = new(new() { ["X2"] = 5 }, 4, 1, 0.5) },
    ];

    [Fact]
    public void A_verdict_event_is_the_command_with_four_more_keys() => Assert.Equal(
        """{"v":1,"event":"verdict","seq":3,"time":2,"latency":0.5,"cmd":"decode","shot":7,"tick":1999,"gauge":"--"}""",
        EventCodec.ToJson(Events[0]));

    [Fact]
    public void A_correction_is_an_event_of_its_own() => Assert.Equal(
        """{"v":1,"event":"correct","seq":0,"time":0,"cmd":"correct","shot":7,"tick":40,"pauli":"X","qubit":2}""",
        EventCodec.ToJson(Events[4]));

    [Fact]
    public void A_waveform_has_its_values_as_plain_arrays()
    {
        string json = EventCodec.ToJson(Events[2]);

        Assert.Contains("""[{"name":"C12","threshold":0,"values":[0.5,-1]}]""", json);
        Assert.Contains("""{"tick":12,"reason":"syndrome","syndrome":"Z","values":[-0.25]}""", json);
    }

    [Fact]
    public void Every_event_is_read_as_it_was_written() =>
        Assert.All(Events, message => Assert.Equal(Bytes(message), Bytes(EventCodec.Read(Bytes(message))!)));

    [Fact]
    public void Later_keys_are_ignored_and_so_are_later_events()
    {
        static MonitorEvent? Read(string json) => EventCodec.Read(MessagePackSerializer.ConvertFromJson(json));

        Assert.Equal(new AlarmEvent { Shot = 9 }, Read("""{"new":[1,{"a":2}],"shot":9,"event":"alarm","v":1}"""));
        Assert.Null(Read("""{"v":1,"event":"weather"}"""));
        Assert.Null(Read("""{"v":2,"event":"alarm"}"""));
    }

    [Fact]
    public void Mutated_events_never_throw_and_cut_ones_are_refused()
    {
        var random = new Random(5);
        for (int round = 0; round < 2000; round++)
        {
            byte[] frame = Bytes(Events[round % Events.Length]);
            Assert.Null(EventCodec.Read(frame.AsMemory(0, random.Next(frame.Length))));

            frame[random.Next(frame.Length)] = (byte)random.Next(256);
            Assert.Null(Record.Exception(() => EventCodec.Read(frame)));
        }
    }

    private static byte[] Bytes(MonitorEvent message)
    {
        var bytes = new ArrayBufferWriter<byte>();
        EventCodec.Write(message, bytes);
        return bytes.WrittenSpan.ToArray();
    }
}
