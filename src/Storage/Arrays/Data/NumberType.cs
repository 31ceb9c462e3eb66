using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Storage.Arrays;

/// <summary>How a file stores a real number.</summary>
/// <param name="Kind">NumPy's letter: i, u or f.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Bytes, bool BigEndian = false)
{
    public static NumberType Double { get; } = new('f', 8);

    public bool IsReadable => Kind is 'i' or 'u' or 'f' && (Bytes is 2 or 4 or 8 || (Bytes == 1 && Kind != 'f'));

    /// <summary>The narrowest type on the wire that holds these values.</summary>
    public SampleType OnWire => (Kind, Bytes) switch
    {
        ('i', 1) => SampleType.I8,
        ('i', 2) => SampleType.I16,
        ('u', 1 or 2) => SampleType.U16,
        ('i', 4) => SampleType.I32,
        ('f', 2 or 4) => SampleType.F32,
        _ => SampleType.F64,
    };

    /// <summary>NumPy's descriptor, such as <c>&lt;f4</c>.</summary>
    public string Descriptor => $"{ByteOrderMark}{Kind}{Bytes}";

    private char ByteOrderMark => this switch { { Bytes: 1 } => '|', { BigEndian: true } => '>', _ => '<' };

    public static NumberType Of(SampleType type) =>
        new(type switch { SampleType.U16 => 'u', SampleType.F32 or SampleType.F64 => 'f', _ => 'i' }, type.Size());

    /// <summary>NumPy's name for one such number, or for a complex pair of them.</summary>
    public string Name(bool complex = false)
    {
        string name = $"{Kind switch { 'i' => "int", 'u' => "uint", _ => "float" }}{8 * Bytes}";
        if (complex)
        {
            name = Kind == 'f' ? $"complex{16 * Bytes}" : $"complex {name}";
        }

        return BigEndian && Bytes > 1 ? $"{name}, big-endian" : name;
    }
}
