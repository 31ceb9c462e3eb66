using System.Buffers.Binary;
using System.Text;

namespace SyndromeMonitor.Acquisition.Links.Direct;

/// <summary>The grammar of ZMTP 3.0 and 3.1 with the NULL mechanism (ZeroMQ RFC 23 and 37).</summary>
internal static class Zmtp
{
    public const int GreetingBytes = 64;

    /// <summary>The signature and the major version, which begin a greeting.</summary>
    public const int VersionBytes = 11;
    public const int MaxHeaderBytes = 9;
    public const byte MoreFlag = 1;
    public const byte LongFlag = 2;
    public const byte CommandFlag = 4;

    /// <summary>Signature, version 3.1, mechanism, and zeros for the rest.</summary>
    public static byte[] Greeting { get; } = [0xFF, .. new byte[8], 0x7F, 3, 1, .. "NULL"u8, .. new byte[48]];

    public static ReadOnlySpan<byte> Ready => "\u0005READY"u8;

    public static ReadOnlySpan<byte> Error => "\u0005ERROR"u8;

    public static ReadOnlySpan<byte> Ping => "\u0004PING"u8;

    public static ReadOnlySpan<byte> Pong => "\u0004PONG"u8;

    public static ReadOnlySpan<byte> Subscribe => "\u0009SUBSCRIBE"u8;

    /// <summary>Checks as much of a greeting as has come, so that another protocol is known by its first byte.</summary>
    public static LinkEventKind? CheckGreeting(ReadOnlySpan<byte> start)
    {
        bool wrongSignature = (start.Length > 0 && start[0] != 0xFF) || (start.Length > 9 && (start[9] & 1) == 0);
        bool oldVersion = start.Length > 10 && start[10] < 3;
        if (wrongSignature || oldVersion)
        {
            return LinkEventKind.NotZmtp;
        }

        bool otherMechanism = start.Length >= 32 && !start[12..32].SequenceEqual(Greeting.AsSpan(12..32));
        return otherMechanism ? LinkEventKind.WrongMechanism : null;
    }

    public static bool HasVersion31(ReadOnlySpan<byte> greeting) => greeting[10] > 3 || greeting[11] > 0;

    /// <summary>The properties of our READY command.</summary>
    public static byte[] Metadata(PortType type)
    {
        byte[] name = Encoding.ASCII.GetBytes(type.ToString().ToUpperInvariant());
        return [11, .. "Socket-Type"u8, 0, 0, 0, (byte)name.Length, .. name];
    }

    /// <summary>Checks the properties of a peer's READY command.</summary>
    public static LinkEventKind? CheckMetadata(ReadOnlySpan<byte> properties, PortType ours)
    {
        while (!properties.IsEmpty)
        {
            int valueAt = 1 + properties[0] + 4;
            if (properties[0] == 0 || properties.Length < valueAt
                || BinaryPrimitives.ReadUInt32BigEndian(properties[(valueAt - 4)..]) > properties.Length - valueAt)
            {
                return LinkEventKind.Malformed;
            }

            var value = properties.Slice(valueAt, BinaryPrimitives.ReadInt32BigEndian(properties[(valueAt - 4)..]));
            if (Ascii.EqualsIgnoreCase(properties.Slice(1, properties[0]), "Socket-Type"u8) && !Fits(value, ours))
            {
                return LinkEventKind.WrongSocketType;
            }

            properties = properties[(valueAt + value.Length)..];
        }

        return null;
    }

    public static int HeaderBytes(int bodyBytes) => bodyBytes > byte.MaxValue ? MaxHeaderBytes : 2;

    /// <returns>The header's length.</returns>
    public static int WriteHeader(Span<byte> output, byte flags, int bodyBytes)
    {
        if (bodyBytes > byte.MaxValue)
        {
            output[0] = (byte)(flags | LongFlag);
            BinaryPrimitives.WriteInt64BigEndian(output[1..], bodyBytes);
        }
        else
        {
            output[0] = flags;
            output[1] = (byte)bodyBytes;
        }

        return HeaderBytes(bodyBytes);
    }

    private static bool Fits(ReadOnlySpan<byte> theirs, PortType ours) => ours switch
    {
        PortType.Pull => theirs.SequenceEqual("PUSH"u8),
        PortType.Push => theirs.SequenceEqual("PULL"u8),
        PortType.Sub => theirs.SequenceEqual("PUB"u8) || theirs.SequenceEqual("XPUB"u8),
        _ => theirs.SequenceEqual("SUB"u8) || theirs.SequenceEqual("XSUB"u8),
    };
}
