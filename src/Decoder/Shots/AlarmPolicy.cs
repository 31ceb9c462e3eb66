using SyndromeMonitor.Detector;
using SyndromeMonitor.Protocol;

namespace SyndromeMonitor.Decoder;

/// <summary>What follows an alarm: a correction, or for the four-qubit code what its <see cref="SyndromePolicy"/> says.</summary>
internal abstract class AlarmPolicy
{
    /// <summary>Whether an alarm is the shot's verdict.</summary>
    public virtual bool AlarmEndsShot => false;

    /// <summary>Whether a shot may outlast any number of alarms, so that its evidence cannot wait for its end.</summary>
    public virtual bool AllowsEndlessShots => false;

    public static AlarmPolicy Of(MonitorSettings settings) => settings.Shot.OnSyndrome switch
    {
        _ when settings.Code.Corrects => new Correct(),
        SyndromePolicy.Terminate => new Terminate(),
        SyndromePolicy.Decode => new Decode(),
        _ => new Track(),
    };

    public abstract void OnAlarm(ShotStateMachine shot, in Finding alarm);

    /// <summary>Whether the readout must have the parity that the shot's alarms predict.</summary>
    public virtual bool ChecksParity(in TrackedErrors errors) => true;

    private static void ReportAndFollow(ShotStateMachine shot, in Finding alarm)
    {
        shot.Output.Note(new Notice(NoticeKind.Alarm, shot.Output.Shot, alarm.Tick, alarm.Alarm.Error)
        {
            Probability = Verdicts.Round(alarm.Alarm.Probability),
            ErrorTick = alarm.ErrorTick,
        });
        shot.Follow(alarm);
    }

    private sealed class Terminate : AlarmPolicy
    {
        public override bool AlarmEndsShot => true;

        public override void OnAlarm(ShotStateMachine shot, in Finding alarm)
        {
            shot.Output.SendVerdict(shot.Output.Make(CommandKind.Terminate, alarm.Tick) with
            {
                Reason = TerminateReason.Syndrome,
                Syndrome = alarm.Alarm.Error,
                Probability = Verdicts.Round(alarm.Alarm.Probability),
                ErrorTick = alarm.ErrorTick,
            });
            shot.Settle(alarm.Tick);
        }
    }

    private sealed class Decode : AlarmPolicy
    {
        public override void OnAlarm(ShotStateMachine shot, in Finding alarm)
        {
            shot.RequestReadout(alarm.Tick);
            ReportAndFollow(shot, alarm);
        }

        // A shot with an alarm is marked anyway, and its parity completes the mark: a Y error often shows first as Z.
        public override bool ChecksParity(in TrackedErrors errors) => errors.Mark == Syndrome.None;
    }

    private sealed class Track : AlarmPolicy
    {
        public override bool AllowsEndlessShots => true;

        public override void OnAlarm(ShotStateMachine shot, in Finding alarm) => ReportAndFollow(shot, alarm);
    }

    private sealed class Correct : AlarmPolicy
    {
        public override bool AllowsEndlessShots => true;

        public override void OnAlarm(ShotStateMachine shot, in Finding alarm) =>
            shot.Output.SendCorrection(alarm.Alarm.Correction, alarm.Tick);
    }
}
