using System.Text.Json.Serialization;
using Calibration.Contracts.Api;
using Calibration.Registry.Entries;
using Marten;
using Cause = Calibration.Contracts.V1.Suspension.Types.Cause;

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

    public static StandardState? After(StandardState? state, EventEnvelope envelope) =>
        (
            envelope.Data switch
            {
                StandardRegistered registered => new(
                    envelope.StreamId,
                    envelope.Lab,
                    0,
                    registered.Details,
                    Standard.Types.Status.InService
                ),
                StandardRevised revised => state! with { Details = revised.Details },
                StandardStatusSet set => state! with { Status = set.Status },
                CertificateRecorded recorded => state! with
                {
                    Certificates =
                    [
                        .. state.Certificates.Where(entry => entry.Certificate.Number != recorded.Certificate.Number),
                        recorded,
                    ],
                },
                CertificateWithdrawn withdrawn => state! with
                {
                    Certificates =
                    [
                        .. state.Certificates.Select(entry =>
                            entry.Certificate.Number == withdrawn.Number
                                ? entry with
                                {
                                    Certificate = new(entry.Certificate) { Withdrawn = true },
                                }
                                : entry
                        ),
                    ],
                },
                IntermediateCheckRecorded recorded => state! with { Checks = [.. state.Checks, recorded.Check] },
                StandardDoubted doubted => state! with { Doubts = [.. state.Doubts, doubted] },
                StandardReinstated reinstated => state! with
                {
                    Doubts = [.. state.Doubts.Select(doubt => End(doubt, state, reinstated))],
                },
                StandardLent lent => state! with { Loans = [.. state.Loans, lent.Loan] },
                LoanEnded ended => state! with
                {
                    Loans =
                    [
                        .. state.Loans.Select(loan =>
                            loan.LabId != ended.LabId || loan.Until.Day() <= ended.Date
                                ? loan
                                : new(loan) { Until = ended.Date.Iso() }
                        ),
                    ],
                },
                _ => state,
            }
        )
            is { } next
            ? next with
            {
                Revision = envelope.Version,
            }
            : null;

    public CertificateRecorded? Certificate(string number) =>
        Certificates.FirstOrDefault(entry => entry.Certificate.Number == number);

    private static StandardDoubted End(StandardDoubted doubt, StandardState state, StandardReinstated reinstated) =>
        state.AsItStands(doubt) is { Cause: not Cause.CertificateWithdrawn, EndedOn: "", Unfounded: false }
            ? doubt with
            {
                Suspension = new(doubt.Suspension)
                {
                    EndedOn = reinstated.Date.Iso(),
                    Unfounded = reinstated.Unfounded,
                },
            }
            : doubt;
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
                typeof(LoanEnded)
            )
            .Duplicate(standard => standard.SerialKey)
            .Duplicate(standard => standard.InstrumentId)
            .Duplicate(standard => standard.Labs, "text[]", configure: Search.Index)
            .Duplicate(standard => standard.Parents, "text[]", configure: Search.Index)
            .Duplicate(standard => standard.Grams, "text[]", configure: Search.Index);
}
