using Calibration.Contracts.Api;
using Calibration.Records;
using Calibration.Records.Imports;
using Calibration.Registry.Entries;
using Calibration.Registry.Instruments;
using Calibration.Registry.Preparation;
using Calibration.Registry.Standards;
using Meaning = Calibration.Contracts.V1.ImportColumn.Types.Meaning;

namespace Calibration.Registry.Imports;

/// <summary>A row is the lab's own standard with its serial and quantity. Its certificate joins those that the standard has.</summary>
internal static class StandardImport
{
    private static readonly StandardValidator Validator = new();

    public static DeviceRow RowOf(StandardState standard, StandardCertificate? certificate) =>
        new(standard.Under(certificate))
        {
            AssetNumber = standard.Details.AssetNumber,
            Location = standard.Details.Location,
            VerifiedOn = certificate?.Date.Day(),
            VerifiedBy = certificate?.Issuer ?? "",
            Verdict = certificate?.Failed == true ? Verdict.Fail : Verdict.Unspecified,
            Status = StatusOf(standard),
            Remarks = standard.Details.Remarks,
        };

    /// <summary>A standard is found by its serial. One that has none goes by its asset number.</summary>
    public static string SerialOf(DeviceRow row) => row.Device.Serial.Or(row.AssetNumber);

    /// <param name="known">The lab's own standards that have any of the rows' serials.</param>
    public static void Plan(ImportPlan plan, ImportFile file, IEnumerable<StandardState> known, Moment moment)
    {
        var bySerial = known.ToLookup(standard => standard.SerialKey);
        var rows = plan.Sound(file.Devices);
        var taken = new Dictionary<string, ImportRow>();
        foreach (
            var index in RepeatedRows.Screen(
                plan,
                rows,
                row => $"{Register.Key(SerialOf(row))}\n{row.Device.Quantity()}",
                (_, _) => false
            )
        )
        {
            var (row, value) = rows[index];
            var namesakes = bySerial[Register.Key(SerialOf(value))].ToList();
            var old =
                value.Device.Range is null && namesakes is [var only]
                    ? only
                    : namesakes.Find(other => other.Details.Device.Quantity() == value.Device.Quantity());
            if (old is not null && !taken.TryAdd(old.Id, row))
            {
                plan.Reject(row, Meaning.Serial, RepeatedRows.Fault(taken[old.Id]));
            }
            else if (old is not null && IsAnother(value, old))
            {
                plan.Reject(row, Meaning.Serial, Texts.Get("import.other_standard", old.Details.Device.Name));
            }
            else if (old is null && value.Device.Name.Length == 0)
            {
                plan.Reject(row, Meaning.Name, Texts.Get("import.needs_name"));
            }
            else
            {
                PlanRow(plan, row, value, old, moment);
            }
        }
    }

    // One difference may be a correction. Two are another standard, whose certificate must not join this one's.
    private static bool IsAnother(DeviceRow row, StandardState old)
    {
        var (given, registered) = (
            InstrumentMarks.Of(row.Device, "", ""),
            InstrumentMarks.Of(old.Details.Device, "", "")
        );
        return given.Differences(registered) + (given.HasOtherMake(registered) ? 1 : 0) > 1;
    }

    private static void PlanRow(ImportPlan plan, ImportRow row, DeviceRow value, StandardState? old, Moment moment)
    {
        var remarks = new RowRemarks(row);
        var details = Merge(old, value);
        var certificate = CertificateOf(old, value, details, remarks);
        details.Remarks = remarks.Over(value.Remarks, details.Remarks);
        if (certificate is not null && Certifying.Objection(old, certificate.Number, "") is { } objection)
        {
            plan.Reject(row, Meaning.Certificate, objection.Error.Message);
            return;
        }

        if (plan.Rejects(row, Validator, details))
        {
            return;
        }

        List<object> events = [.. StandardBook.Describe(old, details, ImportPlan.Reason)];
        if (value.Status is { } status && status != StatusOf(old) && StandardStatus(status) != old?.Status)
        {
            events.Add(new StandardStatusSet(StandardStatus(status), ImportPlan.Reason));
        }

        if (certificate is not null)
        {
            events.AddRange(
                Certifying.RecordOutside(ImportPlan.Preview(old, "", events), certificate, ImportPlan.Reason, moment)
            );
            remarks.Warnings.AddRange(
                certificate.Failed ? [row.Note(Meaning.Verdict, Texts.Get("import.standard_failed"))] : []
            );
        }

        var planned = new PlannedEntry(old?.Id ?? plan.NewId("std"), old is null, events);
        plan.Standards.Add(planned);
        plan.Accept(
            row,
            planned,
            $"{old?.Details.Device.Name} {old?.Details.Device.Serial}",
            old is null ? [] : Changes(old, events, certificate)
        );
        plan.Report.Warnings.AddRange(remarks.Warnings);
        if (value.Device.Serial.Length == 0)
        {
            plan.Report.Warnings.Add(row.Note(Meaning.AssetNumber, Texts.Get("import.asset_for_serial")));
        }
    }

