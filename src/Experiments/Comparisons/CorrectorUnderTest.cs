using System.Runtime.InteropServices;
using SyndromeMonitor.Decoder;
using SyndromeMonitor.Detector;
using SyndromeMonitor.Emulator;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Experiments.Comparisons;

/// <summary>The monitor's own front end and corrector, without the health checks, run on simulated records.</summary>
internal sealed class CorrectorUnderTest(MonitorSettings settings)
{
    private readonly Code code = settings.Code;
    private readonly CorrectionLedger ledger = new(settings.Code, timedTicks: 0);

    private readonly SignalProcessor processor = new(
        settings.Input, settings.Measurement, settings.Detector, settings.Health with { Enabled = false }, EvidencePlan.None);

    private PauliString left;
    private ulong? errorTick;

    /// <summary>Of a shot without an error: the corrections that took no earlier one back.</summary>
    public long FalseCorrections => ledger.Close(verdict: null, net: default).Score.False;

    /// <summary>The ticks from the error up to and including the correction that left nothing of it, once there is one.</summary>
    public long? UndoneAfter { get; private set; }

    /// <summary>Whether the shot has had its error, and no false correction stood at that time.</summary>
    public bool IsTimed => errorTick is not null;

    public bool IsWaiting => IsTimed && UndoneAfter is null;

    public void Start()
    {
        left = default;
        errorTick = null;
        UndoneAfter = null;
        ledger.Begin();
        processor.BeginShot();
    }

    /// <summary>The next tick is the first to show this error.</summary>
    public void Expect(PauliError error)
    {
        errorTick = code.IsHarmless(left) ? processor.Ticks : null;
        left *= error.Operator;
    }

    /// <summary>Takes interleaved ticks.</summary>
    public void Feed(ReadOnlySpan<float> samples)
    {
        int position = 0;
        int ticks = samples.Length / code.ChannelCount;
        var raw = new RawSamples(MemoryMarshal.AsBytes(samples), SampleType.F32, false, ticks);
        while (processor.TryFind(raw, ref position, ticks))
        {
            Take(processor.Finding.Alarm.Correction, processor.Finding.Tick);
        }
    }

    private void Take(PauliString correction, ulong tick)
    {
        for (int qubit = 1; qubit <= code.Qubits; qubit++)
        {
            if (correction.At(qubit) is not Syndrome.None and var kind)
            {
                ledger.Correct(new PauliError(kind, qubit), tick);
            }
        }

        left *= correction;
        if (IsWaiting && code.IsHarmless(left))
        {
            UndoneAfter = (long?)(tick + 1 - errorTick);
        }
    }
}
