using SyndromeMonitor.Fits;

const string Usage = """
    Simulates the detectors, fits their constants again, and prints them beside those in the source.

    Usage: dotnet run -c Release --project benchmarks/Fits -- FIT [--statistics FACTOR] [--seed N] [--points]

      false-alarms         OvershootFit: the correlator's false alarms
      bayes-false-alarms   TailFit: the Bayesian detector's false alarms
      bayes-response       ResponseFit: the Bayesian detector's response times
      tracker-commands     CommandFit: the Bayesian tracker's false corrections
      tracker-response     GrowthFit: the Bayesian tracker's response times
      published            ParityLaw and TripleLaw: the correlator's false corrections of three and nine qubits
      evidence             EvidenceFits: the scores that show the code

      --statistics FACTOR  Multiplies the alarms or shots at each point, and so the run time: 0.1 to 1000, default 1
      --seed N             Fixes the records, on any number of cores: default 1
      --points             Lists every simulated point with both predictions
    """;

var fits = new Dictionary<string, Func<Sampling, IEnumerable<FitProblem>>>
{
    ["false-alarms"] = CorrelatorFalseAlarms.Simulate,
    ["bayes-false-alarms"] = BayesFalseAlarms.Simulate,
    ["bayes-response"] = BayesResponse.Simulate,
    ["published"] = PublishedFalseCorrections.Simulate,
    ["tracker-commands"] = TrackerFalseAlarms.Simulate,
    ["tracker-response"] = TrackerResponse.Simulate,
    ["evidence"] = EvidenceScores.Simulate,
};

if (args.Length == 0 || !fits.TryGetValue(args[0], out var simulate) || Options.Parse(args.AsSpan(1)) is not { } options)
{
    Console.Error.WriteLine(Usage);
    return 2;
}

int status = 0;
foreach (var problem in simulate(options.Sampling))
{
    if (LeastSquares.Fit(problem) is { } fit)
    {
        FitReport.Write(Console.Out, problem, fit, options.ListsPoints);
    }
    else
    {
        Console.Error.WriteLine($"{problem.Title}: the points do not determine the constants. Raise --statistics.");
        status = 1;
    }
}

return status;
