using SyndromeMonitor.Detector;
using SyndromeMonitor.Filters;

namespace SyndromeMonitor.Fits;

/// <summary>Counts a published detector's commands on so many steps of an error-free record.</summary>
internal sealed class CommandCounter(PublishedDesign design, double stepsWanted)
{
    private readonly ICorrector corrector = design.Create();
    private long steps, commands, burst, squaredBursts, latestStep;

    public PublishedDesign Design => design;

    public bool IsDone => steps >= stepsWanted;

    /// <summary>Commands come in bursts, two or more to a mistake, and only the bursts are independent.</summary>
    public Measured Rate => new(commands / Duration, Math.Sqrt(squaredBursts + (burst * burst)) / Duration);

    private double Duration => steps * design.Setup.StepPeriod;

    public void Add(Signals chunk)
    {
        if (IsDone)
        {
            return;
        }

        corrector.Load(chunk);
        while (corrector.TryFindAlarm(out Alarm alarm))
        {
            if ((steps + alarm.Step - latestStep) * design.Setup.StepPeriod > 4 * design.Integration)
            {
                squaredBursts += burst * burst;
                burst = 0;
            }

            burst += alarm.Correction.Weight;
            commands += alarm.Correction.Weight;
            latestStep = steps + alarm.Step;
        }

        steps += chunk.Length;
    }
}
