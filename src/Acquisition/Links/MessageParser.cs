using System.Text;

namespace SyndromeMonitor.Acquisition.Links;

/// <summary>What one frame is to the ZeroMQ message that it belongs to.</summary>
internal enum MessagePart
{
    Payload,
    Topic,

    /// <summary>The frame that shows its message to have too many.</summary>
    TooMany,

    /// <summary>A later frame of such a message.</summary>
    Discarded,
}

/// <summary>
/// Finds the payload of each message of samples. A message is one frame, but a PUB may put its topic first, as a frame of its
/// own or as a prefix.
/// </summary>
internal sealed class MessageParser(LinkSettings settings)
{
    private readonly int payloadIndex = settings.Pattern == LinkPattern.Sub ? 1 : 0;
    private readonly byte[] topic = settings.Pattern == LinkPattern.Sub ? Encoding.UTF8.GetBytes(settings.Topic) : [];
    private long sender;
    private int framesSeen;

    /// <summary>Whether a frame is a whole message without a topic, which needs no <see cref="Parse"/>.</summary>
    public bool IsPlain(bool more) => !more && framesSeen == 0 && payloadIndex == 0;

    /// <param name="frame">Loses its topic prefix, if it has one.</param>
    /// <param name="more">Whether its message has more frames.</param>
    /// <param name="from">The number of its sender.</param>
    public MessagePart Parse(ref ReadOnlyMemory<byte> frame, bool more, long from)
    {
        int index = from == sender ? framesSeen : 0;
        sender = from;
        framesSeen = more ? Math.Min(index, payloadIndex) + 1 : 0;
        if (index > payloadIndex)
        {
            return MessagePart.Discarded;
        }

        if (more)
        {
            return index < payloadIndex ? MessagePart.Topic : MessagePart.TooMany;
        }

        if (index == 0 && frame.Span.StartsWith(topic))
        {
            frame = frame[topic.Length..];
        }

        return MessagePart.Payload;
    }
}
