using System.Buffers.Binary;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>One connection's side of ZMTP, without a socket or a clock: bytes in, frames and replies out.</summary>
internal sealed class ZmtpSession
{
    private const int MaxCommandBytes = 4096;
    private const int MaxPingContextBytes = 16;
    private const int MaxQueuedReplyBytes = 512;

    // Several blocks a system call, yet small enough to be still in the core's cache when the detector reads them.
    private const int FrameBufferBytes = 256 << 10;

    private readonly PortType type;
    private readonly byte[] topic;
    private readonly byte[] metadata;
    private Greeting greeting;

    // The unparsed bytes are input[start..end]. The sizes are those of the frame at the start, once its header has come.
    private byte[] input;
    private int start, end;
    private int headerBytes, frameBytes;

    public ZmtpSession(PortType type, byte[] topic)
    {
        this.type = type;
        this.topic = topic;
        metadata = Zmtp.Metadata(type);
        input = GC.AllocateUninitializedArray<byte>(TakesData ? FrameBufferBytes : 2 * MaxCommandBytes);
        Output.Add(Zmtp.Greeting.AsSpan(..Zmtp.VersionBytes));
    }

    private enum Greeting
    {
        SentVersion,
        SentMechanism,
        Complete,
    }

    public SendBuffer Output { get; } = new();

    /// <summary>Whether the handshake is complete.</summary>
    public bool IsReady { get; private set; }

    /// <summary>Whether the peer speaks ZMTP 3.1, and so must answer pings.</summary>
    public bool KnowsPings { get; private set; }

    public bool HasSubscribed { get; private set; }

    /// <summary>The silence after which the peer's ping asked to be dropped. 0 once anything has followed the ping.</summary>
    public int TimeToLiveMs { get; private set; }

    /// <summary>Why the peer must be dropped. Nothing more is parsed then.</summary>
    public LinkEventKind? Fault { get; private set; }

    public int BufferedBytes => end - start;

    private bool TakesData => type is PortType.Pull or PortType.Sub;

    /// <summary>Where the next bytes go. Overwrites frames that were taken. Empty if the frame in hand needs more room.</summary>
    /// <param name="mayGrow">Whether to make that room.</param>
    public Span<byte> Space(bool mayGrow)
    {
        int needed = Math.Max(frameBytes, Zmtp.GreetingBytes);
        if (start == end)
        {
            start = 0;
            end = 0;
        }
        else if (needed > input.Length && mayGrow)
        {
            MoveTo(new byte[Math.Min(2 * needed, Wire.MaxFrameBytes + Zmtp.MaxHeaderBytes)]);
        }
        else if (start > 0 && start + needed > input.Length)
        {
            MoveTo(input);
        }

        return input.AsSpan(end);
    }

    public void Received(int count)
    {
        end += count;
        TimeToLiveMs = 0;
    }

    /// <summary>Works through the handshake and commands. True if a whole frame is next, for <see cref="Take"/>.</summary>
    public bool Parse()
    {
        while (Fault is null && (greeting == Greeting.Complete || ParseGreeting())
            && ParseHeader() && BufferedBytes >= frameBytes)
        {
            bool isCommand = (input[start] & Zmtp.CommandFlag) != 0;
            if (!isCommand && TakesData)
            {
                return true;
            }

            var body = Take(out _).Span;
            if (isCommand)
            {
                HandleCommand(body);
            }
            else
            {
                // In ZMTP 3.0 a subscription is a message. A PULL must send none.
                HasSubscribed |= body is [1, ..];
                Fault = type == PortType.Push ? LinkEventKind.Malformed : null;
            }
        }

        return false;
    }

    public ReadOnlyMemory<byte> Take(out bool more)
    {
        more = (input[start] & Zmtp.MoreFlag) != 0;
        var body = input.AsMemory(start + headerBytes, frameBytes - headerBytes);
        start += frameBytes;
        frameBytes = 0;
        return body;
    }

    /// <summary>Queues a ping, unless the peer is not even taking what is queued already.</summary>
    public void Ping() => Reply(Zmtp.Ping, [0, 0]);

