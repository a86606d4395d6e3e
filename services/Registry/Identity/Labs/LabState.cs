namespace Calibration.Registry.Identity.Labs;

[Event("lab_created")]
public sealed record LabCreated(Lab Lab);

[Event("lab_changed")]
public sealed record LabChanged(Lab Lab);

/// <summary>A lab, in the institute's tenant. It repeats the institute's name, so that one read gives all that a token carries.</summary>
public sealed record LabState(string Id, Lab Lab) : IState<LabState>
{
    public static LabState? After(LabState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            LabCreated created => new(envelope.StreamId, created.Lab),
            LabChanged changed => new(envelope.StreamId, changed.Lab),
            _ => state,
        };
}
