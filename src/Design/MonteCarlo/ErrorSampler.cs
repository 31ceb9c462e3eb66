using SyndromeMonitor.Simulation;

namespace SyndromeMonitor.Design;

/// <summary>An error, and the first tick that shows it.</summary>
internal readonly record struct PlacedError(int Tick, PauliError Error);

/// <summary>
/// Draws the errors of shots with a given net error, by importance sampling. A shot that stays long outside the code space is
/// nearly always terminated, so it is drawn seldom and weighs more. The guess of how seldom affects only the variance.
/// </summary>
/// <remarks>
/// The errors so far are a Markov chain over the subspace and the logical error, with at most one error a tick. A backward
/// pass gives each state's chance to end as wanted and unnoticed, and the forward draws go by that (Doob's h-transform).
/// </remarks>
internal sealed class ErrorSampler
{
    // A state has the subspace in its bits 0 and 1, and the logical error in 2 and 3. The next bit marks a stay outside the
    // code space that stands for one in the skipped time. Such a stay must be over before the storage is.
    private const int SubspaceBits = 3;
    private const int InSkippedTime = 16;
    private const int ErrorFree = 32;
    private const int States = 33;

    // The moves of a tick: each of the twelve errors, then each of them in the skipped time.
    private const int Errors = 12;
    private const int Moves = 2 * Errors;

    // The guessed rates of being noticed. Below 1 a response time, they keep the weights' variance finite.
    private const double NoticedPerResponse = 0.8;
    private const double NoticedPerReadout = 3;

    private static readonly int[] Effects =
    [
        .. PauliError.All.Select(error => BaconShor.Map(error.Operator))
            .Select(map => (int)map.Subspace | ((int)map.Logical << 2)),
    ];

    private readonly TrialShot shot;
    private readonly int ticks;
    private readonly long blankTicks;
    private readonly long storageTicks;
    private readonly TickChances inStorage;
    private readonly TickChances inReadout;

    // The guessed chances that a tick outside the code space does not end the shot.
    private readonly double unnoticedInStorage;
    private readonly double unnoticedInReadout;

    // How many skipped ticks each tick in the middle of the storage stands for.
    private readonly double skippedPerMiddle;

    // For each tick and state, the chance to go on from there unnoticed, and to end with the wanted net error.
    private readonly double[] chances;

    public ErrorSampler(TrialShot shot, NetError wanted)
    {
        this.shot = shot;
        ticks = (int)shot.Ticks;
        blankTicks = shot.Monitor.Input.BlankTicks;
        storageTicks = shot.StorageTicks;
        inStorage = TickChances.Of(shot.StorageNoise, shot.TickPeriod);
        inReadout = TickChances.Of(shot.ReadoutNoise, shot.TickPeriod);
        unnoticedInStorage = Math.Exp(-NoticedPerResponse / shot.ResponseTicks);

        // A jump of the rig's own can mend the parity, and the sampler does not know of those.
        unnoticedInReadout = shot.RelaxingRig is null ? Math.Exp(-NoticedPerReadout / shot.Rig.ReadoutTicks) : 1;
        skippedPerMiddle = shot.SkippedTime / shot.TickPeriod / (shot.MiddleTo - shot.MiddleFrom);
        chances = new double[(ticks + 1) * States];
        FillChances(wanted, Math.Exp(-ErrorRates.Total(shot.StorageNoise) * shot.SkippedTime));
    }

    /// <summary>The least weight of a draw. It is 0 if the noise cannot make this net error.</summary>
    public double LeastWeight => chances[ErrorFree];

    /// <summary>Draws one shot's errors, in order of time.</summary>
    /// <returns>The weight. Its mean over all draws, with 0 for those that fail a test, is the probability to pass it.</returns>
    public double Draw(ref SplitMix random, List<PlacedError> errors)
    {
        Span<double> moves = stackalloc double[Moves];
        errors.Clear();
        double unnoticed = 1;
        int state = ErrorFree;
        for (int tick = 0; tick < ticks; tick++)
        {
            if (random.Uniform() * chances[(tick * States) + state] >= At(tick).NoError * Onward(tick, state))
            {
                WeighMoves(tick, state, moves);
                int move = random.Choose(moves);
                errors.Add(new PlacedError(tick, PauliError.All[move % Errors]));
                state = After(state, move);
            }

            unnoticed *= Unnoticed(tick, state);
        }

        return LeastWeight / unnoticed;
    }

    private static int After(int state, int move)
    {
        int next = (state & ~ErrorFree) ^ Effects[move % Errors];
        if ((next & SubspaceBits) == 0)
        {
            return next & ~InSkippedTime;
        }

        return move < Errors ? next : next | InSkippedTime;
    }

    private static NetError NetErrorOf(int state) => state switch
    {
        ErrorFree => NetError.None,
        0 => NetError.Harmless,
        _ when (state & SubspaceBits) == 0 => NetError.Logical,
        _ => NetError.Detectable,
    };

    private void FillChances(NetError wanted, double quietWhileSkipped)
    {
        for (int state = 0; state < States; state++)
        {
            chances[(ticks * States) + state] = NetErrorOf(state) == wanted ? quietWhileSkipped : 0;
        }

        Span<double> moves = stackalloc double[Moves];
        for (int tick = ticks - 1; tick >= 0; tick--)
        {
            for (int state = 0; state < States; state++)
            {
                chances[(tick * States) + state] = WeighMoves(tick, state, moves);
            }
        }
    }

    /// <summary>Gives each move its chance to happen and lead to the wanted end. Returns the state's whole chance.</summary>
    private double WeighMoves(int tick, int state, Span<double> moves)
    {
        bool standsForSkipped = (state & SubspaceBits) == 0 && tick >= shot.MiddleFrom && tick < shot.MiddleTo;
        var (noErrorChance, errorChances) = At(tick);
        double sum = noErrorChance * Onward(tick, state);
        for (int error = 0; error < Errors; error++)
        {
            int skipped = Errors + error;
            moves[error] = errorChances[error] * Onward(tick, After(state, error));
            moves[skipped] = standsForSkipped ? skippedPerMiddle * errorChances[error] * Onward(tick, After(state, skipped)) : 0;
            sum += moves[error] + moves[skipped];
        }

        return sum;
    }

    private TickChances At(int tick) => tick < storageTicks ? inStorage : inReadout;

    private double Onward(int tick, int state) => Unnoticed(tick, state) * chances[((tick + 1) * States) + state];

    /// <summary>The guess of the chance that this tick, spent in this state, does not cost the shot.</summary>
    private double Unnoticed(int tick, int state)
    {
        if (tick < storageTicks)
        {
            return (state & SubspaceBits) == 0 || tick < blankTicks ? 1 : unnoticedInStorage;
        }

        if ((state & InSkippedTime) != 0)
        {
            return 0;
        }

        // The readout's parity shows X and Y errors only.
        return (state & (int)Syndrome.X) == 0 ? 1 : unnoticedInReadout;
    }
}
