using Calibration.Contracts.V1;
using Calibration.Portal.Controls;
using Kind = Calibration.Contracts.V1.DueItem.Types.Kind;
using State = Calibration.Contracts.V1.DueItem.Types.State;

namespace Calibration.Portal.Due;

/// <summary>How something that falls due is shown.</summary>
public static class DueItems
{
    /// <summary>The page on which it is renewed.</summary>
    public static string Address(this DueItem item) =>
        item.Kind switch
        {
            Kind.Instrument => "/instruments/",
            Kind.Authorisation => "/admin/members/",
            Kind.MeasurementStandard => "/standards/measurement/",
            _ => "/standards/",
        } + item.SubjectId;

    public static Tone Urgency(this DueItem item) =>
        item.State switch
        {
            State.Due => item.DaysLeft <= 30 ? Tone.Warning : Tone.Busy,
            State.Unverified or State.OutOfService => Tone.Neutral,
            _ => Tone.Bad,
        };
}