    private bool ParseGreeting()
    {
        Fault = Zmtp.CheckGreeting(input.AsSpan(start..end));

        // libzmq hangs up on seeing another mechanism than its own, so ours waits until its own is on the way.
        if (greeting == Greeting.SentVersion && Fault is not LinkEventKind.NotZmtp && BufferedBytes >= Zmtp.VersionBytes)
        {
            greeting = Greeting.SentMechanism;
            Output.Add(Zmtp.Greeting.AsSpan(Zmtp.VersionBytes..));
        }

        if (Fault is null && BufferedBytes >= Zmtp.GreetingBytes)
        {
            greeting = Greeting.Complete;
            KnowsPings = Zmtp.HasVersion31(input.AsSpan(start));
            start += Zmtp.GreetingBytes;
            Output.AddFrame(Zmtp.CommandFlag, Zmtp.Ready, metadata);
        }

        return greeting == Greeting.Complete;
    }

    private bool ParseHeader()
    {
        var bytes = input.AsSpan(start..end);
        if (bytes.IsEmpty)
        {
            return false;
        }

        bool isCommand = (bytes[0] & Zmtp.CommandFlag) != 0;
        if (bytes[0] > 7 || (isCommand ? (bytes[0] & Zmtp.MoreFlag) != 0 : !IsReady))
        {
            Fault = LinkEventKind.Malformed;
            return false;
        }

        headerBytes = (bytes[0] & Zmtp.LongFlag) != 0 ? Zmtp.MaxHeaderBytes : 2;
        if (bytes.Length < headerBytes)
        {
            return false;
        }

        ulong size = headerBytes == 2 ? bytes[1] : BinaryPrimitives.ReadUInt64BigEndian(bytes[1..]);
        bool isData = !isCommand && TakesData;
        if (size > (ulong)(isData ? Wire.MaxFrameBytes : MaxCommandBytes))
        {
            Fault = isData ? LinkEventKind.TooLarge : LinkEventKind.Malformed;
            return false;
        }

        frameBytes = headerBytes + (int)size;
        return true;
    }

    private void HandleCommand(ReadOnlySpan<byte> command)
    {
        if (command.IsEmpty || command[0] == 0 || command[0] >= command.Length)
        {
            Fault = LinkEventKind.Malformed;
        }
        else if (!IsReady)
        {
            Handshake(command);
        }
        else if (command.StartsWith(Zmtp.Ping) && command[Zmtp.Ping.Length..] is var data)
        {
            Fault = data.Length < 2 ? LinkEventKind.Malformed : null;
            if (Fault is null)
            {
                TimeToLiveMs = BufferedBytes > 0 ? 0 : 100 * BinaryPrimitives.ReadUInt16BigEndian(data);
                Reply(Zmtp.Pong, data[2..Math.Min(data.Length, 2 + MaxPingContextBytes)]);
            }
        }
        else
        {
            // A pong has done its job by arriving, and commands of later versions are passed over.
            HasSubscribed |= command.StartsWith(Zmtp.Subscribe);
            Fault = command.StartsWith(Zmtp.Ready) || command.StartsWith(Zmtp.Error) ? LinkEventKind.Malformed : null;
        }
    }

    private void Handshake(ReadOnlySpan<byte> command)
    {
        if (command.StartsWith(Zmtp.Ready))
        {
            Fault = Zmtp.CheckMetadata(command[Zmtp.Ready.Length..], type);
        }
        else
        {
            // Under NULL, a peer has little else to send ERROR about than our socket type.
            Fault = command.StartsWith(Zmtp.Error) ? LinkEventKind.WrongSocketType : LinkEventKind.Malformed;
        }

        IsReady = Fault is null;
        if (IsReady && type == PortType.Sub)
        {
            Output.AddFrame(KnowsPings ? Zmtp.CommandFlag : (byte)0, KnowsPings ? Zmtp.Subscribe : [1], topic);
        }
    }

    private void Reply(ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        if (Output.Pending.Length < MaxQueuedReplyBytes)
        {
            Output.AddFrame(Zmtp.CommandFlag, name, data);
        }
    }

    private void MoveTo(byte[] buffer)
    {
        input.AsSpan(start..end).CopyTo(buffer);
        input = buffer;
        end -= start;
        start = 0;
    }
}
