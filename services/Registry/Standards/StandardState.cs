using System.Text.Json.Serialization;
using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Marten;

namespace Calibration.Registry.Standards;

/// <summary>A standard, in its owner's tenant. What follows from it on a given day is in <see cref="StandardDays"/>.</summary>
/// <param name="Status">As a registrar set it. Suspension and expiry follow from the rest.</param>
public sealed record StandardState(
    string Id,
    string LabId,
    long Revision,
    StandardDetails Details,
    Standard.Types.Status Status
) : IState<StandardState>, ISearchable
{
    public IReadOnlyList<CertificateRecorded> Certificates { get; init; } = [];

    public IReadOnlyList<IntermediateCheck> Checks { get; init; } = [];

    public IReadOnlyList<StandardDoubted> Doubts { get; init; } = [];

    public IReadOnlyList<Loan> Loans { get; init; } = [];

    public string SerialKey => Register.Key(Details.Device.Serial);

    public string InstrumentId => Details.InstrumentId;

    [JsonIgnore]
    public bool IsWeightSet => Details.WeightSetId.Length > 0;

    /// <summary>How a refusal names it. An auxiliary standard may have the serial of the gauge that it serves.</summary>
    [JsonIgnore]
    public string Label => Details.Auxiliary ? $"{Details.Device.Name} {Details.Device.Serial}" : Details.Device.Serial;

    /// <summary>The owner, and every lab that has borrowed it.</summary>
    public string[] Labs => [.. Loans.Select(loan => loan.LabId).Prepend(LabId).Distinct()];

    /// <summary>The standards that any of its certificates rests on.</summary>
    public string[] Parents =>
        [.. Certificates.SelectMany(entry => entry.Source?.Standards ?? []).Select(use => use.StandardId).Distinct()];

    public string SearchText =>
        Search.Text(
            Details.Device.Name,
            Details.Device.Serial,
            Details.Device.Model,
            Details.Device.Manufacturer,
            Details.AssetNumber,
            Details.Location
        );

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static StandardState? After(StandardState? state, EventEnvelope envelope)
    {
        var next = envelope.Data is StandardRegistered registered
            ? new(envelope.StreamId, envelope.Lab, 0, registered.Details, Standard.Types.Status.InService)
            : state?.Changed(envelope.Data);
        return next is null ? null : next with { Revision = envelope.Version };
    }

    public CertificateRecorded? Certificate(string number) =>
        Certificates.FirstOrDefault(entry => entry.Certificate.Number == number);

    private static CertificateRecorded Withdraw(CertificateRecorded entry, string number) =>
        entry.Certificate.Number == number
            ? entry with
            {
                Certificate = new(entry.Certificate) { Withdrawn = true },
            }
            : entry;

    private static Loan End(Loan loan, LoanEnded ended) =>
        loan.LabId != ended.LabId || loan.Until.Day() <= ended.Date ? loan : new(loan) { Until = ended.Date.Iso() };

    /// <summary>The state after one more event; null if the standard is gone.</summary>
    internal StandardState? Changed(object change) =>
        change switch
        {
            StandardRevised revised => this with { Details = revised.Details },
            StandardStatusSet set => this with { Status = set.Status },
            CertificateRecorded recorded => this with
            {
                Certificates =
                [
                    .. Certificates.Where(old => old.Certificate.Number != recorded.Certificate.Number),
                    recorded,
                ],
            },
            CertificateWithdrawn withdrawn => this with
            {
                Certificates = [.. Certificates.Select(entry => Withdraw(entry, withdrawn.Number))],
            },
            IntermediateCheckRecorded recorded => this with { Checks = [.. Checks, recorded.Check] },
            StandardDoubted doubted => this with { Doubts = [.. Doubts, doubted] },
            StandardReinstated reinstated => this with { Doubts = [.. Doubts.Select(doubt => End(doubt, reinstated))] },
            StandardLent lent => this with { Loans = [.. Loans, lent.Loan] },
            LoanEnded ended => this with { Loans = [.. Loans.Select(loan => End(loan, ended))] },
            StandardImportUndone { Details: null } => null,
            StandardImportUndone undone => this with
            {
                Details = undone.Details,
                Status = undone.Status,
                Certificates = undone.Certificates,
            },
            _ => this,
        };

    private StandardDoubted End(StandardDoubted doubt, StandardReinstated reinstated)
    {
        var ended = new Suspension(doubt.Suspension)
        {
            EndedOn = reinstated.Date.Iso(),
            Unfounded = reinstated.Unfounded,
        };
        return this.AsItStands(doubt).Lasts() ? doubt with { Suspension = ended } : doubt;
    }
}

internal sealed class StandardsModule : IServiceModule
{
    public void Configure(StoreOptions store) =>
        store
            .Snapshot<StandardState>(
                "standards",
                typeof(StandardRegistered),
                typeof(StandardRevised),
                typeof(StandardStatusSet),
                typeof(CertificateRecorded),
                typeof(CertificateWithdrawn),
                typeof(IntermediateCheckRecorded),
                typeof(StandardDoubted),
                typeof(StandardReinstated),
                typeof(StandardLent),
                typeof(LoanEnded),
                typeof(StandardImportUndone)
            )
            .Duplicate(standard => standard.SerialKey)
            .Duplicate(standard => standard.InstrumentId)
            .Duplicate(standard => standard.Labs, "text[]", configure: Search.Index)
            .Duplicate(standard => standard.Parents, "text[]", configure: Search.Index)
            .Duplicate(standard => standard.Grams, "text[]", configure: Search.Index);
}
