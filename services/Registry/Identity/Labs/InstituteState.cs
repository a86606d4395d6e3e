namespace Calibration.Registry.Identity.Labs;

[Event("institute_named")]
public sealed record InstituteNamed(string Name, string NameEn);

/// <summary>The one institute. Its stream exists once it has been set up.</summary>
internal sealed record InstituteState(string Name, string NameEn) : IState<InstituteState>
{
    public const string StreamId = "institute";

    public static InstituteState? After(InstituteState? state, EventEnvelope envelope) =>
        envelope.Data is InstituteNamed named ? new(named.Name, named.NameEn) : state;
}
