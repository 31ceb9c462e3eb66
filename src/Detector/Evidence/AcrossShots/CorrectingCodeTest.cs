using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Detector;

/// <summary>The test across shots of a correcting code.</summary>
internal sealed class CorrectingCodeTest : ICodeTest
{
    // What a shot keeps of the running odds that help to name a fault.
    private const float OddsKept = 0.97f;
    private readonly StabilizerTest[] stabilizers;
    private readonly GaugeTest readout;
    private readonly StabilizerDiagnosis diagnosis;

    // Of all stabilizers together, which finds noise alone sooner.
    private readonly SequentialTest allAbsent = StabilizerTest.NewTest();
    private readonly SequentialTest mirrored = StabilizerTest.NewTest();
    private float recentlyAbsent;

    public CorrectingCodeTest(CorrectorSetup setup)
    {
        var code = setup.Code;

        // Where errors flip a stabilizer faster than its sign is followed, the tests ask for less in proportion.
        float Tolerance(int lane) =>
            (float)Math.Min(1, PairingScorer.FlipsPerTauM / (setup.Detector.FlipRate(code, lane) * setup.Measurement.TauM.Mean));
        var lanes = Enumerable.Range(0, code.Stabilizers.Length);
        stabilizers = [.. lanes.Select(lane => new StabilizerTest(code, lane, Tolerance(lane)))];
        readout = new GaugeTest(code.HasReadout ? code.ZChannels.Count : 0, Math.Min(Tolerance(0), Tolerance(1)));
        diagnosis = new StabilizerDiagnosis(code, stabilizers, readout);
    }

    public SignalFault Fault { get; private set; }

    public bool StorageIsWrong => DistrustsCorrections || mirrored.Tripped;

    // Only further pulses can show that exchanged cables have been put right.
    public bool DistrustsCorrections { get; private set; }

    public bool StartsInverted => false;

    public void Add(in ShotEvidence evidence)
    {
        float absent = 0;
        bool tripped = false;
        foreach (var stabilizer in stabilizers)
        {
            absent += stabilizer.Add(evidence.Stabilizers);
            tripped |= stabilizer.Tripped;
        }

        allAbsent.Add(absent);
        recentlyAbsent = (recentlyAbsent * OddsKept) + absent;
        mirrored.Add(evidence.Stabilizers.Pulses.LogOdds(-1));
        readout.Add(evidence.Gauge);
        DistrustsCorrections = tripped || allAbsent.Tripped;
        Fault = (DistrustsCorrections, mirrored.Tripped, readout.Tripped) switch
        {
            (true, _, _) => diagnosis.OfStorage(),
            (_, true, _) => new SignalFault(FaultCause.SwappedChannels, stabilizers[0].Channels | stabilizers[1].Channels),
            (_, _, true) => diagnosis.OfReadout(recentlyAbsent),
            _ => default,
        };
    }
}
