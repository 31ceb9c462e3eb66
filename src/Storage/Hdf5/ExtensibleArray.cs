using System.Buffers.Binary;
using System.Numerics;
using SyndromeMonitor.Storage.Arrays;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>
/// The chunk index of a dataset that grows along one axis, in HDF5 1.10's format. PureHDF 2.2.0 fails on it unless that axis
/// is the first. The first elements lie in an index block. The others lie in data blocks, in tiers that double in size; the
/// index block points to the blocks of the first tiers, and to a secondary block for each later tier.
/// </summary>
internal sealed class ExtensibleArray
{
    private const int ChecksumBytes = 4;
    private readonly ByteFile file;
    private readonly Addressing addressing;

    // The header's fields.
    private readonly int elementBytes;
    private readonly int offsetBytes;
    private readonly int directElements;
    private readonly int minBlockElements;
    private readonly int minSecondaryBlocks;
    private readonly int pageBits;
    private readonly ulong elementsSet;
    private readonly long? indexBlock;

    public ExtensibleArray(ByteFile file, Addressing addressing, long header)
    {
        this.file = file;
        this.addressing = addressing;
        int Parameter(int place) => (int)Number(Checked(header, "EAHD"u8) + place, 1);
        elementBytes = Parameter(6);
        offsetBytes = (Parameter(7) + 7) / 8;
        directElements = Parameter(8);
        minBlockElements = Parameter(9);
        minSecondaryBlocks = Parameter(10);
        pageBits = Parameter(11);
        elementsSet = Number(header + 12 + 4 * addressing.LengthBytes, addressing.LengthBytes);
        indexBlock = Address(header + 12 + 6 * addressing.LengthBytes);
    }

    /// <summary>A block's signature, version, kind and pointer to the header.</summary>
    private int PrefixBytes => 6 + addressing.AddressBytes;

    public ChunkLocation? Find(ulong index, int chunkBytes)
    {
        if (index >= elementsSet || indexBlock is not { } root
            || Element(Checked(root, "EAIB"u8) + PrefixBytes, (long)index) is not { } at
            || Address(at) is not { } offset)
        {
            return null;
        }

        // With filters, the address is followed by the stored size and the mask.
        int sizeBytes = elementBytes - addressing.AddressBytes - 4;
        return sizeBytes <= 0 ? new ChunkLocation(offset, chunkBytes, 0)
            : new ChunkLocation(
                offset, checked((long)Number(at + addressing.AddressBytes, sizeBytes)), (uint)Number(at + elementBytes - 4, 4));
    }

    private long? Element(long direct, long index)
    {
        if (index < directElements)
        {
            return direct + index * elementBytes;
        }

        index -= directElements;
        int tier = BitOperations.Log2((ulong)(index / minBlockElements + 1));
        int directTiers = 2 * BitOperations.Log2((uint)minSecondaryBlocks);
        long blockElements = (long)minBlockElements << ((tier + 1) / 2);
        long pointers = direct + directElements * elementBytes;
        var (block, element) = Math.DivRem(index - ((1L << tier) - 1) * minBlockElements, blockElements);
        long pages = blockElements > 1L << pageBits ? blockElements >> pageBits : 0;
        long page = element >> pageBits;
        int secondaryPointer = 2 * (minSecondaryBlocks - 1) + tier - directTiers;
        if (tier < directTiers)
        {
            pointers += Enumerable.Range(0, tier).Sum(earlier => 1L << (earlier / 2)) * addressing.AddressBytes;
        }
        else if (Address(pointers + secondaryPointer * addressing.AddressBytes) is { } secondary)
        {
            long written = Checked(secondary, "EASB"u8) + PrefixBytes + offsetBytes;
            long bit = block * pages + page;
            pointers = written + (1L << (tier / 2)) * ((pages + 7) / 8);
            if (pages > 0 && (Number(written + bit / 8, 1) & (0x80u >> (int)(bit % 8))) == 0)
            {
                return null;
            }
        }
        else
        {
            return null;
        }

        if (Address(pointers + block * addressing.AddressBytes) is not { } data)
        {
            return null;
        }

        // A paged block has a checksum after its prefix, and one after each page.
        long checksums = pages > 0 ? page + 1 : 0;
        return Checked(data, "EADB"u8) + PrefixBytes + offsetBytes + element * elementBytes + checksums * ChecksumBytes;
    }

    private long Checked(long at, ReadOnlySpan<byte> signature) =>
        Number(at, 4) == BinaryPrimitives.ReadUInt32LittleEndian(signature)
            ? at
            : throw new InvalidDataException("Its index of chunks is broken.");

    private long? Address(long at) => addressing.Offset(Number(at, addressing.AddressBytes));

    private ulong Number(long at, int bytes)
    {
        Span<byte> number = stackalloc byte[sizeof(ulong)];
        file.Read(at, number[..bytes]);
        return BinaryPrimitives.ReadUInt64LittleEndian(number);
    }
}
