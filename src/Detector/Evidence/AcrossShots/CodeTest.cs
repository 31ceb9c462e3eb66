using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test across shots: whether the signals are those of the code, and if not, what is likeliest wrong.</summary>
internal sealed class CodeTest
{
    private readonly StorageTest storage;
    private readonly ReadoutTest readout;
    private readonly CodeDiagnosis diagnosis;

    /// <param name="flipsPerTauM">How often the configured errors flip each pair's correlation.</param>
    public CodeTest(PerPair flipsPerTauM)
    {
        // Where errors flip a pair faster than its sign is followed, the tests ask for less in proportion.
        var tolerance = PerPair.From(pair => Math.Min(1, PairingScorer.FlipsPerTauM / flipsPerTauM[pair]));
        storage = new StorageTest(tolerance);
        readout = new ReadoutTest((float)tolerance.C34);
        diagnosis = new CodeDiagnosis(storage, readout);
    }

    /// <summary>None while the signals are the code's, as far as is known.</summary>
    public SignalFault Fault { get; private set; }

    /// <summary>Whether the storage phase is at fault, so that no readout is needed to clear the test.</summary>
    public bool StorageIsWrong => storage.Tripped;

    /// <summary>Whether Z13 and Z24 begin the shots at −1.</summary>
    public bool StartsInverted => storage.StartsInverted;

    public void Add(in ShotEvidence evidence)
    {
        bool storageWasWrong = storage.Tripped;
        storage.Add(evidence.Storage);
        readout.Add(evidence.Readout, storage.ZPairScore.Size);

        // Most shots of real qubits end before their readout, which would then keep a mended rig waiting.
        if (storageWasWrong && !storage.Tripped)
        {
            readout.Clear();
        }

        Fault = storage.Tripped || readout.Tripped ? diagnosis.Diagnose() : default;
    }
}
