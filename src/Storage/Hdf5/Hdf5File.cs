using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;
using SyndromeMonitor.Storage.Arrays;
using SyndromeMonitor.Storage.Formats;

namespace SyndromeMonitor.Storage.Hdf5;

/// <summary>Lists an HDF5 file, and so also a netCDF-4 or MATLAB v7.3 one.</summary>
internal sealed class Hdf5File(ArrayFile file, Hdf5Session session)
{
    private const int MaxNesting = 64;
    private readonly Dictionary<ulong, string> namesByAddress = [];
    private readonly List<(int Array, NativeObjectReference1[][] Scales)> dimensions = [];

    private string FormatName => dimensions.Count > 0 ? "HDF5 with named dimensions (netCDF-4)" : "HDF5";

    public static bool Recognises(InputFile input) => FindSignature(input.Bytes) is not null;

    public static void Read(InputFile input, ArrayFile file) => Unpacking.Guard(file.Path, () =>
    {
        var session = file.Own(new Hdf5Session(input.Bytes, FindSignature(input.Bytes)!.Value));
        var reader = new Hdf5File(file, session);
        reader.Add(session.Root, "", 0);
        reader.NameAxesAfterScales();
        file.Format = input.Start.AsSpan().StartsWith("MATLAB"u8) ? "MATLAB v7.3" : reader.FormatName;
    });

    /// <summary>
    /// Where the signature is, if anywhere. It follows a block for the user's own use, which is empty or a power of two
    /// from 512 bytes.
    /// </summary>
    private static long? FindSignature(ByteFile bytes)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; bytes.ReadSome(at, found) == found.Length; at = Math.Max(512, 2 * at))
        {
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10])
            {
                return at;
            }
        }

        return null;
    }

    private static bool IsBookkeeping(string attribute) => attribute is "CLASS" or "NAME" or "_NCProperties"
        or "_Netcdf4Dimid" or "_Netcdf4Coordinates" or "MATLAB_class" or "MATLAB_int_decode";

    /// <summary>netCDF names an axis by a reference to its dimension scale, which may lie anywhere in the file.</summary>
    private void NameAxesAfterScales()
    {
        string NameOf(NativeObjectReference1[] scale) =>
            namesByAddress.GetValueOrDefault(Unsafe.BitCast<NativeObjectReference1, ulong>(scale[0]), "");

        foreach (var (array, scales) in dimensions.Where(entry => entry.Scales.All(scale => scale.Length > 0)))
        {
            file.Arrays[array] = file.Arrays[array] with { AxisNames = [.. scales.Select(NameOf)] };
        }
    }

    private void Add(IH5Object item, string path, int depth)
    {
        file.CheckEntries();
        if (!PureHdfInternals.IsIn(item, session.Root))
        {
            file.Arrays.Add(new StoredArray(path, [], "a link that leads out of this file"));
            return;
        }

        // Links may give one object several names, or form a loop. MATLAB keeps its own data in groups such as #refs#.
        if (depth > MaxNesting || path is "#refs#" or "#subsystem#"
            || !namesByAddress.TryAdd(PureHdfInternals.Address(item), item.Name))
        {
            return;
        }

        var attributes = session.Use(() => item.Attributes().ToList());
        var remarks = attributes.Select(
            attribute => new Remark(path, attribute.Name, session.Use(() => Hdf5Types.Values(attribute)) ?? [])).ToList();
        file.Remarks.AddRange(remarks.Where(remark => remark.Values.Length > 0 && !IsBookkeeping(remark.Name)));
        if (item is IH5Group group)
        {
            session.Use(() => group.Children().ToList())
                .ForEach(child => Add(child, $"{path}/{child.Name}".TrimStart('/'), depth + 1));
        }
        else if (item is IH5Dataset dataset)
        {
            int first = file.Arrays.Count;
            file.Arrays.AddRange(new Hdf5Dataset(file, session, dataset, remarks).Arrays(path));
            if (file.Arrays.Count > first && attributes.Find(attribute => attribute.Name == "DIMENSION_LIST") is { } list)
            {
                dimensions.Add((first, session.Use(() => list.Read<NativeObjectReference1[][]>())));
            }
        }
    }
}
