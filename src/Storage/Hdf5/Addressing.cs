namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>How an HDF5 file writes its addresses and lengths.</summary>
internal readonly record struct Addressing(ulong Base, int AddressBytes, int LengthBytes)
{
    /// <summary>The place in the file; null for the address that stands for none.</summary>
    public long? Offset(ulong address)
    {
        ulong undefined = ulong.MaxValue >> (64 - 8 * AddressBytes);
        return (address & undefined) == undefined ? null : checked((long)(address + Base));
    }
}
