using SyndromeMonitor.Decoder;
using SyndromeMonitor.Filters;
using static SyndromeMonitor.Calibration.ParityModel;

namespace SyndromeMonitor.Calibration;

/// <summary>Goes from raw samples to a fit of both channels' levels after the ring-up, in stages from rough to fine.</summary>
internal sealed class LevelSearch(StretchReader reader, MonitorSettings given, RawLevels whole)
{
    private const int MostStages = 4;

    // What the first stage leaves out of each shot, in case of a ring-up.
    private const int PartsOfAShot = 8;
    private const long MostSkipped = 4096;

    private const double MostGuessedFlipsInTauM = 0.02;

    // The χ² by which two levels lead a single one. Noise alone reaches the first in a few records of a hundred.
    private const double LeastLead = 7;
    private const double SureLead = 20;

    // Levels that change this often in τm cannot be told from coloured noise.
    private const double MostFlipsInTauM = 0.6;

    private readonly long first = given.Input.BlankTicks;

    public bool GainIsGiven { get; init; }

    public bool OffsetIsGiven { get; init; }

    /// <summary>The last stage, and the channels whose second level is likely but not sure.</summary>
    public (ParityStage Stage, ChannelSet Faint) Run()
    {
        long from = first + Math.Min(MostSkipped, whole.Finite.UsualTicks() / PartsOfAShot);
        var levels = new RawLevels(reader, whole.Finite.From(from));
        ParityRefusals.CheckEnough(reader.Source, levels.Finite);
        Refusals.CheckAlive(reader.Source, levels, Channels);
        var survey = ChannelSurvey.Of(reader, given.Input, levels, Calibrator.MostTicks);
        ParityGuess[] guesses =
            [.. survey.Ladders.Select((ladder, channel) => ParityGuess.Of(reader, survey.Input, levels.Finite, channel, ladder))];
        for (ChannelSet held = default; ;)
        {
            var stage = Refine(FirstGuess(survey.Input, guesses, held), from);
            var leads = Code.BitFlip3.AllChannels.Except(held).Members
                .ToDictionary(one => one, one => LeadOfTwoLevels(stage.Fit, one));
            ChannelSet Below(double least) =>
                leads.Where(lead => !(lead.Value >= least))
                    .Aggregate(default(ChannelSet), (set, lead) => set | ChannelSet.Of(lead.Key));
            var more = held | Below(LeastLead);
            if (more == held)
            {
                return (stage, Below(SureLead));
            }

            bool canHold = given.Input.IqAngle is null
                ? levels.Columns == Channels && (GainIsGiven || OffsetIsGiven)
                : GainIsGiven;
            held = canHold ? more : throw ParityRefusals.OneLevel(reader.Source, given.Input, more, levels);
        }
    }

    // In χ². Levels that the flips or the shots leave no time to resolve count for nothing.
    private static double LeadOfTwoLevels(ParityFit fit, int channel)
    {
        var model = fit.Model;
        double tauM = model.TauM(channel) / fit.Slices.Length;
        bool resolved = (model.Rate(channel, 0) + model.Rate(channel + 1, 0)) * tauM < MostFlipsInTauM
            && tauM < fit.Slices.Longest;
        return resolved ? fit.LeadOver(fit.Refit(model.With((GainAt(channel), 0)), ChannelSet.Of(channel))) : 0;
    }

    // A channel that shows one level stays at the parity that the shots start in, and the user's gain or offset gives the other.
    private ParityStage.Guess FirstGuess(InputSettings surveyed, ParityGuess[] guesses, ChannelSet held)
    {
        ParityGuess Held(int channel)
        {
            int parity = Parity(ShotSigns.StateOf(given), channel);
            double gain = GainIsGiven
                ? given.Input.Gain[channel]
                : parity * (surveyed.Offset[channel] - given.Input.Offset[channel]);
            gain /= surveyed.Gain[channel];
            return guesses[channel] with { Offset = -parity * gain, Gain = gain };
        }

        ParityGuess[] used = [.. guesses.Select((guess, channel) => held.Contains(channel) ? Held(channel) : guess)];
        double Angle(int channel) => (held.Contains(channel) ? given.Input : surveyed).IqAngle!.Value[channel];
        var turned = surveyed.IqAngle is null ? surveyed : surveyed with { IqAngle = PerChannel.From(Angle, Channels) };
        var input = ChannelSurvey.Rescaled(turned, channel => used[channel].Offset, channel => used[channel].Gain);
        var tauM = PerChannel.From(channel => used[channel].TauMTicks, Channels);
        if (!tauM.All(ticks => ticks is > 0 and < double.PositiveInfinity))
        {
            throw ParityRefusals.NoNoise(reader.Source);
        }

        // Too high a rate would let the fit take noise for flips, and lose a level that is seldom held.
        double flips = Math.Min(MostGuessedFlipsInTauM / tauM.Min, guesses.Min(guess => guess.Changes) / 2);
        return new(input, tauM, flips, held, given.Input.Decimate > 1 ? given.Input.Decimate : null);
    }

    // The ring-up is judged by a fit that is clear of it, and only then is all that follows it taken in.
    private ParityStage Refine(ParityStage.Guess guess, long from)
    {
        var stage = new ParityStage(reader, whole.Finite, from, guess);
        long ringUp = 0;
        for (int count = 1; count < MostStages; count++)
        {
            var last = stage;
            stage = Next(stage, Math.Max(stage.From, first + ringUp));
            ringUp = stage.RingUpTicks(first);
            if (first + ringUp <= stage.From && Math.Abs(Math.Log(stage.Fit.Slices.Ticks / (double)last.Fit.Slices.Ticks)) < 1)
            {
                break;
            }
        }

        return Next(stage, first + ringUp);
    }

    private ParityStage Next(ParityStage stage, long from)
    {
        var next = new ParityStage(reader, whole.Finite, from, stage.Result);
        next.Fit = Injection.Seek(next.Fit);
        return next;
    }
}
