using Calibration.Scheduling.Dues;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Scheduling.Standards;

/// <summary>The due dates that follow rest on this version of the standard's stream in the register.</summary>
[Event("standard_noted")]
public sealed record StandardNoted(long SourceVersion);

internal sealed record StandardSchedule(long SourceVersion) : IState<StandardSchedule>
{
    public static StandardSchedule? After(StandardSchedule? state, EventEnvelope envelope) =>
        envelope.Data is StandardNoted noted ? new(noted.SourceVersion) : state;
}

/// <summary>A standard falls due in its owner's lab, for its certificate and its intermediate check; a 计量标准, for its 考核证书.</summary>
internal sealed class StandardFacts : IFactHandler<StandardChanged>, IFactHandler<MeasurementStandardChanged>
{
    public Task HandleAsync(StandardChanged fact, UnitOfWork work) =>
        NoteAsync(work, fact.Standard.Id, fact.Origin, Certificate(fact.Standard), Check(fact.Standard));

    public Task HandleAsync(MeasurementStandardChanged fact, UnitOfWork work) =>
        NoteAsync(work, fact.MeasurementStandard.Id, fact.Origin, Assessment(fact.MeasurementStandard));

    private static async Task NoteAsync(UnitOfWork work, string id, FactOrigin origin, params DueItem[] items)
    {
        var stream = await work.LoadAsync<StandardSchedule>(id);
        if (origin.StreamVersion > (stream.State?.SourceVersion ?? 0))
        {
            stream.Append(new StandardNoted(origin.StreamVersion));
            await work.ScheduleAsync(stream, items);
        }
    }

    private static DueItem Assessment(RegisteredMeasurementStandard setUp) =>
        new()
        {
            Id = setUp.Id,
            Kind = DueKind.MeasurementStandard,
            State = setUp.Status switch
            {
                Status.Retired => DueState.NotScheduled,
                Status.OutOfService => DueState.OutOfService,
                _ => DueState.Due,
            },
            DueDate = setUp.Current.ValidUntil,
            SubjectId = setUp.Id,
            Name = setUp.Current.Name,
            Number = setUp.Current.Certificate,
            Location = setUp.Details.Location,
        };

    private static DueItem Certificate(Standard standard)
    {
        var doubt = standard.Suspensions.LastOrDefault(suspension =>
            suspension is { EndedOn: "", Unfounded: false, Cause: not Suspension.Types.Cause.CertificateWithdrawn }
        );
        var item = standard.Status switch
        {
            Status.Retired => Item(standard, DueState.NotScheduled, ""),
            Status.Suspended when doubt?.Cause == Suspension.Types.Cause.VerificationFailed => new(
                Item(standard, DueState.Failed, doubt.Date)
            )
            {
                Number = doubt.Certificate,
                Verdict = Verdict.Fail,
            },
            Status.Suspended => Item(standard, DueState.Suspended, doubt?.Date ?? ""),
            Status.OutOfService => Item(standard, DueState.OutOfService, standard.Current.ValidUntil),
            Status.Expired => Item(
                standard,
                standard.Certificates.Any(certificate => certificate.Withdrawn)
                    ? DueState.Withdrawn
                    : DueState.Unverified,
                ""
            ),
            _ => Item(
                standard,
                standard.Current.ValidUntil.Length > 0 ? DueState.Due : DueState.NotScheduled,
                standard.Current.ValidUntil
            ),
        };
        (item.Id, item.Kind) = (
            standard.Id,
            standard.Details.WeightSetId.Length > 0 ? DueKind.WeightSet : DueKind.Standard
        );
        return item;
    }

    private static DueItem Check(Standard standard) =>
        new(
            standard is { Status: Status.InService, NextCheck.Length: > 0 }
                ? Item(standard, DueState.Due, standard.NextCheck)
                : Item(standard, DueState.NotScheduled, "")
        )
        {
            Id = standard.Id + "_check",
            Kind = DueKind.IntermediateCheck,
        };

    private static DueItem Item(Standard standard, DueState state, string date) =>
        new()
        {
            State = state,
            DueDate = date,
            SubjectId = standard.Id,
            Name = standard.Current.Name,
            Serial = standard.Current.Serial,
            Number = standard.Current.Certificate,
            AssetNumber = standard.Details.AssetNumber,
            Location = standard.Details.Location,
        };
}
