using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using Marten;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.MeasurementStandards;

[Event("measurement_standard_registered")]
public sealed record MeasurementStandardRegistered(MeasurementStandardDetails Details);

[Event("measurement_standard_revised")]
public sealed record MeasurementStandardRevised(MeasurementStandardDetails Details, string Reason);

/// <summary>A 计量标准. Variables call it a set-up, to tell it from the standards that it is made of.</summary>
public sealed record MeasurementStandardState(string Id, long Revision, MeasurementStandardDetails Details)
    : IState<MeasurementStandardState>,
        ISearchable
{
    public string SearchText =>
        Search.Text([
            Details.Name,
            Details.Location,
            .. Details.Certificates.Select(certificate => certificate.Number),
        ]);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static MeasurementStandardState? After(MeasurementStandardState? state, EventEnvelope envelope) =>
        envelope.Data switch
        {
            MeasurementStandardRegistered registered => new(envelope.StreamId, envelope.Version, registered.Details),
            MeasurementStandardRevised revised => new(envelope.StreamId, envelope.Version, revised.Details),
            _ => state,
        };

    public bool IsNamed(string name) => Register.Key(name) == Register.Key(Details.Name);

    public bool Covers(string procedure, string standardId) =>
        Details.Status != Status.Retired
        && Details.Procedures.Contains(procedure)
        && Details.StandardIds.Contains(standardId);

    /// <summary>
    /// Of the certificates that hold on a day, the latest dated one, or else the first to expire. Where none holds, the last that
    /// did. Null before the first.
    /// </summary>
    public AssessmentCertificate? InForce(DateOnly day)
    {
        var begun = Details
            .Certificates.Where(certificate => !(certificate.Date.Day() > day))
            .OrderBy(certificate => certificate.ValidUntil.Day())
            .ToList();
        return begun
            .Where(certificate => certificate.ValidUntil.Day() >= day)
            .OrderByDescending(certificate => certificate.Date.Day())
            .FirstOrDefault()
            ?? begun.LastOrDefault();
    }

    /// <summary>As a record of that day cites it.</summary>
    public MeasurementStandard On(DateOnly day)
    {
        var certificate = InForce(day) ?? new();
        return new()
        {
            Name = Details.Name,
            Range = Details.Range,
            Uncertainty = Details.Uncertainty,
            Certificate = certificate.Number,
            ValidUntil = certificate.ValidUntil,
            Issuer = certificate.Issuer,
        };
    }

    /// <summary>Why it does not hold on a day; null if it does.</summary>
    public RefusalException? Lapse(DateOnly day) =>
        InForce(day) switch
        {
            null => Refuse.Precondition("measurementStandard", "measurement_standard_uncertified", Details.Name, day),
            { } certificate when certificate.ValidUntil.Day() < day => Refuse.Precondition(
                "measurementStandard",
                "measurement_standard_expired",
                Details.Name,
                certificate.ValidUntil,
                day
            ),
            _ => null,
        };

    /// <summary>As it stands on a day; with no day, under its latest certificate.</summary>
    public RegisteredMeasurementStandard ToMessage(DateOnly? day) =>
        new()
        {
            Id = Id,
            Version = Revision,
            Details = Details,
            Status =
                Details.Status == Status.InService && day is { } today && Lapse(today) is not null
                    ? Status.Expired
                    : Details.Status,
            Current = On(day ?? DateOnly.MaxValue),
        };
}

internal sealed class MeasurementStandardsModule : IServiceModule
{
    public void Configure(StoreOptions store) =>
        store
            .Snapshot<MeasurementStandardState>(
                "measurement_standards",
                typeof(MeasurementStandardRegistered),
                typeof(MeasurementStandardRevised)
            )
            .Duplicate(setUp => setUp.Grams, "text[]", configure: Search.Index);
}
