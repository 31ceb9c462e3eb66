using SyndromeMonitor.Detector;

namespace SyndromeMonitor.Decoder;

/// <summary>What a <see cref="SyndromePolicy"/> does. All that sets one apart from the others is in its class below.</summary>
internal abstract class AlarmPolicy
{
    /// <summary>Whether an alarm is the shot's verdict.</summary>
    public virtual bool AlarmEndsShot => false;

    /// <summary>Whether a shot may outlast any number of alarms, so that its evidence cannot wait for its end.</summary>
    public virtual bool AllowsEndlessShots => false;

    public static AlarmPolicy Of(SyndromePolicy policy) => policy switch
    {
        SyndromePolicy.Terminate => new Terminate(),
        SyndromePolicy.Decode => new Decode(),
        _ => new Track(),
    };

    public abstract void OnAlarm(ShotStateMachine shot, in Finding alarm);

    /// <summary>Whether the readout must have the parity that the shot's alarms predict.</summary>
    public virtual bool ChecksParity(in TrackedErrors errors) => true;

    private sealed class Terminate : AlarmPolicy
    {
        public override bool AlarmEndsShot => true;

        public override void OnAlarm(ShotStateMachine shot, in Finding alarm) => shot.TerminateFor(alarm);
    }

    private sealed class Decode : AlarmPolicy
    {
        public override void OnAlarm(ShotStateMachine shot, in Finding alarm)
        {
            shot.RequestReadout(alarm.Tick);
            shot.Track(alarm);
        }

        // A shot with an alarm is marked anyway, and its parity completes the mark: a Y error often shows first as Z.
        public override bool ChecksParity(in TrackedErrors errors) => errors.Mark == Syndrome.None;
    }

    private sealed class Track : AlarmPolicy
    {
        public override bool AllowsEndlessShots => true;

        public override void OnAlarm(ShotStateMachine shot, in Finding alarm) => shot.Track(alarm);
    }
}
