using System.Buffers.Binary;
using System.Net;

namespace SyndromeMonitor.Acquisition.Links.Peers;

/// <summary>A peer's address as a plain value, which needs no allocation. The default is a local or unknown peer.</summary>
internal readonly record struct PeerAddress(UInt128 Bits, ushort Port)
{
    public static PeerAddress Of(EndPoint? endPoint) => endPoint is IPEndPoint ip
        ? new PeerAddress(BinaryPrimitives.ReadUInt128BigEndian(ip.Address.MapToIPv6().GetAddressBytes()), (ushort)ip.Port)
        : default;

    public override string ToString()
    {
        byte[] bytes = new byte[16];
        BinaryPrimitives.WriteUInt128BigEndian(bytes, Bits);
        var address = new IPAddress(bytes);
        return Port == 0 ? "a peer" : new IPEndPoint(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, Port).ToString();
    }
}
