using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test across shots of the four-qubit code.</summary>
internal sealed class CodeTest : ICodeTest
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

    public SignalFault Fault { get; private set; }

    public bool StorageIsWrong => storage.Tripped;

    public bool DistrustsCorrections => false;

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