    private static Instrument.Types.Status StatusOf(StandardState? standard) =>
        standard switch
        {
            { Status: Standard.Types.Status.Retired } => Instrument.Types.Status.Retired,
            { Status: Standard.Types.Status.OutOfService } => Instrument.Types.Status.OutOfService,
            not null when standard.OpenSuspension() is not null => Instrument.Types.Status.OutOfService,
            _ => Instrument.Types.Status.InService,
        };

    private static Standard.Types.Status StandardStatus(Instrument.Types.Status status) =>
        status switch
        {
            Instrument.Types.Status.Retired => Standard.Types.Status.Retired,
            Instrument.Types.Status.OutOfService => Standard.Types.Status.OutOfService,
            _ => Standard.Types.Status.InService,
        };

    // An exported row holds its certificate's MPE and coefficients. Those are no news for the nameplate.
    private static StandardDetails Merge(StandardState? old, DeviceRow row)
    {
        var details = old?.Details.Clone()
            ?? new() { Auxiliary = row.Device.Quantity().Length > 0 && !row.Device.IsMeter() };
        details.MergeFrom(new StandardDetails { AssetNumber = row.AssetNumber, Location = row.Location });
        var device = IsKnown(old, row) ? new Device(row.Device) { Mpe = null, Piston = null } : row.Device;
        details.Device = new Device(device) { Serial = SerialOf(row) }
            .Nameplate()
            .Into(details.Device);
        return details;
    }

    private static bool IsKnown(StandardState? old, DeviceRow row) =>
        old?.Certificate(row.Device.Certificate)?.Certificate is { } certificate
        && Agreement.Holds(
            new Device
            {
                ValidUntil = row.Device.ValidUntil,
                Mpe = row.Device.Mpe,
                Piston = row.Device.Piston,
            },
            old.Under(certificate)
        );

    // Null if the row says nothing new of a certificate, or too little to enter one.
    private static StandardCertificate? CertificateOf(
        StandardState? old,
        DeviceRow row,
        StandardDetails details,
        RowRemarks remarks
    )
    {
        var given = new StandardCertificate(StandardBook.CertificateIn(row.Device) ?? new())
        {
            Date = row.VerifiedOn.Iso(),
            Issuer = row.VerifiedBy,
        };
        var known = old?.Certificate(given.Number)?.Certificate;
        var certificate = known?.Clone() ?? new();
        certificate.MergeFrom(given);
        certificate.Failed = row.Verdict == Verdict.Unspecified ? certificate.Failed : row.Verdict == Verdict.Fail;
        certificate.ValidUntil = certificate.Failed
            ? certificate.ValidUntil
            : certificate.ValidUntil.Or(row.ComputedValidity.Iso());
        if (certificate.Says(known))
        {
            return null;
        }

        var lacksValidity = certificate is { Failed: false, ValidUntil: "" } && !details.Device.Primary;
        if (certificate.Number.Length == 0 || lacksValidity || certificate.ValidUntil.Day() < certificate.Date.Day())
        {
            remarks.Keep(
                "import.certificate_incomplete",
                Meaning.Certificate,
                Meaning.Date,
                Meaning.ValidUntil,
                Meaning.Issuer,
                Meaning.Verdict,
                Meaning.Area,
                Meaning.Distortion
            );
            return null;
        }

        return certificate;
    }

    // A new certificate is shown against the one that it corrects or follows.
    private static IEnumerable<ImportChange> Changes(
        StandardState old,
        List<object> events,
        StandardCertificate? certificate
    )
    {
        var before = certificate is null ? null : old.Certificate(certificate.Number) ?? old.Standing().LastOrDefault();
        return RegisterFiles.Differences(
            RowOf(old, before?.Certificate),
            RowOf(ImportPlan.Preview(old, old.Id, events), certificate)
        );
    }
}
