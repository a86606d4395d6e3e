using Calibration.Contracts.Api;
using Calibration.Records;
using Calibration.Registry.Entries;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using Marten;
using Status = Calibration.Contracts.V1.Standard.Types.Status;

namespace Calibration.Registry.Ledgers;

/// <summary>A row is the lab's own standard with its serial and quantity. Its certificate joins those that the standard has.</summary>
internal sealed class StandardLedger(DateOnly today) : Importer<DeviceRow>(today)
{
    private static readonly StandardValidator Validator = new();
    private static readonly CertificateValidator CertificateValidator = new();

    public static DeviceRow RowOf(StandardState standard, DateOnly today) =>
        standard.InForce(today) switch
        {
            var certificate => new(standard.Under(certificate))
            {
                AssetNumber = standard.Details.AssetNumber,
                Location = standard.Details.Location,
                VerifiedOn = certificate?.Date.Day(),
                VerifiedBy = certificate?.Issuer ?? "",
                Status = StatusOf(standard),
                Remarks = standard.Details.Remarks,
            },
        };

    protected override Task LockAsync(UnitOfWork work) => work.LockStandardsAsync();

    protected override IEnumerable<string> KeysOf(DeviceRow row) =>
        [$"{Register.Key(row.Device.Serial)}\n{row.Device.Quantity()}"];

    protected override async Task<Func<DeviceRow, RowPlan>> PlannerAsync(
        IQuerySession session,
        IReadOnlyList<DeviceRow> rows
    )
    {
        var known = (await session.StandardsWithAsync(rows.Select(row => row.Device.Serial)))
            .Where(standard => standard.LabId == session.TenantId)
            .ToLookup(standard => standard.SerialKey);
        return row =>
        {
            var namesakes = known[Register.Key(row.Device.Serial)].ToList();
            var old =
                row.Device.Range is null && namesakes is [var only]
                    ? only
                    : namesakes.Own(row.Device, session.TenantId);
            var details = Merge(old, row);
            RequestChecks.CheckValues(details);
            Validate(Validator, details);
            var certificate = CertificateOf(old, row, details);
            var status =
                row.Status is { } given && given != StatusOf(old)
                    ? given switch
                    {
                        LedgerStatus.Retired => Status.Retired,
                        LedgerStatus.OutOfService => Status.OutOfService,
                        _ => Status.InService,
                    }
                    : old?.Status ?? Status.InService;
            return new(
                old is null,
                certificate is null && status == old?.Status && details.Says(old.Details) ? null : ApplyAsync
            );

            async Task ApplyAsync(UnitOfWork work)
            {
                var standard = old is null ? work.NewStandard() : await work.LoadAsync<StandardState>(old.Id);
                var version = standard.Version;
                standard.Append(StandardBook.Describe(standard.State, details, Reason));
                standard.Append(standard.State!.Status == status ? [] : [new StandardStatusSet(status, Reason)]);
                await (
                    certificate is null
                        ? Task.CompletedTask
                        : work.RecordOutsideAsync(standard, certificate, Reason, Today)
                );
                work.Announce(standard, version);
            }
        };
    }

    private static LedgerStatus StatusOf(StandardState? standard) =>
        standard?.Status == Status.Retired ? LedgerStatus.Retired
        : standard?.Status == Status.OutOfService || standard?.OpenSuspension() is not null ? LedgerStatus.OutOfService
        : LedgerStatus.InService;

    // An exported row holds its certificate's MPE and coefficients. Those are no news for the nameplate.
    private static StandardDetails Merge(StandardState? old, DeviceRow row)
    {
        var details = old?.Details.Clone() ?? new();
        details.MergeFrom(
            new StandardDetails
            {
                AssetNumber = row.AssetNumber,
                Location = row.Location,
                Remarks = row.Remarks,
            }
        );
        details.Device = (IsKnown(old, row) ? new Device(row.Device) { Mpe = null, Piston = null } : row.Device)
            .Nameplate()
            .Into(details.Device);
        return details;
    }

    private static bool IsKnown(StandardState? old, DeviceRow row) =>
        old?.Certificate(row.Device.Certificate)?.Certificate is { } certificate
        && Agreement.Holds(
            new()
            {
                ValidUntil = row.Device.ValidUntil,
                Mpe = row.Device.Mpe,
                Piston = row.Device.Piston,
            },
            old.Under(certificate)
        );

    // Null if the row says nothing new of a certificate.
    private StandardCertificate? CertificateOf(StandardState? old, DeviceRow row, StandardDetails details)
    {
        if ((StandardBook.CertificateIn(row.Device) ?? (row.Passed == false ? new() : null)) is not { } given)
        {
            return null;
        }

        var known = old?.Certificate(given.Number)?.Certificate;
        var certificate = known?.Clone() ?? new();
        certificate.MergeFrom(new StandardCertificate(given) { Date = row.VerifiedOn.Iso(), Issuer = row.VerifiedBy });
        certificate.Failed = !row.Passed ?? certificate.Failed;
        if (certificate.Says(known))
        {
            return null;
        }

        if (Certifying.Objection(old, given.Number, "certificate") is { } objection)
        {
            throw objection;
        }

        RequestChecks.CheckValues(certificate);
        Validate(CertificateValidator, certificate);
        Register.RefuseFuture(certificate.Date, "date", Today);
        return certificate is { Failed: false, ValidUntil: "" } && !details.Device.Primary
            ? throw Refuse.Invalid("validUntil", "validity_needed")
            : certificate;
    }
}
